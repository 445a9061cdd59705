"""A plan's queues: how long jobs wait, which tasks fall behind, and the teams through a day."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from swarmsplit.files.wording import amount, count, duration, listed
from swarmsplit.mission.waits import QueuePlan
from swarmsplit.printing.teams import MAX_ROWS, Columns, readings, teams_text
from swarmsplit.printing.text import Text, TextTable
from swarmsplit.queues.day import Day
from swarmsplit.queues.fewest import fewest_waiting
from swarmsplit.queues.schedule import USUAL_UNIT, clock, jobs_of


def queues_document(plan: QueuePlan) -> dict[str, Any]:
    names, waits, waiting = [task.name for task in plan.mission.tasks], plan.waits, plan.waiting
    document = {
        "objective": plan.mission.objective,
        "unit": (plan.mission.unit or USUAL_UNIT) if plan.tasks else plan.mission.unit or None,
        "waits": {names[task]: float(waits[task]) for task in plan.tasks},
        "waiting": {names[task]: float(waiting[task]) for task in plan.tasks},
        "behind": {names[task]: rate for task, rate in plan.behind.items()},
    }
    return document | ({"periods": list(periods(plan))} if plan.day else {})


def periods(plan: QueuePlan) -> Iterator[dict[str, Any]]:
    names, types = [task.name for task in plan.mission.tasks], plan.mission.type_names
    if not (day := plan.day):
        return
    for period, start in enumerate(day.starts):
        teams = dict(zip(names, day.teams[period].tolist(), strict=True))
        yield {
            "from": clock(start),
            "teams": {name: sum(team) for name, team in teams.items()},
            "teams_by_type": {
                n: dict(zip(types, t, strict=True)) for n, t in teams.items() if types
            },
            "idle": int(plan.solution.fleet.sum() - day.teams[period].sum()),
            "demands": {names[task]: float(day.arrivals[period, task]) for task in plan.tasks},
            "waiting": {names[task]: float(day.queues[0][period, task, -1]) for task in plan.tasks},
        }


def plan_text(plan: QueuePlan, ranges: tuple[tuple[int, int], ...] = ()) -> Text:
    """Yield the teams, and what becomes of the queues."""
    tasks, waits = plan.mission.tasks, plan.waits
    if plan.day:
        yield from readings(tasks, plan.solution.problem.types)
        yield from _day(plan, plan.day)
    elif plan.mission.objective == "wait":
        yield from teams_text(tasks, plan.solution, columns=_columns(plan))
    else:
        yield from teams_text(tasks, plan.solution, ranges)
        if kept := [task for task in plan.tasks if task not in plan.behind]:
            each = (f"{duration(waits[task])} at {tasks[task].name}" for task in kept)
            yield f"The mean wait is {listed(each, 'and')}; 'objective: wait' plans for it."
    unit = plan.mission.unit or USUAL_UNIT
    for task, rate in list(plan.behind.items())[:MAX_ROWS]:
        how = f"its queue grows by {amount(rate)} {unit}" + " on average" * bool(plan.day)
        how = how if rate else "its team only just meets the demand, and never clears a queue"
        yield f"{tasks[task].name} cannot keep up: {how}."


def past_peaks(plan: QueuePlan) -> Iterator[str]:
    """Yield a warning for each team that is so large that it does less than a smaller one."""
    for task, team in zip(plan.mission.tasks, plan.solution.totals.teams, strict=True):
        if team > task.min_robots and task.capacity(team) < task.capacity(team - 1):
            yield (
                f"task {task.name!r}: {team:,} robots are past its curve's peak; jobs are begun "
                "sooner, but a long queue is cleared more slowly; max_robots prevents that"
            )


def growth_text(plan: QueuePlan) -> Text:
    """Yield what one more robot of each type would do for the steady queues."""
    solution = plan.solution
    if plan.behind:
        yield "`swarmsplit size --wait SECONDS` finds a fleet that keeps up."
        return
    kinds, before = np.eye(len(solution.fleet), dtype=np.int64), _mean_wait(plan)
    for name, kind in zip(solution.problem.types, kinds, strict=True):
        grown = fewest_waiting(solution.problem, solution.fleet + kind)
        after = _mean_wait(replace(plan, solution=grown))
        effect = f"change the mean wait to {after}" if after != before else "hardly change that"
        yield f"One more {name or 'robot'} would {effect}."


def sizing_headline(plan: QueuePlan, target: float, cost: float, gap: float) -> str:
    tasks, fleet, types = plan.mission.tasks, plan.solution.fleet, plan.mission.type_names
    if late := [tasks[task].name for task in plan.tasks if plan.waits[task] > target]:
        return (
            f"No fleet brings the mean wait at {listed(late, 'and')} down to {duration(target)}: "
            "the curve or max_robots sets a limit."
        )
    robots = count(int(fleet.sum()), "robot")
    if types:
        each = (f"{n:,} {name}" for name, n in zip(types, fleet.tolist(), strict=True))
        robots += f" ({listed(each, 'and')}, at a cost of {cost:,g})"
    best = ("cheapest" if types else "smallest") + " fleet" + " found" * bool(gap)
    return f"The {best} with a mean wait of at most {duration(target)} at each task has {robots}."


def _columns(plan: QueuePlan) -> Columns:
    steady, waits, gap = plan.steady, plan.waits, plan.solution.gap
    rows = [
        [amount(demand), amount(capacity), amount(waiting), duration(wait)]
        if wait < math.inf
        else [amount(demand), amount(capacity), "grows", "grows"]
        for demand, capacity, waiting, wait in zip(
            steady.arrivals, steady.capacity, plan.waiting, waits, strict=True
        )
    ]
    unit, jobs = plan.mission.unit or USUAL_UNIT, jobs_of(plan.mission.unit)
    proof = f"no plan is over {gap:.2%} better" if gap else "optimal"
    proof = "the best found" if gap == math.inf else proof
    total = f"On average {amount(plan.waiting.sum())} {jobs} wait, for {_mean_wait(plan)} each"
    if plan.behind:
        done, wanted = plan.solution.expected.sum(), steady.arrivals.sum()
        total = f"These teams do the most work: {amount(done)} of {amount(wanted)} {unit}"
    ending = f"Demand and capacity are in {unit}.\n{total} ({proof}, by {plan.solution.method})."
    return Columns(("Demand", "Capacity", "Waiting", "Mean wait"), rows, ending)


def _mean_wait(plan: QueuePlan) -> str:
    return duration(float(plan.waits @ plan.arrivals / (plan.arrivals.sum() or 1)))


def _day(plan: QueuePlan, day: Day) -> Text:
    names, types = [task.name for task in plan.mission.tasks][:MAX_ROWS], plan.mission.type_names
    jobs = jobs_of(plan.mission.unit)
    rows = [
        [
            period["from"],
            *("+".join(map(str, team)) for team in day.teams[number, :MAX_ROWS].tolist()),
            f"{period['idle']:,}",
            amount(round(sum(period["waiting"].values()), 1)),
        ]
        for number, period in enumerate(periods(plan))
    ]
    by_type = f" ({'+'.join(types)})" * bool(types)
    yield f"Robots{by_type} in each period, and the {jobs} waiting at its end:\n"
    yield TextTable(("From", *names, "Idle", "Waiting"), rows)
    arrived, course, waits = day.durations @ day.arrivals, day.queues[0], plan.waits
    rows = [
        [
            plan.mission.tasks[task].name,
            amount(arrived[task]),
            duration(waits[task]) if waits[task] < math.inf else "grows",
            amount(round(course[:, task].max(), 1)),
        ]
        for task in plan.tasks[:MAX_ROWS]
    ]
    yield TextTable(
        ("Task", f"{jobs[:1].upper()}{jobs[1:]} a day", "Mean wait", "Most waiting"), rows
    )
    if not plan.behind:
        yield f"Over the day, {jobs} wait {_mean_wait(plan)} on average, with the best teams found."
