"""The team sizes behind each curve that ``fit`` made.

They are kept beside the curves, by identity: a fitted curve equals a stated one in every way.
"""

import weakref
from collections.abc import Sequence

from swarmsplit.curves import Curve
from swarmsplit.files.caller import warn_caller
from swarmsplit.files.wording import listed

_BY_ID: dict[int, tuple[float, float]] = {}


def remember(curve: Curve, sizes: tuple[float, float]) -> None:
    """Note the least and the largest size in a curve's data, for as long as the curve lives."""
    _BY_ID[id(curve)] = sizes
    weakref.finalize(curve, _BY_ID.pop, id(curve), None)


def measured_sizes(curve: object) -> tuple[float, float] | None:
    return _BY_ID.get(id(curve))


def warn_beyond_data(curves: Sequence[Curve], teams: Sequence[int], names: Sequence[str]) -> None:
    if not _BY_ID or _BY_ID.keys().isdisjoint(map(id, curves)):
        return
    beyond = [
        f"{repr(names[task]) if names else f'curves[{task}]'} gets {team:,} "
        f"(measured from {sizes[0]:,g} to {sizes[1]:,g})"
        for task, (curve, team) in enumerate(zip(curves, teams, strict=True))
        if team and (sizes := measured_sizes(curve)) and not sizes[0] <= team <= sizes[1]
    ]
    if beyond:
        warn_caller(
            f"a team lies beyond the data of its fitted curve: {listed(beyond, 'and')}; measure "
            "such teams, or set min_robots and max_robots"
        )
