"""``size``: the smallest fleet that reaches a target."""

import math
import os
from collections import defaultdict
from numbers import Real

import numpy as np

from swarmsplit.allocation import MAX_ROBOTS, Allocation
from swarmsplit.allocation.next_gains import Gain, Stop, next_gains
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.sizing import NEAR, Sizing, keeps_rising, smallest_fleet
from swarmsplit.api.plan_table import figure, plan_text
from swarmsplit.api.planning import Teams, load_mission, named
from swarmsplit.api.result import Text
from swarmsplit.curves import Curve, Jury
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, listed
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import pose_tasks

_STOPS = {
    Stop.PEAK: "No larger team does better",
    Stop.MAX_ROBOTS: "Held back by max_robots",
    Stop.CURVE_END: "The curve allows no larger team",
}


class SizeResult(Teams):
    """The smallest fleet that reaches a target, or else the best that can be reached."""

    def __init__(self, mission: Mission, target: float) -> None:
        problem = pose_tasks(mission.tasks, epsilon=mission.epsilon, objective=mission.objective)
        sizing = smallest_fleet(problem, target)
        super().__init__(mission, problem, sizing.plan)
        self.reached = sizing.reached
        self._target, self._ceiling = target, sizing.ceiling
        self._headline = _headline(sizing, target)
        self._reasons = _reasons(problem, sizing.ceiling) if sizing.ceiling else []

    def _text(self) -> Text:
        yield "\n".join([self._headline, *(f"  {reason}" for reason in self._reasons), ""])
        yield from plan_text(self._tasks, self._problem, self._plan, self._outlook)

    def _document(self) -> dict[str, object]:
        why = {"limit": self._ceiling and self._ceiling.performance, "reasons": self._reasons}
        return super()._document() | {"target": self._target, "reached": self.reached} | why


def size(
    mission: Mission | str | os.PathLike[str], target: float, *, notify: Notify | None = None
) -> SizeResult:
    """Find the smallest fleet whose performance in ``mission`` reaches ``target``.

    If none does, the result's ``reached`` is false, and it says why. ``notify`` is as for ``plan``.
    """
    if not (isinstance(target, Real) and 0 < float(target) < math.inf):
        shown = f"{target:g}" if isinstance(target, Real) else repr(target)
        raise ParameterError("target", f"is {shown}; give a performance above 0, such as 0.95")
    where = named(mission)
    if not isinstance(mission, Mission):  # The file's own fleet plays no part.
        mission = load_mission(mission, robots=MAX_ROBOTS, notify=notify)
    try:
        return SizeResult(mission, float(target))
    except InputError as error:
        raise InputError(f"{where}{error}") from None


def _headline(sizing: Sizing, target: float) -> str:
    fleet = count(sizing.robots, "robot")
    if sizing.ceiling is None:
        return f"The smallest fleet that reaches {target:.15g} has {fleet}."
    best = figure(sizing.ceiling.log_performance)
    hint = f" (did you mean {target / 100:g}?)" if 50 <= target < 100 else ""
    refusal = f"No fleet reaches {target:.15g}{hint if sizing.ceiling.performance <= 1 else ''}."
    if keeps_rising(sizing.ceiling):
        return f"{refusal} Performance only approaches {best}; {fleet} come within {NEAR:.2%}."
    return f"{refusal} The best is {best}, with {fleet}."


def _reasons(problem: Problem, ceiling: Allocation) -> list[str]:
    """Return a line for each thing that limits the largest fleet, with the tasks that it limits."""
    expected = problem.curves.values(np.array(ceiling.teams), log=True)
    limited = defaultdict(list)
    for task, step in enumerate(next_gains(problem, ceiling.teams)):
        reason = _reason(problem.curves.members[task], ceiling.teams[task], step, ceiling)
        limited[reason].append(f"{problem.curves.names[task]} ({figure(expected[task])})")
    return [f"{reason}: {listed(tasks, 'and')}." for reason, tasks in limited.items()]


def _reason(curve: Curve, team: int, step: Gain | Stop, ceiling: Allocation) -> str:
    if isinstance(step, Stop) and team < MAX_ROBOTS - 1:
        return _STOPS[step]
    if ceiling.idle > 1:
        return "Further robots would add less than epsilon"
    if not isinstance(curve, Jury):
        return f"Still rising when the fleet has its largest size, {MAX_ROBOTS:,}"
    if curve.rho:
        return "Robots with correlated votes err together, however many they are"
    return "A jury comes ever closer to certainty, but never reaches it"
