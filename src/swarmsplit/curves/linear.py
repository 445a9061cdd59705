"""Linear scaling: Gustafson's law."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.curves.curve import CurveError, Floats, finite, fraction
from swarmsplit.curves.formula import Formula


@dataclass(frozen=True)
class Linear(Formula):
    """C(n) = k·(n − λ(n − 1)): every further robot adds k·(1 − λ)."""

    lam: float
    """λ, the share of the work that cannot be done in parallel; ``lambda`` in a mission file."""
    k: float = 1.0
    """The performance of one robot."""

    family = "linear"
    required = ("lambda",)
    optional = ("k",)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", fraction("lambda", self.lam, "a share of the work"))
        object.__setattr__(self, "k", finite("k", self.k))
        if self.k <= 0:
            raise CurveError("k", f"is {self.k:g}; the performance of one robot is above 0")

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.lam, self.k)

    @staticmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        return parameters[1] * (1 + (1 - parameters[0]) * (n - 1))

    @staticmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        slope = parameters[1] * (1 - parameters[0])
        return np.log(np.log1p(slope / Linear.values(parameters, n)) if relative else slope)

    @staticmethod
    def peaks(parameters: Floats) -> Floats:
        return np.where(parameters[0] < 1, np.inf, 1.0)
