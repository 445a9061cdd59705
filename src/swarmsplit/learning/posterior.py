"""The contract that the posteriors of votes and of reports both keep."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from swarmsplit.curves import USL, Curve
from swarmsplit.curves.curve import tabulate
from swarmsplit.learning.grid import Floats

UNIFORMS = 18
"""How many numbers between 0 and 1 pick one curve from any posterior."""


@dataclass(frozen=True)
class Observations:
    """How much a posterior has seen, and at what team sizes."""

    outcomes: int = 0
    weight: float = 0.0
    """What the outcomes still count for, now that the older ones have faded."""
    log_sizes: float = 0.0
    smallest: float = math.inf
    largest: int = 1
    latest: int = 1

    def aged(self, kept: float) -> "Observations":
        """Let each outcome so far count ``kept`` times as much."""
        return replace(self, weight=kept * self.weight, log_sizes=kept * self.log_sizes)

    def updated(self, size: int) -> "Observations":
        """Count one more outcome."""
        return Observations(
            outcomes=self.outcomes + 1,
            weight=self.weight + 1,
            log_sizes=self.log_sizes + math.log(size),
            smallest=min(self.smallest, size),
            largest=max(self.largest, size),
            latest=size,
        )

    @property
    def usual_size(self) -> float | None:
        """The geometric mean of the teams' sizes."""
        return math.exp(self.log_sizes / self.weight) if self.weight > 1e-6 else None


@dataclass(frozen=True, eq=False)
class Posterior(ABC):
    """A probability distribution over one task's curve."""

    curve: Curve
    """The curve that was believed before any outcome."""
    strength: float
    """How many observations that curve is worth."""
    observations: Observations

    of_chances: ClassVar[bool]
    """Whether performance is the chance of being right."""
    least_exploring_share: ClassVar[float]

    @abstractmethod
    def aged(self, kept: float) -> "Posterior":
        """Return the posterior in which each outcome so far counts ``kept`` times as much."""

    @abstractmethod
    def updated(self, seen: Any) -> "Posterior":
        """Return the posterior after one more outcome, of the kind that the subclass takes."""

    @abstractmethod
    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        """Return a curve's performance at ``sizes`` for each row of ``UNIFORMS`` uniforms."""

    def believed(self, sizes: Floats) -> Floats:
        """Return the performance that the prior's curve stands for, level beyond its limit."""
        return tabulate(self.curve, np.minimum(sizes, self.curve.max_robots or np.inf))

    @property
    def tabulated(self) -> bool:
        """Whether the prior's curve ends like a table, so that estimates must end there too."""
        return self.curve.max_robots is not None and not isinstance(self.curve, USL)

    @property
    def exploring_share(self) -> float:
        """The share of rounds to plan with a curve drawn at random.

        A large team teaches much whatever it was chosen for, and a lone robot almost nothing.
        """
        return max(self.least_exploring_share, 1 / self.observations.latest)

    @property
    def trial_size(self) -> float | None:
        """A smaller team that would teach more than a curve drawn at random, if there is one."""
        return None

    @property
    def prior_share(self) -> float:
        """The weight that is left to details of the prior's curve which no model here explains."""
        total = self.strength + self.observations.weight
        return self.strength / total if total else 1.0


def trust(strength: float) -> float:
    """Return the factor by which a prior's strength raises its odds: 1 at a strength of 10."""
    return (1 + strength) / 11


def spread_sizes(last: int, count: int = 32) -> Floats:
    """Return at most ``count`` team sizes from 1 to ``last``: each at first, then ever sparser."""
    if last <= count:
        return np.arange(1.0, last + 1)
    steps = np.arange(count)
    return np.unique(np.maximum(np.rint(float(last) ** (steps / (count - 1))), steps // 2 + 1))
