"""The curve of a shipped family that comes closest to a posterior's performance at some sizes.

Each fit is linear, so it takes microseconds and has no starting point to depend on. Parameters
are rounded for people to read.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import nnls
from scipy.special import ndtr

from swarmsplit.curves import USL, Curve, Jury, Linear, Table
from swarmsplit.curves.curve import tabulate
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.majority import amplification, probit, teammates
from swarmsplit.learning.posterior import Posterior

CORRELATIONS = np.append(0, np.geomspace(0.004, 0.7, 23))[:, None]
FALL = 0.01
"""The relative loss after its peak from which a curve counts as retrograde."""


@dataclass(frozen=True, eq=False)
class Target:
    """Performance at some sizes, and how much each matters; the weights add up to 1."""

    sizes: Floats
    values: Floats
    weights: Floats

    def misfit(self, curve: Curve) -> float:
        """Return the root mean square of the curve's relative error."""
        errors = np.log(np.maximum(tabulate(curve, self.sizes), 1e-300)) - np.log(self.values)
        return float(np.sqrt(self.weights @ errors**2))


def jury(target: Target) -> Jury:
    """Fit p for each of some ρ, and take the smallest ρ that does about as well as any."""
    wanted, others = probit(target.values), teammates(target.sizes)
    weights = target.weights * np.exp(-wanted * wanted)  # From errors of probits to those of C.
    z = np.full_like(CORRELATIONS, wanted[0])
    for _ in range(2):
        factor = amplification(z, CORRELATIONS, others)
        z = ((factor * wanted) @ weights / (factor**2 @ weights))[:, None]
    errors = ndtr(z * amplification(z, CORRELATIONS, others)) - target.values
    misfit = np.sqrt(errors**2 @ target.weights)
    best = np.argmax(misfit <= misfit.min() + 0.0005)
    return Jury(min(round(float(ndtr(z[best, 0])), 4), 0.9999), rounded(CORRELATIONS[best, 0], 2))


def linear(target: Target, *, scaled: bool = False) -> Linear:
    """Fit λ, and if ``scaled`` also k."""
    extra, weights = target.sizes - 1, target.weights / target.values**2
    if scaled:  # C = a + b·n, where a = k·λ and b = k·(1 − λ).
        terms = np.column_stack([np.ones_like(extra), target.sizes]) * np.sqrt(weights)[:, None]
        a, b = nnls(terms, np.sqrt(weights) * target.values, maxiter=100)[0]
        return Linear(round(float(a / (a + b)), 4), rounded(a + b, 4))
    slope = weights @ (extra * (target.values - 1)) / (weights @ extra**2 or 1.0)
    return Linear(round(float(np.clip(1 - slope, 0, 1)), 4))


def usl(target: Target, *, peak: float | None = None, ceiling: float = np.inf) -> USL:
    """Fit a USL curve with α ≥ 0, which has no pole and falling gains.

    Its peak is free, or at ``peak``, which may be infinite. It never exceeds ``ceiling``.
    """
    # n/C = a + b(n − 1) + c·n(n − 1), where a = 1/k, b = α/k, c = β/k, and a = b + c·peak².
    shapes = np.eye(3) if peak is None else np.array([[1, 1, 0], [1, 0, 1 / peak**2]])
    n = target.sizes
    terms = np.array([np.ones_like(n), n - 1, n * (n - 1)]).T @ shapes.T
    root = np.sqrt(target.weights)
    design = terms * (root * target.values / n)[:, None]
    norms = np.linalg.norm(design, axis=0) + 1e-300
    a, b, c = nnls(design / norms, root, maxiter=100)[0] / norms @ shapes
    a = max(a, 1e-3 / target.values[0])
    alpha, beta = rounded(b / a, 4), rounded(c / a, 4)
    if alpha >= 1:
        highest = 1.0
    elif beta:
        highest = USL(alpha, beta).performance(max(1.0, np.sqrt((1 - alpha) / beta)))
    else:
        highest = 1 / max(alpha, 1e-9)
    return USL(alpha, beta, rounded(min(1 / a, 0.999 * ceiling / highest), 4))


def rounded(value: float, digits: int) -> float:
    """Return ``value`` to so many significant digits."""
    return float(f"{value:.{digits}g}")


def dips(values: Floats) -> bool:
    """Return whether ``values`` fall noticeably after their highest."""
    return bool(values[values.argmax() :].min() < (1 - FALL) * values.max())


def nearest_formula(posterior: Posterior, sizes: Floats, values: Floats, peaked: bool) -> Curve:
    """Return the first family that fits ``values`` well, or else the one that fits best."""
    peak = float(sizes[values.argmax()])
    focus = posterior.observations.usual_size or np.sqrt(sizes[-1])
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
        yield usl(target, peak=peak, ceiling=ceiling)
        # A free peak fits reports better, but it would come too early for a vote's flat top.
        if not posterior.of_chances:
            free = usl(target)
            if dips(free.performance(target.sizes)):
                yield free
    elif posterior.of_chances:
        yield jury(target)
        yield usl(target, peak=np.inf, ceiling=ceiling)
    else:
        if isinstance(posterior.curve, Jury):
            k = posterior.curve.k
            yield replace(jury(replace(target, values=target.values / k)), k=k)
        yield linear(target, scaled=isinstance(posterior.curve, Linear) and posterior.curve.k != 1)
        yield usl(target)
