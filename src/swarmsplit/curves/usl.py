"""Retrograde scaling: Gunther's Universal Scalability Law."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from swarmsplit.curves.curve import CurveError, Floats, finite
from swarmsplit.curves.formula import Formula

# Decimal parameters are rounded to binary, so a difference this small, relative to its terms, is 0.
_ROUNDING = 1e-15


@dataclass(frozen=True)
class USL(Formula):
    """C(n) = k·n / (1 + α(n − 1) + βn(n − 1)), which peaks near n = √((1 − α)/β).

    With α < 0 the denominator can reach zero. Teams from that size on are not allowed.
    """

    alpha: float
    """Contention for shared resources. Below 0, robots help each other."""
    beta: float
    """The cost of coordination between each two robots."""
    k: float = 1.0
    """The performance of one robot."""

    family = "usl"
    required = ("alpha", "beta")
    optional = ("k",)

    def __post_init__(self) -> None:
        for name in ("alpha", "beta", "k"):
            object.__setattr__(self, name, finite(name, getattr(self, name)))
        if self.beta < 0:
            raise CurveError("beta", f"is {self.beta:g}; the cost of coordination is 0 or more")
        if self.k <= 0:
            raise CurveError("k", f"is {self.k:g}; the performance of one robot is above 0")

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.alpha, self.beta, self.k)

    @property
    def max_robots(self) -> int | None:
        """The last size before the denominator reaches zero, if it does."""
        # With m = n − 1, the denominator is 1 − slope·m + βm².
        slope = -(self.alpha + self.beta)
        if slope < 1e-18:  # No pole, or none that a fleet could reach.
            return None
        discriminant = 1 - 4 * (self.beta / slope) / slope
        if discriminant < -4 * _ROUNDING:
            return None
        pole = 2 / slope / (1 + math.sqrt(discriminant if discriminant > 4 * _ROUNDING else 0))
        last = max(1, math.ceil(pole))
        rest = 1 - slope * (last - 1) + self.beta * (last - 1) ** 2
        return last if rest > 4 * _ROUNDING else last - 1

    @staticmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return parameters[2] * (n / _denominator(parameters, n))

    @staticmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        alpha, beta, k = parameters
        rise = (1 - alpha - beta * n * (n + 1)) / _denominator(parameters, n + 1)
        if relative:
            return np.log(np.log1p(rise / n))
        return np.log(k) + np.log(rise / _denominator(parameters, n))

    @staticmethod
    def peaks(parameters: Floats) -> Floats:
        # The step from n gains while n(n + 1) < (1 − α)/β.
        alpha, beta, _ = parameters
        room = 1 - alpha - _ROUNDING * np.maximum(1, np.abs(alpha))
        with np.errstate(all="ignore"):
            bound = room / np.abs(beta)
            n = np.floor(np.sqrt(bound))
            return np.where(room > 0, n + (n * (n + 1) < bound), 1.0)

    @staticmethod
    def gains_fall(
        parameters: Floats, low: Floats, high: Floats, relative: bool
    ) -> NDArray[np.bool_]:
        # The numerator in `log_gains` falls, so it is enough that what divides it does not.
        alpha, beta, _ = parameters
        with np.errstate(all="ignore"):
            if not relative:
                return alpha + beta * (2 * low + 1) >= 0
            # The slope of n·D(n + 1) is a parabola in n; this is where it is lowest.
            vertex = np.where(beta > 0, -(alpha + beta) / (3 * beta), np.inf)
            n = np.clip(vertex, low, high)
            return (alpha >= 0) | (1 + 2 * (alpha + beta) * n + 3 * beta * n**2 >= 0)


def _denominator(parameters: Floats, n: Floats) -> Floats:
    return 1 + (n - 1) * (parameters[0] + parameters[1] * n)
