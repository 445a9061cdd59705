"""What a team makes of its first opinions: whether it decides in time, and how well."""

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.special import expit, ndtr

from swarmsplit.learning.grid import Floats, Grid, GridAxis
from swarmsplit.learning.posterior import trust
from swarmsplit.learning.vote_result import VoteResult

FIDELITIES = np.array([0.05, 0.2, 0.35, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.95, 0.98])
INSIGHTS = np.array([0.05, 0.15, 0.25, 0.35, 0.5, 0.65, 0.8, 1.0, 1.25, 1.6, 2.0])
LAPSE = 0.002
"""The chance of a decision that owes nothing to the rule, as when members are lost on the way."""
HAZARDS = np.geomspace(1e-4, 100, 49)
GROWTHS = np.array([-3, -2, -1, -0.3, 0.3, 1, 1.5, 2, 3, 4, 6])
"""Below 0, small teams are the slow ones: their robots seldom meet."""


class VotingRule(Enum):
    """How a team is expected to decide: the prior odds of fidelity 1, and of insight 0."""

    CENTRALIZED = (200.0, 200.0)
    DECENTRALIZED = (0.3, 20.0)
    ITERATIVE = (0.3, 0.2)


@dataclass(frozen=True, eq=False)
class Teamwork:
    """The posterior of (fidelity, insight)."""

    grid: Grid

    @classmethod
    def prior(cls, rule: VotingRule, strength: float) -> "Teamwork":
        """Expect ``rule``; the stronger the prior, the likelier a plain count."""
        faithful, blind = (odds * trust(strength) for odds in rule.value)
        fidelity = GridAxis.of(FIDELITIES, FIDELITIES).favouring(1.0, faithful)
        return cls(Grid.of(fidelity, GridAxis.of(INSIGHTS, -INSIGHTS).favouring(0.0, blind)))

    def aged(self, kept: float) -> "Teamwork":
        """Let the evidence fade."""
        return Teamwork(self.grid.aged(kept))

    def updated(self, vote: VoteResult, p: float, rho: float) -> "Teamwork":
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


@dataclass(frozen=True, eq=False)
class Timeouts:
    """The posterior of (hazard, growth)."""

    grid: Grid

    @classmethod
    def prior(cls, strength: float) -> "Timeouts":
        """Expect no time-out, until one is seen."""
        hazard = GridAxis.of(HAZARDS).favouring(0.0, 100 * trust(strength))
        return cls(Grid.of(hazard, GridAxis.of(GROWTHS).favouring(0.0, 0.5)))

    def aged(self, kept: float) -> "Timeouts":
        """Let the evidence fade."""
        return Timeouts(self.grid.aged(kept))

    def updated(self, vote: VoteResult) -> "Timeouts":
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
