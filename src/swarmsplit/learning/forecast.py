"""From a posterior to curves that the planner can use, and to a band that people can read."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.curves import Curve, Jury
from swarmsplit.curves.curve import tabulate
from swarmsplit.learning.families import dips, nearest_formula, nearest_table
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.posterior import UNIFORMS, Posterior, spread_sizes

DRAWS = 200
SURE = 0.99
"""The posterior probability of a fall that overturns a prior without one."""


def _design() -> Floats:
    """Return a Latin hypercube with its mirror image. Being fixed, it keeps bands from jitter."""
    rng = np.random.default_rng(0)
    strata = np.array([rng.permutation(DRAWS // 2) for _ in range(UNIFORMS)]).T
    lower = (strata + 0.5) / DRAWS
    half = np.where(rng.random(lower.shape) < 0.5, lower, 1 - lower)
    return np.vstack([half, 1 - half])


DESIGN = _design()


@dataclass(frozen=True, eq=False)
class Forecast:
    """The best estimate of a curve, its 95% band at ``sizes``, and a curve to plan with."""

    curve: Curve
    drawn: Curve
    sizes: Floats
    low: Floats
    high: Floats
    retrograde: bool


def forecast(posterior: Posterior, largest: int, uniforms: Floats | None = None) -> Forecast:
    """Sum up ``posterior`` for teams of up to ``largest`` robots.

    ``uniforms`` pick the curve that is drawn. Without them it is the best estimate.
    """
    prior, untried = posterior.curve, posterior.observations.usual_size is None
    if untried or posterior.tabulated:  # A refitted USL curve has no pole to end at.
        largest = min(largest, prior.max_robots or largest)
    sizes = spread_sizes(largest)
    # A vote's top is flat, so a peak near the end shows only against a size beyond it.
    extended = np.append(sizes, (2 if posterior.of_chances else 1) * sizes[-1])
    design = DESIGN if uniforms is None else np.vstack([DESIGN, uniforms])
    rows = np.maximum(posterior.draw(design, extended), 1e-100)
    low, median, high = _quantiles(rows[:DRAWS])

    def shipped(values: Floats, peaked: bool, picked: Floats, last: float = np.inf) -> Curve:
        if not posterior.tabulated:
            return nearest_formula(posterior, sizes, _cut(sizes, values[:-1], last), peaked)
        count = spread_sizes(prior.max_robots)
        values = _quantiles(posterior.draw(picked, count))[1]
        return nearest_table(posterior, count, _cut(count, values, last))

    expected = not isinstance(prior, Jury) and _peaks(posterior, posterior.believed(extended))
    if untried:
        curve, retrograde = prior, expected
    else:
        sure = _chance_of_fall(rows[:DRAWS], int(median.argmax())) >= SURE
        retrograde = _peaks(posterior, median) and (expected or sure)
        curve = shipped(median, retrograde, DESIGN)
    if uniforms is None:
        drawn = curve
    elif posterior.trial_size:
        drawn = shipped(median, True, DESIGN, posterior.trial_size)
    else:
        drawn = shipped(rows[-1], _peaks(posterior, rows[-1]), design[-1:])
    # Where the family cannot follow the posterior, the band takes in that error too.
    estimate = tabulate(curve, sizes)
    low, high = np.minimum(low[:-1], estimate), np.maximum(high[:-1], estimate)
    return Forecast(curve, drawn, sizes, low, high, retrograde)


def _quantiles(rows: Floats) -> Floats:
    """Return the 2.5%, 50% and 97.5% quantiles of each column."""
    ranks = np.clip(np.array([0.025, 0.5, 0.975]) * (len(rows) + 1) - 1, 0, len(rows) - 1)
    ordered = np.sort(rows, axis=0)
    return (ordered[np.floor(ranks).astype(int)] + ordered[np.ceil(ranks).astype(int)]) / 2


def _cut(sizes: Floats, values: Floats, last: float) -> Floats:
    """Return ``values`` bent down after size ``last``, so that no larger team is planned."""
    kept = sizes <= last
    if kept.all():
        return values
    return np.where(kept, values, values[kept][-1] * (last / sizes) ** 0.1)


def _peaks(posterior: Posterior, values: Floats) -> bool:
    """Return whether ``values``, whose last lies beyond the band, peak before the band ends."""
    # A jury that is worse than a coin falls too, but has no peak to speak of.
    if posterior.of_chances and values.argmax() == 0 and values[0] <= 0.5:
        return False
    return bool(values.argmax() < len(values) - 2) and dips(values)


def _chance_of_fall(rows: Floats, peak: int) -> float:
    """Return the largest share of the curves that fall from ``peak`` to one later size."""
    return float((rows[:, peak:] < rows[:, peak, None]).mean(axis=0).max())
