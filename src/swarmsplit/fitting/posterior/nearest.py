"""Which shipped curve stands for a posterior's performance at some sizes."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.curves import Curve, Jury, Table
from swarmsplit.fitting.posterior import families
from swarmsplit.fitting.posterior.families import Target
from swarmsplit.fitting.posterior.grid import Floats
from swarmsplit.fitting.posterior.posterior import Posterior

FALL = 0.01
"""The relative loss after its peak from which a curve counts as retrograde."""


def dips(values: Floats) -> bool:
    """Return whether ``values`` fall noticeably after their highest."""
    return bool(values[values.argmax() :].min() < (1 - FALL) * values.max())


def nearest_formula(posterior: Posterior, sizes: Floats, values: Floats, peaked: bool) -> Curve:
    """Return the first family that fits ``values`` well, or else the one that fits best."""
    peak = float(sizes[values.argmax()])
    focus = posterior.experience.usual_size or np.sqrt(sizes[-1])
    if peaked:
        focus = min(focus, peak)
    elif not posterior.of_chances or values[0] > 0.5:
        values = np.maximum.accumulate(values)
    # The plan hangs on the sizes near the team's, so a family's misfit is pushed elsewhere.
    weights = np.exp(-(np.log(sizes / focus) ** 2) / 2) + 1e-3
    target = Target(sizes, values, weights / weights.sum())
    misfits: dict[Curve, float] = {}
    for curve in _candidates(posterior, target, peak if peaked else None):
        misfits[curve] = target.misfit(curve)
        if misfits[curve] < (0.02 if posterior.of_chances else 0.005):
            break
    return min(misfits, key=misfits.__getitem__)


def nearest_table(posterior: Posterior, sizes: Floats, values: Floats) -> Table:
    """Return a table of every size up to the last. Between ``sizes``, the prior's detail fades."""
    every = np.arange(1.0, sizes[-1] + 1)
    believed = posterior.believed(every)
    detail = believed - np.interp(every, sizes, posterior.believed(sizes))
    scale = 1.0 if posterior.of_chances else values.max() / believed.max()
    table = np.interp(every, sizes, values) + posterior.prior_share * scale * detail
    table = np.clip(table, 0, 1 if posterior.of_chances else np.inf)
    return Table(np.round(table, 6 - int(np.log10(table.max() or 1))).tolist())


def _candidates(posterior: Posterior, target: Target, peak: float | None) -> Iterator[Curve]:
    """Yield fits, the most natural family first."""
    ceiling = 1.0 if posterior.of_chances else np.inf
    if peak is not None:
        yield families.usl(target, peak=peak, ceiling=ceiling)
        # A free peak fits reports better, but it would come too early for a vote's flat top.
        if not posterior.of_chances:
            free = families.usl(target)
            if dips(free.performance(target.sizes)):
                yield free
    elif posterior.of_chances:
        yield families.jury(target)
        yield families.usl(target, peak=np.inf, ceiling=ceiling)
    else:
        if isinstance(posterior.curve, Jury):
            yield families.jury(target)
        yield families.linear(target)
        yield families.usl(target)
