"""``plan``: the best split of a mission's fleet, and what to make of it."""

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from swarmsplit.allocation import Allocation
from swarmsplit.allocation.baselines import Baseline, baselines
from swarmsplit.allocation.next_gains import Gain, Growth, Stop, growth, next_gains
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.solver import solve
from swarmsplit.api import plan_doubts, plan_table
from swarmsplit.api.plan_table import figure, percent
from swarmsplit.api.result import Result, Text, or_warn
from swarmsplit.api.tables import AnyTable, Options, check_options, table_of
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed
from swarmsplit.mission import mission_file
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import pose_tasks
from swarmsplit.mission.table_mission import is_table, table_mission

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RULES = {"equal": "An equal split", "difficulty": "A split by difficulty"}


class Teams(Result):
    """What the results of ``plan`` and ``size`` share."""

    def __init__(self, mission: Mission, problem: Problem, plan: Allocation) -> None:
        self._tasks, self._problem, self._plan = mission.tasks, problem, plan
        self._outlook = next_gains(problem, plan.teams)
        self.teams = dict(zip(problem.curves.names, plan.teams, strict=True))
        """By task, the size of its team."""
        self.robots, self.idle = sum(plan.teams) + plan.idle, plan.idle
        self.performance = plan.performance
        """The objective that these teams are expected to reach."""
        self.warnings = tuple(plan_table.plan_warnings(mission.tasks, plan))

    def plot(self) -> "Figure":
        """Draw the curves with their teams, and each task's share of fleets of other sizes."""
        from swarmsplit.report.plan_plot import plan_figure

        return plan_figure(self._problem, self._plan, self._tasks)

    def _document(self) -> dict[str, object]:
        return plan_table.plan_document(self._tasks, self._problem, self._plan)

    def _rows(self) -> list[dict[str, object]]:
        return [
            {"task": task.name, "robots": team, "expected": task.curve.performance(team)}
            for task, team in zip(self._tasks, self._plan.teams, strict=True)
        ]


class PlanResult(Teams):
    """The best split of a fleet."""

    def __init__(self, mission: Mission, uncertainty: bool) -> None:
        problem = pose_tasks(mission.tasks, epsilon=mission.epsilon, objective=mission.objective)
        super().__init__(mission, problem, plan := solve(problem, mission.robots))
        self._grown, self._rivals = growth(problem, plan), baselines(problem, plan)
        self._doubts = plan_doubts.resample(mission.tasks, problem, plan) if uncertainty else None
        self._with_sum = None if mission.chose_objective else plan_doubts.with_sum(problem, plan)

    def _text(self) -> Text:
        problem, plan, ranges = self._problem, self._plan, self._doubts and self._doubts.teams
        yield from plan_table.plan_text(self._tasks, problem, plan, self._outlook, ranges or ())
        for rule, rival in self._rivals.items():
            yield _comparison(problem, plan, rule, rival)
        yield _advice(problem, plan, self._grown)
        yield from plan_doubts.explain(self._tasks, self._doubts, self._with_sum)

    def _document(self) -> dict[str, object]:
        return (
            super()._document()
            | _prospects(self._problem, self._plan, self._outlook, self._grown, self._rivals)
            | plan_doubts.document(self._tasks, self._doubts, self._with_sum)
        )


