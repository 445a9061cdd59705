"""``size``: the smallest or cheapest fleet that reaches a target."""

import math
import os
from numbers import Real
from pathlib import Path

import numpy as np

from swarmsplit.allocation.mixed.sizing import cheapest_fleet
from swarmsplit.api.planning import mission_path, named
from swarmsplit.api.result import or_warn
from swarmsplit.api.teams import Teams
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.files.text import Notify
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.planning import problem_of
from swarmsplit.mission.table_mission import is_table
from swarmsplit.printing.sizing import headline, reasons
from swarmsplit.printing.teams import teams_text
from swarmsplit.printing.text import Text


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
    mission: Mission | str | os.PathLike[str], target: float, *, notify: Notify | None = None
) -> SizeResult:
    """Find the smallest fleet whose best plan reaches ``target``; with types, the cheapest.

    If none does, the result's ``reached`` is false, and it says why. ``notify`` is as for ``plan``.
    """
    if not (isinstance(target, Real) and 0 < float(target) < math.inf):
        shown = f"{target:g}" if isinstance(target, Real) else repr(target)
        raise ParameterError("target", f"is {shown}; give a performance above 0, such as 0.95")
    where = named(mission)
    if not isinstance(mission, Mission):  # The file's own fleet plays no part.
        path = mission_path(mission)
        try:
            mission = load_mission(path, sizing=True, notify=or_warn(notify))
        except InputError:
            if not (Path(path).is_file() and is_table(Path(path))):
                raise
            raise InputError(
                f"{where}size needs a mission, not a table; give each task its curve, as in "
                "curve: {fit: data.csv, where: {zone: cold}}"
            ) from None
    try:
        return SizeResult(mission, float(target))
    except InputError as error:
        raise InputError(f"{where}{error}") from None
