"""How often a team runs out of time: it finishes with probability exp(−hazard · (n/16)^growth)."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.fitting.posterior.grid import Axis, Floats, Grid
from swarmsplit.fitting.posterior.vote import Vote

HAZARDS = np.geomspace(1e-4, 100, 61)
GROWTHS = np.array([0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0])


@dataclass(frozen=True, eq=False)
class Timeouts:
    """The posterior of (hazard, growth)."""

    grid: Grid

    @classmethod
    def prior(cls, strength: float) -> "Timeouts":
        """Expect no time-out, until one is seen."""
        hazard = Axis.of(HAZARDS).favouring(0.0, 100 * (1 + strength) / 11)
        return cls(Grid((hazard, Axis.of(GROWTHS).favouring(0.0, 0.5))))

    def aged(self, kept: float) -> "Timeouts":
        """Let the evidence fade."""
        return Timeouts(self.grid.aged(kept))

    def updated(self, vote: Vote) -> "Timeouts":
        """Take in whether the team finished."""
        hazard, growth = np.ix_(*(axis.values for axis in self.grid.axes))
        risk = hazard * (vote.size / 16) ** growth
        # "Never" is given a small chance, so that one time-out can be forgotten.
        evidence = np.log(1e-9 - np.expm1(-risk)) if vote.timed_out else -risk
        return Timeouts(self.grid.updated(evidence))

    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        """Return rows of the chance of finishing at each size, from three uniforms a row."""
        hazard, growth = self.grid.draw(uniforms)
        return np.exp(-hazard * np.exp(growth * np.log(sizes / 16)))
