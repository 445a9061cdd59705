"""Saturating scaling: Condorcet's jury theorem, with or without correlated votes."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.curves.curve import CurveError, Floats, finite, fraction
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
    k: float = 1.0
    """The performance of a team that is always right: C(n) is k times the chance."""

    family = "jury"
    required = ("p",)
    optional = ("rho", "k")
    stride = 2

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", fraction("p", self.p, "a probability"))
        object.__setattr__(self, "rho", fraction("rho", self.rho, "a correlation of votes"))
        object.__setattr__(self, "k", finite("k", self.k))
        if self.k <= 0:
            raise CurveError("k", f"is {self.k:g}; the performance of a right verdict is above 0")

    def __repr__(self) -> str:
        scale = "" if self.k == 1 else f", k={self.k}"
        return f"{type(self).__name__}(p={self.p}, rho={self.rho}{scale})"

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.p, self.rho, self.k)

    @staticmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        chance = _upset(parameters, n)
        return parameters[2] * np.where(parameters[0] > 0.5, 1 - chance, chance)

    @classmethod
    def log_values(cls, parameters: Floats, n: Floats) -> Floats:
        chance = _upset(parameters, n)
        with np.errstate(divide="ignore"):
            right = np.where(parameters[0] > 0.5, np.log1p(-chance), np.log(chance))
        return np.log(parameters[2]) + right

    @staticmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        p, rho, scale = parameters
        k = (n + 1) / 2
        rise = log_pair_gain(1 - p, rho, k)
        return (
            log_log1p(rise - np.log1p(-upset(1 - p, rho, k))) if relative else rise + np.log(scale)
        )

    @staticmethod
    def peaks(parameters: Floats) -> Floats:
        p, rho, _ = parameters
        return np.where((p > 0.5) & (p < 1) & (rho < 1), np.inf, 1.0)


def _upset(parameters: Floats, n: Floats) -> Floats:
    """Return the chance of the less likely verdict, on straight lines between whole sizes."""
    p, rho, _ = parameters
    q = np.minimum(p, 1 - p)
    whole = np.maximum(np.floor(n), 1)
    chance = upset(q, rho, np.ceil(whole / 2))
    if (n > whole).any():
        chance += np.maximum(n - whole, 0) * (upset(q, rho, np.ceil((whole + 1) / 2)) - chance)
    return chance
