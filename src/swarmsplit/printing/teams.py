"""A plan's teams, as a table with notes and as JSON."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from swarmsplit import curves
from swarmsplit.allocation.advice.next_gains import Gain, Stop, log_share, next_gains
from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.files.wording import listed
from swarmsplit.mission.mission import Task
from swarmsplit.printing.numbers import figure, log_of, percent
from swarmsplit.printing.text import Text, TextTable

MAX_ROWS = 200
"""The rows that are printed. JSON has them all."""

_STOPS = {
    Stop.PEAK: "at its peak",
    Stop.MAX_ROBOTS: "at max_robots",
    Stop.CURVE_END: "curve ends",
    Stop.DEMAND: "demand met",
}


class Columns(NamedTuple):
    """What the table says of each team besides its size, and the sentence under it."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    ending: str


def teams_document(tasks: Sequence[Task], plan: Solution) -> dict[str, object]:
    """Return what the JSON of ``plan`` and of ``size`` have in common."""
    names, totals = [task.name for task in tasks], plan.totals
    idle = zip(plan.problem.types, plan.idle.tolist(), strict=True)
    return {
        "version": 1,
        "robots": int(plan.fleet.sum()),
        "teams": dict(zip(names, totals.teams, strict=True)),
        "idle": totals.idle,
        "performance": totals.performance,
        "log_performance": totals.log_performance,
        "objective": plan.problem.base.objective,
        "method": plan.method,
        "gap": plan.gap,
        "expected": dict(zip(names, plan.expected.tolist(), strict=True)),
        "extrapolated": list(_beyond_data(tasks, plan)),
        "columns": {t.name: t.source.table.columns for t in tasks if t.source and t.source.table},
        "accounts": _accounts(tasks),
        "teams_by_type": totals.teams_by_type,
        "idle_by_type": {name: robots for name, robots in idle if name},
    }


def teams_text(
    tasks: Sequence[Task],
    plan: Solution,
    ranges: Sequence[tuple[int, int]] = (),
    columns: Columns | None = None,
) -> Text:
    """Yield each team, by default with its expected performance and next gain, and the total."""
    problem, beyond = plan.problem, _beyond_data(tasks, plan)
    columns = columns or _performances(tasks, plan)
    yield from readings(tasks, problem.types)
    weighted, typed = bool((problem.base.weights != 1).any()), any(problem.types)

    def counts(team: Sequence[int], task: Task | None = None) -> list[str]:
        pairs = zip(problem.types, team, strict=True)
        each = ["-" if task and not task.allows(kind) else f"{n:,}" for kind, n in pairs]
        mark = "*" if task and task.name in beyond else ""
        return [
            *[f"{task.weight:g}" if task else ""] * weighted,
            *each * typed,
            f"{mark}{sum(team):,}",
        ]

    rows = [
        [
            task.name,
            curves.describe(task.curve),
            *counts(plan.teams[number].tolist(), task),
            *("{:,} to {:,}".format(*ends) for ends in ranges[number : number + 1]),
            *columns.rows[number],
        ]
        for number, task in enumerate(tasks[:MAX_ROWS])
    ]
    if len(tasks) > MAX_ROWS:
        rest = counts(plan.teams[MAX_ROWS:].sum(axis=0).tolist())
        rows.append([f"{len(tasks) - MAX_ROWS:,} more", "see --json", *rest])
    if plan.idle.any():
        rows.append(["(idle)", "", *counts(plan.idle.tolist())])
    team = *["Weight"] * weighted, *problem.types * typed, "Robots", *["95% range"] * bool(ranges)
    yield TextTable(("Task", "Curve", *team, *columns.headings), rows, ["Curve"])
    if beyond:
        spans = ("{} ({:,} to {:,})".format(name, *span) for name, span in beyond.items())
        yield f"* Beyond the team sizes measured, so this is a guess: {listed(spans, 'and')}."
    yield columns.ending


def _performances(tasks: Sequence[Task], plan: Solution) -> Columns:
    problem, gains, plain = plan.problem, next_gains(plan), plan.problem.one_type
    logs = plain.curves.values(plan.sizes, log=True) if plain else [*map(log_of, plan.expected)]
    rows = [
        (
            figure(logs[number]) + (f" of {problem.demands[number]:g}" if task.demands else ""),
            _next_gain(task, plan.sizes[number], plan, gains[number]),
        )
        for number, task in enumerate(tasks[:MAX_ROWS])
    ]
    weighted = bool((problem.base.weights != 1).any())
    objective = f"{'weighted ' * weighted}{problem.base.objective} over the tasks"
    proof = f"no plan is over {percent(math.log(plan.gap))} better" if plan.gap else "optimal"
    proof = "the best found" if plan.gap == math.inf else proof
    ending = f"Performance: {figure(plan.score[1])} ({objective}; {proof}, by {plan.method})"
    if plan.gap == math.inf:  # The teams slow each other, so no curve tells a next gain.
        return Columns(("Expected",), [row[:1] for row in rows], ending)
    return Columns(("Expected", "Next gain"), rows, ending)


def _accounts(tasks: Sequence[Task]) -> list[dict[str, object]]:
    """Return what became of each table's rows and columns. Several tasks may share a table."""
    found: dict[int, dict[str, Any]] = {}
    for task in tasks:
        if table := task.source and task.source.table:
            found.setdefault(id(table), {"tasks": [], **table.account})["tasks"].append(task.name)
    return list(found.values())


def _beyond_data(tasks: Sequence[Task], plan: Solution) -> dict[str, tuple[float, float]]:
    teams = zip(tasks, plan.totals.teams, strict=True)
    return {t.name: t.source.measured for t, team in teams if t.source and t.is_beyond_data(team)}


def readings(tasks: Sequence[Task], types: Sequence[str]) -> Text:
    """Yield which columns each curve was fitted to, and the skills that go with it."""
    told: dict[str, list[str]] = {}
    for task in tasks:
        if task.source and task.source.table:
            told.setdefault(task.source.table.reading(), []).append(task.name)
    for reading, names in told.items():
        yield reading if len(names) == len(tasks) else f"{listed(names, 'and')}: {reading}"
    for task in tasks[:MAX_ROWS]:
        is_fitted = task.source and task.source.fit
        if task.skill and is_fitted and not isinstance(task.curve, curves.MixedJury):
            skills = (f"{name} {task.skill.get(name, 1):g}" for name in types)
            yield f"Skills at {task.name}: {listed(skills, 'and')}."


def _next_gain(task: Task, team: int, plan: Solution, gain: Gain | Stop) -> str:
    """Return a gain as a change in the plan's performance, such as ``+1.25% for 2``."""
    if isinstance(gain, Stop):
        is_last = task.source and team <= task.source.measured[1] < team + 1
        return "data end" if is_last and gain not in (Stop.PEAK, Stop.DEMAND) else _STOPS[gain]
    share = log_share(plan, gain.log)
    change = "above 0" if share == math.inf else f"+{percent(share)}"
    return f"{change} for {gain.robots:,}" + f" ({gain.type})" * bool(gain.type)
