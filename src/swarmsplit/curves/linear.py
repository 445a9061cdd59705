"""Linear scaling: Gustafson's law."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.curves.curve import Floats, fraction
from swarmsplit.curves.formula import Formula


@dataclass(frozen=True)
class Linear(Formula):
    """C(n) = n − λ(n − 1): every further robot adds 1 − λ."""

    lam: float
    """λ, the share of the work that cannot be done in parallel; ``lambda`` in a mission file."""

    family = "linear"
    required = ("lambda",)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", fraction("lambda", self.lam, "a share of the work"))

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.lam,)

    def to_spec(self) -> dict[str, object]:
        return {"type": self.family, "lambda": self.lam}

    @staticmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        return 1 + (1 - parameters[0]) * (n - 1)

    @staticmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        slope = 1 - parameters[0]
        return np.log(np.log1p(slope / Linear.values(parameters, n)) if relative else slope)

    @staticmethod
    def peaks(parameters: Floats) -> Floats:
        return np.where(parameters[0] < 1, np.inf, 1.0)
