"""Robots that get in each other's way see less of the floor, and are right less often."""

from dataclasses import dataclass, field

import numpy as np

from swarmsplit.fitting.posterior.grid import Floats
from swarmsplit.fitting.posterior.vote import Vote

CROWDINGS = np.append(0, 1 / np.geomspace(160, 4, 9))
"""None, or one over the team size at which a majority of independent robots does best."""
SAMPLE_POWER = 0.75
"""A robot's probit grows with this power of its floor samples (measured in simulation)."""
SCATTER = 0.35
"""The standard deviation of the logarithm of one robot's samples, before any are seen."""
DOUBT = np.where(CROWDINGS > 0, 1e-3, 1e-7)
"""The least likelihood that samples leave to each crowding, so that opinions can overrule them."""


def clarity(crowding: Floats, sizes: Floats | int) -> Floats:
    """Return the share of a lone robot's probit that is left to a robot in a team."""
    return np.exp(-np.minimum(_loss(crowding, sizes), 30))


def _loss(crowding: Floats, sizes: Floats | int) -> Floats:
    # This shape follows simulated arenas, and makes √n · clarity peak where the load is 1.
    load = crowding * (sizes - 1)
    return load * (2 + load) / 8


@dataclass(frozen=True, eq=False)
class Sampling:
    """How the floor samples behind a first opinion fall with team size.

    They show crowding much sooner than opinions do, and need no ground truth. For each crowding,
    x is the logarithm of the samples that a lone robot would then have had: with the true
    crowding, x is the same at all sizes.
    """

    votes: float = 0.0
    sums: Floats = field(default_factory=lambda: np.zeros((3, CROWDINGS.size)))
    """The weighted sums of 1, x and x²."""

    def aged(self, kept: float) -> "Sampling":
        """Let the evidence fade."""
        return Sampling(kept * self.votes, kept * self.sums)

    def updated(self, vote: Vote) -> "Sampling":
        """Take in a team's samples, if it told them."""
        if vote.samples <= 0:
            return self
        x = np.log1p(vote.samples) + _loss(CROWDINGS, vote.size) / SAMPLE_POWER
        weight = 1 / (1 / vote.opinions + 1 / 20)  # No team's mean is surer than the shape is.
        return Sampling(self.votes + 1, self.sums + weight * x ** np.arange(3)[:, None])

    def log_likelihood(self) -> Floats:
        """Return the evidence for each of ``CROWDINGS``, for any mean and variance of x."""
        if self.votes <= 1:
            return np.zeros(CROWDINGS.size)
        count, total, squares = self.sums
        scatter = np.maximum(squares - total**2 / count, 0)
        log = -(self.votes + 3) / 2 * np.log(4 * SCATTER**2 + scatter)
        fit = np.exp(log - log.max())
        # Samples and accuracy are only roughly tied, so a crowding shares with its neighbours.
        fit[2:] = np.maximum(fit[2:], 0.3 * fit[1:-1])
        fit[1:-1] = np.maximum(fit[1:-1], 0.3 * fit[2:])
        return np.log(fit + DOUBT)
