"""The curve of a shipped family that comes closest to a posterior's performance at some sizes.

Each fit is linear, so it takes microseconds and has no starting point to depend on. Parameters
are rounded for people to read.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls
from scipy.special import ndtr

from swarmsplit.curves import USL, Curve, Jury, Linear
from swarmsplit.curves.curve import tabulate
from swarmsplit.fitting.posterior.grid import Floats
from swarmsplit.fitting.posterior.majority import amplification, probit, teammates

CORRELATIONS = np.append(0, np.geomspace(0.004, 0.7, 23))[:, None]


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


def linear(target: Target) -> Linear:
    """Fit λ."""
    extra, weights = target.sizes - 1, target.weights / target.values**2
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
