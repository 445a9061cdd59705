"""What a team makes of its first opinions.

Let M be the margin of the first opinions in standard deviations, and m its mean on this round's
floor. The team decides by the sign of

    fidelity · M + insight · m + √(1 − fidelity²) · noise.

A plain count has fidelity 1 and insight 0. Gossip loses fidelity, and looking again brings
insight. The team then does as well as a jury (fidelity + insight)² times its size. The likelihood
is that of the decision given the first opinions, so that no evidence is counted twice.
"""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.special import expit, ndtr

from swarmsplit.fitting.posterior.grid import Axis, Floats, Grid
from swarmsplit.fitting.posterior.posterior import trust
from swarmsplit.fitting.posterior.vote import Vote

FIDELITIES = np.array([0.05, 0.2, 0.35, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.95, 0.98])
INSIGHTS = np.array([0.05, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8, 1.0, 1.25, 1.6, 2.0])
LAPSE = 0.002
"""The chance of a decision that owes nothing to the rule, as when members are lost on the way."""


class Habit(Enum):
    """How a team is expected to decide: the prior odds of fidelity 1, and of insight 0."""

    COUNTS = (200.0, 200.0)
    GOSSIPS = (0.3, 20.0)
    LOOKS_AGAIN = (0.3, 0.2)


@dataclass(frozen=True, eq=False)
class Teamwork:
    """The posterior of (fidelity, insight)."""

    grid: Grid

    @classmethod
    def prior(cls, habit: Habit, strength: float) -> "Teamwork":
        """Expect ``habit``; the stronger the prior, the likelier a plain count."""
        faithful, blind = (odds * trust(strength) for odds in habit.value)
        fidelity = Axis.of(FIDELITIES, FIDELITIES).favouring(1.0, faithful)
        return cls(Grid.of(fidelity, Axis.of(INSIGHTS, -INSIGHTS).favouring(0.0, blind)))

    def aged(self, kept: float) -> "Teamwork":
        """Let the evidence fade."""
        return Teamwork(self.grid.aged(kept))

    def updated(self, vote: Vote, p: float, rho: float) -> "Teamwork":
        """Take in a decision by robots of accuracy ``p`` and correlation ``rho``."""
        fidelity, insight = self.grid.values
        # Signs are taken from the decision, so the question is how likely a positive sum was.
        margin = vote.decision * vote.margin / np.sqrt(vote.opinions)
        mean, variance = (2 * p - 1) * np.sqrt(vote.opinions), (vote.opinions - 1) * rho
        learned = variance / (1 + variance)
        spread = np.sqrt(1 - fidelity**2 + insight**2 * learned + 1e-9)
        if_right, if_wrong = (
            ndtr((fidelity * margin + insight * (m + learned * (margin - m))) / spread)
            for m in (mean, -mean)
        )
        if vote.truth:
            right = float(vote.decision == vote.truth)
        else:
            right = expit(2 * mean * margin / (1 + variance))
        chance = right * if_right + (1 - right) * if_wrong
        return Teamwork(self.grid.updated(np.log(LAPSE / 2 + (1 - LAPSE) * chance)))

    def draw(self, uniforms: Floats) -> Floats:
        """Return a column of how many jurors a teammate is worth, from three uniforms a row."""
        fidelity, insight = self.grid.draw(uniforms)
        return (fidelity + insight) ** 2
