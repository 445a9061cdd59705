"""How often a robot's first opinion is right.

A robot in a team of n is right with probability Φ(z · probit_share(crowding, n)). Two teammates'
opinions have correlation ρ: the number who are right is beta-binomial. Crowding matters because
robots that get in each other's way see less of the floor.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import betaln, gammaln, log_ndtr, ndtr

from swarmsplit.learning.grid import Floats, Grid, GridAxis
from swarmsplit.learning.majority import amplification, teammates
from swarmsplit.learning.posterior import trust
from swarmsplit.learning.vote_result import VoteResult

PROBITS = 0.3 * np.sinh(np.arange(-60.5, 71) * 0.045)
"""p from 0.01 to 0.9998, in steps of 0.005 near one half, where a small change matters most."""
CORRELATIONS = np.array([0.004, 0.015, 0.035, 0.065, 0.11, 0.19, 0.33, 0.6])
BELOW_HALF = 0.05
"""The share of its prior weight that p < ½ keeps, unless the mission itself says p < ½."""
CROWDINGS = np.append(0, 1 / np.geomspace(160, 4, 9))
"""None, or one over the team size at which a majority of independent robots does best."""
SAMPLE_POWER = 0.75
"""A robot's probit grows with this power of its floor samples (measured in simulation)."""
SCATTER = 0.35
"""The standard deviation of the logarithm of one robot's samples, before any are seen."""
DOUBT = np.where(CROWDINGS > 0, 1e-3, 1e-7)
"""The least likelihood that samples leave to each crowding, so that opinions can overrule them."""


def probit_share(crowding: Floats, sizes: Floats | int) -> Floats:
    """Return the share of a lone robot's probit that is left to a robot in a team."""
    return np.exp(-np.minimum(_loss(crowding, sizes), 30))


def _loss(crowding: Floats, sizes: Floats | int) -> Floats:
    # This shape follows simulated arenas, and makes √n · probit_share peak where the load is 1.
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

    def updated(self, vote: VoteResult) -> "Sampling":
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


def team_probit(z: Floats, crowding: Floats, rho: Floats, sizes: Floats, skill: Floats) -> Floats:
    """Return the probit of a team's accuracy, if each teammate counts as ``skill`` jurors."""
    crowded = z * probit_share(crowding, sizes)
    return crowded * amplification(crowded, rho, skill * teammates(sizes))


@dataclass(frozen=True, eq=False)
class Accuracy:
    """The posterior of (z, crowding, ρ)."""

    grid: Grid
    sampling: Sampling = field(default_factory=Sampling)
    graded: float = 0.0
    """The votes whose true colour was known, less those whose colour was not."""

    @classmethod
    def prior(
        cls, p: float, crowding: float, rho: float, strength: float, crowding_odds: float
    ) -> "Accuracy":
        """Believe in these values as if ``strength`` first opinions had shown them."""
        z, odds = PROBITS, trust(strength)
        # Jeffreys' Beta(½, ½) and the imagined opinions; the last terms are the cells' widths in p.
        right, wrong = strength * p - 0.5, strength * (1 - p) - 0.5
        beta = right * log_ndtr(z) + wrong * log_ndtr(-z) - z * z / 2 + np.log(np.gradient(z))
        if p >= 0.5:
            beta += np.where(z < 0, np.log(BELOW_HALF), 0)
        if crowding:
            near = -odds * np.log(CROWDINGS[1:] / crowding) ** 2
            crowdings = GridAxis.of(CROWDINGS[1:], near).favouring(0.0, 0.1 / odds)
        else:
            crowdings = GridAxis.of(CROWDINGS[1:]).favouring(0.0, odds / crowding_odds)
        # The imagined opinions make strength / 2 pairs, which tell ρ with variance 2 / strength.
        rhos = GridAxis.of(CORRELATIONS, -strength / 4 * (CORRELATIONS - rho) ** 2)
        return cls(Grid.of(GridAxis.of(z, beta), crowdings, rhos.favouring(rho, 2 * odds)))

    def aged(self, kept: float) -> "Accuracy":
        """Let the evidence fade."""
        return Accuracy(self.grid.aged(kept), self.sampling.aged(kept), kept * self.graded)

    def updated(self, vote: VoteResult) -> "Accuracy":
        """Take in the first opinions, or the decision where the team told no more than that."""
        if vote.opinions:
            evidence = self._of_opinions(vote)
        elif vote.decision and vote.truth:
            z, crowding, rho = self.grid.values
            team = team_probit(z, crowding, rho, np.array(vote.size), np.array(1.0))
            evidence = log_ndtr(vote.decision * vote.truth * team)
        else:
            return self
        graded = self.graded + (1 if vote.truth else -1)
        return Accuracy(self.grid.updated(evidence), self.sampling.updated(vote), graded)

    def draw(self, uniforms: Floats) -> list[Floats]:
        """Return columns of z, crowding and ρ, from four uniforms a row."""
        return self._believed.draw(uniforms)

    def typical(self, size: int) -> tuple[float, float]:
        """Return the posterior means of a robot's accuracy in a team of ``size``, and of ρ."""
        rho = self.grid.axes[2].values
        cells = self._believed.probabilities.reshape(-1, rho.size)
        accuracy = ndtr(np.outer(PROBITS, probit_share(CROWDINGS, size))).ravel()
        return float((accuracy @ cells).sum()), float((cells @ rho).sum())

    @cached_property
    def _believed(self) -> Grid:
        # Agreement cannot tell p from 1 − p: robots are then taken to be better than chance.
        ruled_out = np.where((PROBITS < 0) & (self.graded < 0), -np.inf, 0.0)
        return self.grid.updated(np.add.outer(ruled_out, self.sampling.log_likelihood())[..., None])

    def _of_opinions(self, vote: VoteResult) -> Floats:
        rho = self.grid.axes[2].values
        right = (vote.opinions + vote.margin * (vote.truth or 1)) // 2
        wrong = vote.opinions - right
        p, spread = ndtr(PROBITS)[:, None], 1 / np.clip(rho, 1e-7, 1 - 1e-7) - 1
        a, b = p * spread, (1 - p) * spread
        table = gammaln(a + right) + gammaln(b + wrong)
        if not vote.truth:
            table = np.logaddexp(table, gammaln(a + wrong) + gammaln(b + right))
        table -= gammaln(spread + vote.opinions) + betaln(a, b)
        # Crowding only moves z, so its cells are read off this table: a tenth of the work.
        crowded = np.outer(PROBITS, probit_share(CROWDINGS, vote.size))
        place = np.interp(crowded, PROBITS, np.arange(PROBITS.size))
        row = np.minimum(place.astype(int), PROBITS.size - 2)
        slopes = np.diff(table, axis=0).take(row, axis=0)
        return table.take(row, axis=0) + (place - row)[..., None] * slopes
