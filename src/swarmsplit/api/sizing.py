"""``size``: the smallest or cheapest fleet that reaches a target."""

import math
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.allocation.mixed.sizing import cheapest_fleet
from swarmsplit.api.result import or_warn
from swarmsplit.api.sources import AnyMission, Request, named
from swarmsplit.api.tables import Options
from swarmsplit.api.teams import Teams
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import problem_of
from swarmsplit.printing.sizing import headline, reasons
from swarmsplit.printing.teams import teams_text
from swarmsplit.printing.text import Text

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SizeResult(Teams):
    """The cheapest fleet that reaches a target, or else the best that can be reached."""

    def __init__(self, mission: Mission, target: float) -> None:
        costs = np.array([kind.cost for kind in mission.types] or [1.0])
        found = cheapest_fleet(problem_of(mission), costs, target)
        super().__init__(mission, found.plan)
        self.reached, self._target, self._cost_gap = found.reached, target, found.gap
        self.robots_by_type = dict(zip(mission.type_names, found.plan.fleet.tolist(), strict=False))
        self.cost = float(f"{costs @ found.plan.fleet:.15g}")
        """What the fleet costs. A robot without a type costs 1."""
        self._ceiling = None if self.reached else found.ideal_sizing.ceiling
        self._headline = headline(found, target, self.cost)
        self._reasons = reasons(found.ideal, self._ceiling) if self._ceiling else []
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
        yield from teams_text(self._tasks, self._plan)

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
    target: float,
    *,
    notify: Notify | None = None,
    **options: "Unpack[Options]",
) -> SizeResult:
    """Find the smallest fleet whose best plan reaches ``target``; with types, the cheapest.

    If none does, the result's ``reached`` is false, and it says why. ``mission``, ``notify``
    and the ``options`` of a table are as for ``plan``. A mission's own fleet plays no part.
    """
    if not (isinstance(target, Real) and 0 < float(target) < math.inf):
        shown = f"{target:g}" if isinstance(target, Real) else repr(target)
        raise ParameterError("target", f"is {shown}; give a performance above 0, such as 0.95")
    loaded = Request(None, options, or_warn(notify), sizing=True).mission(mission)
    try:
        return SizeResult(loaded, float(target))
    except InputError as error:
        raise InputError(f"{named(mission)}{error}") from None
