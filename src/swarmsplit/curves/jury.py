"""Saturating scaling: Condorcet's jury theorem, with or without correlated votes."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.curves.curve import Floats, fraction
from swarmsplit.curves.formula import Formula, log_log1p
from swarmsplit.curves.majority import log_pair_gain, upset


@dataclass(frozen=True)
class Jury(Formula):
    """C(n) is the chance that the majority of n robots is right. A coin settles a tie.

    An even team is no better than the odd one below it, so a team grows in pairs. The gains of
    the pairs fall for every p > 0.5 and every ρ; with p ≤ 0.5 no pair gains anything.
    """

    p: float
    """The chance that one robot is right."""
    rho: float = 0.0
    """The correlation between two robots' votes, which are then beta-binomial."""

    family = "jury"
    required = ("p",)
    optional = ("rho",)
    stride = 2

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", fraction("p", self.p, "a probability"))
        object.__setattr__(self, "rho", fraction("rho", self.rho, "a correlation of votes"))

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.p, self.rho)

    def to_spec(self) -> dict[str, object]:
        return {"type": self.family, "p": self.p, **({"rho": self.rho} if self.rho else {})}

    @staticmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        chance = _upset(parameters, n)
        return np.where(parameters[0] > 0.5, 1 - chance, chance)

    @classmethod
    def log_values(cls, parameters: Floats, n: Floats) -> Floats:
        chance = _upset(parameters, n)
        with np.errstate(divide="ignore"):
            return np.where(parameters[0] > 0.5, np.log1p(-chance), np.log(chance))

    @staticmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        p, rho = parameters
        k = (n + 1) / 2
        rise = log_pair_gain(1 - p, rho, k)
        return log_log1p(rise - np.log1p(-upset(1 - p, rho, k))) if relative else rise

    @staticmethod
    def peaks(parameters: Floats) -> Floats:
        p, rho = parameters
        return np.where((p > 0.5) & (p < 1) & (rho < 1), np.inf, 1.0)


def _upset(parameters: Floats, n: Floats) -> Floats:
    """Return the chance of the less likely verdict, on straight lines between whole sizes."""
    p, rho = parameters
    q = np.minimum(p, 1 - p)
    whole = np.maximum(np.floor(n), 1)
    chance = upset(q, rho, np.ceil(whole / 2))
    if (n > whole).any():
        chance += np.maximum(n - whole, 0) * (upset(q, rho, np.ceil((whole + 1) / 2)) - chance)
    return chance
