"""``size``: the smallest or cheapest fleet that reaches a target."""

import math
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING

from swarmsplit.allocation.mixed.sizing import MixedSizing, cheapest_fleet
from swarmsplit.api.result import or_warn
from swarmsplit.api.sources import AnyMission, Request, named
from swarmsplit.api.tables import Options
from swarmsplit.api.teams import Teams
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import duration, listed, quoted
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import problem_of
from swarmsplit.mission.site.plans import size_site
from swarmsplit.mission.site.shared_floor import is_measured
from swarmsplit.mission.waits import QueuePlan, size_for_wait
from swarmsplit.printing import site
from swarmsplit.printing.queues import sizing_headline
from swarmsplit.printing.sizing import headline, reasons
from swarmsplit.printing.text import Text

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SizeResult(Teams):
    """The cheapest fleet that reaches a target, or else the best that can be reached."""

    def __init__(self, mission: Mission, target: float, *, is_wait: bool = False) -> None:
        costs = mission.costs
        sizings: list[tuple[MixedSizing | None, float]] = []

        def size(mission: Mission) -> QueuePlan:
            if is_wait:
                plan, gap = size_for_wait(replace(mission, objective="wait"), costs, target)
                sizings.append((None, gap))
                return plan
            found = cheapest_fleet(problem_of(mission), costs, target)
            sizings.append((found, found.gap))
            return QueuePlan(mission, found.plan)

        def suffices(plan: QueuePlan) -> bool:
            return bool(
                (plan.waits <= target).all() if is_wait else plan.solution.score[0] >= target
            )

        on_site = any(map(is_measured, mission.tasks))
        super().__init__(size_site(mission, size, suffices) if on_site else size(mission))
        plan, searched = self._queues, self._site if self._site and self._site.plan.apart else None
        found, self._cost_gap = (None, math.inf) if searched else sizings[0]
        self.reached = found.reached if found else suffices(plan)
        self.reached &= not searched or searched.plan.is_settled
        self.robots_by_type = dict(zip(mission.type_names, self._plan.fleet.tolist(), strict=False))
        self.cost = float(f"{costs @ self._plan.fleet:.15g}")
        """What the fleet costs. A robot without a type costs 1."""
        self._target, self._ceiling, self._reasons = target, None, []
        if found:
            self._headline = headline(found, target, self.cost)
            self._ceiling = None if self.reached else found.ideal_sizing.ceiling
            self._reasons = reasons(found.ideal, self._ceiling) if self._ceiling else []
        elif searched:
            goal = (
                f"a mean wait of {duration(target)} at each task" if is_wait else f"{target:,.15g}"
            )
            self._headline = site.sizing_headline(searched, goal, self.reached)
        else:
            self._headline = sizing_headline(plan, target, self.cost, self._cost_gap)
        at_end = [
            quoted(task.name)
            for task, team in zip(mission.tasks, self.teams.values(), strict=True)
            if task.source and team == task.max_robots == math.floor(task.source.measured[1])
        ]
        if at_end and not self.reached:
            self.warnings += (
                f"the max_robots of {listed(at_end, 'and')} is the largest team that was "
                "measured; measure larger ones",
            )

    def _text(self) -> Text:
        yield "\n".join([self._headline, *(f"  {reason}" for reason in self._reasons), ""])
        yield from self._teams_text()

    def _document(self) -> dict[str, object]:
        return super()._document() | {
            "target": self._target,
            "reached": self.reached,
            "limit": self._ceiling and self._ceiling.performance,
            "reasons": self._reasons,
            "robots_by_type": self.robots_by_type,
            "cost": self.cost,
            "cost_gap": self._cost_gap,
        }


def size(
    mission: AnyMission,
    target: float | None = None,
    *,
    wait: float | None = None,
    notify: Notify | None = None,
    **options: "Unpack[Options]",
) -> SizeResult:
    """Find the smallest fleet whose best plan reaches ``target``; with types, the cheapest.

    Or give ``wait``: the seconds that each task's jobs may wait on average. If no fleet will do,
    the result's ``reached`` is false, and it says why. ``mission``, ``notify`` and the ``options``
    of a table are as for ``plan``. A mission's own fleet plays no part.
    """
    if (target is None) == (wait is None):
        raise ParameterError("target", "or a wait is needed; give one of the two")
    name, value = ("target", target) if wait is None else ("wait", wait)
    if not (isinstance(value, Real) and 0 < float(value) < math.inf):
        shown = f"{value:g}" if isinstance(value, Real) else repr(value)
        wanted = "a performance above 0, such as 0.95" if wait is None else "seconds above 0"
        raise ParameterError(name, f"is {shown}; give {wanted}")
    loaded = Request(None, options, or_warn(notify), sizing=True).mission(mission)
    try:
        if wait is None and (loaded.objective == "wait" or loaded.has_day):
            raise InputError("this mission is about waits, so size it with --wait SECONDS")
        return SizeResult(loaded, float(value), is_wait=wait is not None)
    except InputError as error:
        raise InputError(f"{named(mission)}{error}") from None
