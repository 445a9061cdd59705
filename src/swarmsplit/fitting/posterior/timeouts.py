"""How often a team runs out of time: it finishes with probability exp(−hazard · (n/16)^growth)."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.fitting.posterior.grid import Axis, Floats, Grid
from swarmsplit.fitting.posterior.posterior import trust
from swarmsplit.fitting.posterior.vote import Vote

HAZARDS = np.geomspace(1e-4, 100, 49)
GROWTHS = np.array([-3, -2, -1, -0.3, 0.3, 1, 1.5, 2, 3, 4, 6])
"""Below 0, small teams are the slow ones: their robots seldom meet."""


@dataclass(frozen=True, eq=False)
class Timeouts:
    """The posterior of (hazard, growth)."""

    grid: Grid

    @classmethod
    def prior(cls, strength: float) -> "Timeouts":
        """Expect no time-out, until one is seen."""
        hazard = Axis.of(HAZARDS).favouring(0.0, 100 * trust(strength))
        return cls(Grid.of(hazard, Axis.of(GROWTHS).favouring(0.0, 0.5)))

    def aged(self, kept: float) -> "Timeouts":
        """Let the evidence fade."""
        return Timeouts(self.grid.aged(kept))

    def updated(self, vote: Vote) -> "Timeouts":
        """Take in whether the team finished."""
        hazard, growth = self.grid.values
        risk = _risk(hazard, growth, np.array(vote.size))
        # "Never" is given a small chance, so that one time-out can be forgotten.
        evidence = np.log(1e-9 - np.expm1(-risk)) if vote.timed_out else -risk
        return Timeouts(self.grid.updated(evidence))

    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        """Return rows of the chance of finishing at each size, from three uniforms a row."""
        hazard, growth = self.grid.draw(uniforms)
        chances, some = np.ones((len(uniforms), len(sizes))), hazard[:, 0] > 0
        chances[some] = np.exp(-_risk(hazard[some], growth[some], sizes))
        return chances


def _risk(hazard: Floats, growth: Floats, sizes: Floats) -> Floats:
    # A lone robot has nobody to wait for.
    return np.where((sizes == 1) & (growth < 0), 0.0, hazard * (sizes / 16) ** growth)