def load_mission(
    path: str | os.PathLike[str], *, robots: int | None = None, notify: Notify | None = None
) -> Mission:
    """Read a mission file once, for several calls of ``plan`` or ``size``.

    ``path`` may be a shipped name, such as ``demo``. ``robots`` overrides the file's fleet.
    ``notify`` is told of doubts and progress; by default they are Python warnings.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the mission is of the type {type(path).__name__}; give its file's path")
    return mission_file.load_mission(os.fspath(path), robots=robots, notify=or_warn(notify))


def plan(
    mission: "Mission | AnyTable",
    robots: int | None = None,
    *,
    objective: str | None = None,
    uncertainty: bool = False,
    notify: Notify | None = None,
    **options: Unpack[Options],
) -> PlanResult:
    """Split a fleet among tasks so that they perform best together.

    Args:
        mission: A mission, its file or its shipped name; or a table of measurements (a file, a
            DataFrame or a dict of columns), which gives one task for each of its groups.
        robots: The size of the fleet, if not the mission's.
        objective: ``"product"`` or ``"sum"``, if not the mission's.
        uncertainty: Also say how sure the plan is, and what to measure next.
        notify: Is told of doubts and progress. By default they are Python warnings.
        options: How to read a table, as for ``fit``.
    """
    check_options(options)
    is_path = isinstance(mission, str | os.PathLike)
    if not isinstance(mission, Mission) and (not is_path or is_table(Path(str(mission)))):
        path, reading = table_of(mission, options)
        loaded = table_mission(path, robots, reading, or_warn(notify))
    elif any(value not in (None, "auto", {}) for value in options.values()):
        raise InputError(
            f"{named(mission)}a mission takes a table's options in each task's curve, as in "
            "curve: {fit: data.csv, quantile: 0.1}"
        )
    elif isinstance(mission, Mission):
        loaded = mission if robots is None else replace(mission, robots=robots)
    else:
        loaded = load_mission(str(mission), robots=robots, notify=notify)
    if objective:
        loaded = replace(loaded, objective=objective, chose_objective=True)
    try:
        return PlanResult(loaded, uncertainty)
    except InputError as error:
        raise InputError(f"{named(mission)}{error}") from None


def named(mission: object) -> str:
    """Return how an error about ``mission`` begins."""
    return f"{mission}: " if isinstance(mission, str | os.PathLike) else ""


def _comparison(problem: Problem, plan: Allocation, rule: str, rival: Baseline) -> str:
    if rival.teams == plan.teams:
        return f"{_RULES[rule]} gives the same teams."
    outcome = f"{_RULES[rule]} gives {figure(rival.log_performance)}"
    if rival.advantage == math.inf:
        return f"{outcome}."
    costs = ", counting epsilon" if problem.epsilon else ""
    if rival.advantage <= 0:
        return f"{outcome}: no measurable difference{costs}."
    return f"{outcome}: the plan is {percent(math.log(rival.advantage))} better{costs}."


def _advice(problem: Problem, plan: Allocation, grown: Growth | None) -> str:
    if grown is None:
        amount = "too little to pay for epsilon" if problem.epsilon else "nothing"
        return f"One or two more robots would add {amount}."
    moves = [
        f"{problem.curves.names[task]} goes from {plan.teams[task]:,} to {team:,}"
        for task, team in grown.teams.items()
    ]
    who = "One more robot" if grown.gain.robots == 1 else "One more robot would stay idle; two more"
    if plan.log_performance == -math.inf:
        return f"{who} would change the plan: {listed(moves, 'and')}."
    gain = percent(plan_table.log_improvement(problem, plan, grown.gain))
    return f"{who} would add {gain}: {listed(moves, 'and')}."


def _prospects(
    problem: Problem,
    plan: Allocation,
    outlook: list[Gain | Stop],
    grown: Growth | None,
    rivals: dict[str, Baseline],
) -> dict[str, object]:
    names = problem.curves.names

    def step(gain: Gain | Stop) -> dict[str, object]:
        if isinstance(gain, Stop):
            return {"stop": gain.value}
        log_share = plan_table.log_improvement(problem, plan, gain)
        share = math.exp(log_share) if log_share < 700 else math.inf
        return {"robots": gain.robots, "gain": share, "log_gain": log_share}

    return {
        "next": dict(zip(names, map(step, outlook), strict=True)),
        "growth": grown
        and step(grown.gain) | {"teams": {names[task]: n for task, n in grown.teams.items()}},
        "baselines": {
            rule: vars(rival) | {"teams": dict(zip(names, rival.teams, strict=True))}
            for rule, rival in rivals.items()
        },
    }
