"""From a posterior to curves that the planner can use, and to a band that people can read."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from swarmsplit.curves import USL, Curve, Jury, Table
from swarmsplit.curves.curve import tabulate
from swarmsplit.fitting.posterior import families
from swarmsplit.fitting.posterior.families import Target
from swarmsplit.fitting.posterior.grid import Floats
from swarmsplit.fitting.posterior.posterior import UNIFORMS, Posterior, ladder

DRAWS = 200
FALL = 0.01
"""The loss after its peak from which a curve counts as retrograde."""
SURE = 0.97
"""The posterior probability of such a loss that overturns a prior without one."""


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
    """The best estimate of a curve, its 95% band at ``sizes``, and one curve drawn at random."""

    curve: Curve
    drawn: Curve
    sizes: Floats
    low: Floats
    high: Floats
    retrograde: bool


def forecast(posterior: Posterior, largest: int, uniforms: Floats | None = None) -> Forecast:
    """Sum up ``posterior`` for teams up to ``largest``; ``uniforms`` pick the curve to draw."""
    prior = posterior.curve
    sizes = ladder(min(largest, prior.max_robots or largest))
    design = DESIGN if uniforms is None else np.vstack([DESIGN, uniforms])
    rows = np.maximum(posterior.draw(design, sizes), 1e-100)
    low, median, high = _quantiles(rows[:DRAWS])
    expected = not isinstance(prior, Jury) and _falls(posterior, posterior.believed(sizes))
    peak = int(median.argmax())
    falling = (rows[:DRAWS, peak:] < (1 - FALL) * rows[:DRAWS, peak, None]).mean(axis=0).max()
    retrograde = _falls(posterior, median) and (expected or falling >= SURE)
    if posterior.experience.usual_size is None:
        curve, retrograde = prior, expected
    else:
        curve = _nearest(posterior, sizes, median, retrograde, DESIGN)
    drawn = curve
    if uniforms is not None:
        drawn = _nearest(posterior, sizes, rows[-1], _falls(posterior, rows[-1]), design[-1:])
    estimate = tabulate(curve, sizes)
    low, high = np.minimum(low, estimate), np.maximum(high, estimate)
    return Forecast(curve, drawn, sizes, low, high, bool(retrograde))


def _quantiles(rows: Floats) -> Floats:
    """Return the 2.5%, 50% and 97.5% quantiles of each column."""
    ranks = np.array([0.025, 0.5, 0.975]) * (len(rows) + 1) - 1
    ordered = np.sort(rows, axis=0)
    below, above = (np.clip(to(ranks), 0, len(rows) - 1).astype(int) for to in (np.floor, np.ceil))
    return (ordered[below] + ordered[above]) / 2


def _falls(posterior: Posterior, values: Floats) -> bool:
    # A jury that is worse than a coin falls too, but has no peak to speak of.
    coin = posterior.of_chances and values.max() <= 0.5 and values.argmax() == 0
    return _dips(values) and not coin


def _dips(values: Floats) -> bool:
    return bool(values[values.argmax() :].min() < (1 - FALL) * values.max())


def _nearest(
    posterior: Posterior, sizes: Floats, values: Floats, retrograde: bool, design: Floats
) -> Curve:
    """Return a shipped curve for ``values``, the median of the curves that ``design`` picks."""
    if posterior.curve.max_robots and not isinstance(posterior.curve, USL):
        return _table(posterior, design)
    peak = float(sizes[values.argmax()])
    focus = posterior.experience.usual_size or np.sqrt(sizes[-1])
    if retrograde:
        focus = min(focus, peak)
    elif not posterior.of_chances or values[0] > 0.5:
        values = np.maximum.accumulate(values)
    # The plan hangs on the sizes near the team's, so a family's misfit is pushed elsewhere.
    weights = np.exp(-(np.log(sizes / focus) ** 2) / 2) + 1e-3
    target = Target(sizes, values, weights / weights.sum())
    misfits: dict[Curve, float] = {}
    for curve in _candidates(posterior, target, peak if retrograde else None):
        misfits[curve] = target.misfit(curve)
        if misfits[curve] < (0.02 if posterior.of_chances else 0.005):
            break
    return min(misfits, key=misfits.__getitem__)


def _candidates(posterior: Posterior, target: Target, peak: float | None) -> Iterator[Curve]:
    """Yield fits, the most natural family first."""
    ceiling = 1.0 if posterior.of_chances else np.inf
    if peak is not None:
        yield families.usl(target, peak=peak, ceiling=ceiling)
        free = families.usl(target, ceiling=ceiling)
        if _dips(free.performance(target.sizes)):
            yield free
    elif posterior.of_chances:
        yield families.jury(target)
        yield families.usl(target, peak=np.inf, ceiling=ceiling)
    else:
        if isinstance(posterior.curve, Jury):
            yield families.jury(target)
        yield families.linear(target)
        yield families.usl(target)


def _table(posterior: Posterior, design: Floats) -> Table:
    """Return a table as long as the prior's, whose detail between the rungs fades with it."""
    sizes, every = ladder(posterior.curve.max_robots), np.arange(posterior.curve.max_robots) + 1.0
    median = _quantiles(posterior.draw(design, sizes))[1]
    believed = posterior.believed(every)
    detail = believed - np.interp(every, sizes, posterior.believed(sizes))
    scale = 1.0 if posterior.of_chances else median.max() / believed.max()
    values = np.interp(every, sizes, median) + posterior.prior_share * scale * detail
    values = np.clip(values, 0, 1 if posterior.of_chances else np.inf)
    return Table(np.round(values, 6 - int(np.log10(values.max() or 1))).tolist())
