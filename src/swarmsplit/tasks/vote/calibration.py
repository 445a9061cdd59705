"""At which sizes a voting team is measured, and which curve those measurements give."""

from collections.abc import Sequence

import numpy as np

from swarmsplit.curves import Curve, Table
from swarmsplit.files.text import Notify
from swarmsplit.tasks.vote.tally import VoteTally

_SIZES = 9
_FEWEST_TO_FIT = 5
_LARGEST_TEAM, _LARGEST_CROWD = 49, 151
_CROWDED = 0.3  # of an arena's capacity: past the peak of accuracy, but short of gridlock
_LARGEST_RMSE = 0.02  # A formula may miss by this much, as it also reaches beyond the data.


def sizes(room: int | None) -> list[int]:
    """Return odd team sizes, closer together among the small ones, where the curve bends."""
    least = 2 * _FEWEST_TO_FIT - 1
    if room is not None and room < least:
        return list(range(1, room + 1))
    top = _LARGEST_TEAM if room is None else min(max(least, room * _CROWDED), _LARGEST_CROWD)
    pairs = np.linspace(0, 1, _SIZES) ** 1.5 * ((top - 1) // 2)
    return sorted({2 * round(count) + 1 for count in pairs})


def _families(room: int | None) -> tuple[str, ...]:
    """Return the families that can be trusted beyond the sizes measured."""
    if room is None:  # no robot is in another's way, so a curve that falls would be noise
        return ("jury",)
    return ("usl",) if room * _CROWDED <= _LARGEST_CROWD else ("jury", "usl")


def curve(tallies: Sequence[VoteTally], room: int | None, may_end: bool, notify: Notify) -> Curve:
    from swarmsplit.fitting import fit

    sizes, trials, correct = zip(
        *((tally.robots, tally.trials, tally.correct) for tally in tallies), strict=True
    )
    if sizes[-1] == len(sizes):  # an arena so small that every team was tried
        return Table([tally.accuracy for tally in tallies])
    ranking = fit(sizes, trials=trials, successes=correct).ranking
    best = next(each for each in ranking if each.curve.family in _families(room))
    if may_end and best.misfit and best.rmse > _LARGEST_RMSE:
        smooth = fit(sizes, trials=trials, successes=correct, curve="smooth")
        notify(
            f"{best.family.replace('_', ' ')} would leave an RMSE of {best.rmse:.3f}, so this is a "
            f"smooth curve, with {smooth.rmse:.3f}; it allows no team beyond {sizes[-1]} robots"
        )
        return smooth.curve
    notify(f"fitted {best.family.replace('_', ' ')}, with an RMSE of {best.rmse:.3f}")
    return best.curve
