"""The posterior of a task whose team votes on the floor's colour."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from swarmsplit.curves import Curve, Jury
from swarmsplit.curves.curve import tabulate
from swarmsplit.learning.accuracy import CORRELATIONS, CROWDINGS, Accuracy, team_probit
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.majority import probit
from swarmsplit.learning.posterior import Observations, Posterior, spread_sizes
from swarmsplit.learning.teamwork import Teamwork, Timeouts, VotingRule
from swarmsplit.learning.vote_result import VoteResult

PLAIN = np.array(1.0)
"""The skill of a team that does no more than count its first opinions."""


@dataclass(frozen=True, eq=False)
class VotePosterior(Posterior):
    """A team is right if it finishes in time, and its robots' accuracy and teamwork suffice."""

    accuracy: Accuracy
    teamwork: Teamwork
    timeouts: Timeouts
    likeness: tuple[float, float, float]
    """The (z, crowding, ρ) that come closest to the prior's curve."""
    scale: tuple[float, float]
    """The offset and factor that turn that curve into chances."""

    of_chances = True
    least_exploring_share = 0.25

    @classmethod
    def prior(
        cls,
        curve: Curve,
        strength: float,
        *,
        largest: int,
        rule: VotingRule = VotingRule.CENTRALIZED,
        collides: bool = False,
    ) -> "VotePosterior":
        """Start from ``curve`` up to ``largest`` robots, worth ``strength`` first opinions."""
        sizes = spread_sizes(min(largest, curve.max_robots or largest), count=16)
        values = tabulate(curve, sizes)
        offset, factor = _scale(values)
        if isinstance(curve, Jury) and curve.k == 1:
            likeness = float(probit(np.array(curve.p))), 0.0, curve.rho
        else:
            likeness = _likeness(sizes, offset + factor * values)
        z, crowding, rho = likeness
        accuracy = Accuracy.prior(ndtr(z), crowding, rho, strength, 1.0 if collides else 0.01)
        parts = accuracy, Teamwork.prior(rule, strength), Timeouts.prior(strength)
        return cls(curve, strength, Observations(), *parts, likeness, (offset, factor))

    def aged(self, kept: float) -> "VotePosterior":
        return replace(
            self,
            observations=self.observations.aged(kept),
            accuracy=self.accuracy.aged(kept),
            teamwork=self.teamwork.aged(kept),
            timeouts=self.timeouts.aged(kept),
        )

    def updated(self, vote: VoteResult) -> "VotePosterior":
        """Return the posterior after one more vote."""
        accuracy, teamwork = self.accuracy.updated(vote), self.teamwork
        if vote.decision and vote.opinions > 1:
            teamwork = teamwork.updated(vote, *accuracy.typical(vote.size))
        return replace(
            self,
            observations=self.observations.updated(vote.size),
            accuracy=accuracy,
            teamwork=teamwork,
            timeouts=self.timeouts.updated(vote),
        )

    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        z, crowding, rho = self.accuracy.draw(uniforms[:, :4])
        team = team_probit(z, crowding, rho, sizes, self.teamwork.draw(uniforms[:, 4:7]))
        if not isinstance(self.curve, Jury) or self.curve.k != 1:
            z, crowding, rho = map(np.array, self.likeness)
            # Beyond three standard deviations a difference of probits is none of performance.
            believed = np.clip(probit(self.believed(sizes)), -3, 3)
            explained = np.clip(team_probit(z, crowding, rho, sizes, PLAIN), -3, 3)
            team += self.prior_share * (believed - explained)
        return ndtr(team) * self.timeouts.draw(uniforms[:, 7:10], sizes)

    @property
    def trial_size(self) -> float | None:
        # One round's samples show crowding, but only beside those of a team of another size.
        seen, usual = self.observations, self.observations.usual_size or 0
        alike = usual >= 8 and seen.smallest > 0.7 * usual
        return (
            usual / 2
            if alike and 3 <= seen.outcomes <= 10 and self.accuracy.sampling.votes
            else None
        )

    def believed(self, sizes: Floats) -> Floats:
        offset, factor = self.scale
        return np.clip(offset + factor * super().believed(sizes), 0, 1)


def _scale(values: Floats) -> tuple[float, float]:
    """Keep chances as they are. A speed-up tells only a shape, which is put between 0.6 and 0.9."""
    if values.max() <= 1.05:  # A curve that was fitted to chances may overshoot a little.
        return 0.0, 1.0
    factor = 0.3 / (np.ptp(values) or np.inf)
    return 0.6 - factor * values.min(), factor


def _likeness(sizes: Floats, chances: Floats) -> tuple[float, float, float]:
    """Return the (z, crowding, ρ) of the least squared distance from ``chances``."""
    best = int(chances.argmax())
    falls = best > 0 and chances[-1] < 0.99 * chances[best]
    # Far beyond its peak a USL curve falls below a coin's one half, which crowding cannot explain.
    near = sizes <= (3 * sizes[best] if falls else np.inf)
    probits = probit(np.linspace(0.01, 0.99, 99))
    axes = (
        probits,
        CROWDINGS[1:] if falls else np.zeros(1),
        np.append(0, [] if falls else CORRELATIONS),
    )
    z, crowding, rho, n = np.ix_(*axes, sizes[near])
    misfit = ((ndtr(team_probit(z, crowding, rho, n, PLAIN)) - chances[near]) ** 2).sum(axis=-1)
    i, j, k = np.unravel_index(misfit.argmin(), misfit.shape)
    return float(axes[0][i]), float(axes[1][j]), float(axes[2][k])
