"""The results of many trials, as whole numbers that add up exactly in any order."""

import math
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.curves.wilson import wilson
from swarmsplit.swarm.opinion import NONE, Opinion


class Batch(NamedTuple):
    """Trials of one team size: a row for each trial, and a column for each robot."""

    decisions: NDArray[np.int64]
    steps: NDArray[np.int64]
    first_opinions: NDArray[np.int64]
    samples: NDArray[np.int64]

    @classmethod
    def blank(cls, trials: int, robots: int) -> "Batch":
        """Return a batch for an engine to fill in."""
        return cls(*np.zeros((2, trials), np.int64), *np.zeros((2, trials, robots), np.int64))


@dataclass(frozen=True)
class Tally:
    """Totals over the trials of one team size. A time-out counts as a wrong decision."""

    robots: int
    trials: int = 0
    correct: int = 0
    timeouts: int = 0
    steps: int = 0
    """Over all trials."""
    agreed_steps: int = 0
    """Over the trials that ended in consensus."""
    agreed_steps_squared: int = 0
    opinions: int = 0
    """First opinions formed: one a robot, unless the time-out came first."""
    correct_opinions: int = 0
    samples: int = 0

    @classmethod
    def of(cls, batch: Batch, truth: Opinion) -> "Tally":
        """Add up a batch."""
        agreed = batch.steps[batch.decisions != NONE].tolist()
        return cls(
            robots=batch.samples.shape[1],
            trials=len(batch.steps),
            correct=int((batch.decisions == int(truth)).sum()),
            timeouts=len(batch.steps) - len(agreed),
            steps=int(batch.steps.sum()),
            agreed_steps=sum(agreed),
            agreed_steps_squared=sum(steps * steps for steps in agreed),
            opinions=int((batch.first_opinions != NONE).sum()),
            correct_opinions=int((batch.first_opinions == int(truth)).sum()),
            samples=int(batch.samples.sum()),
        )

    def __add__(self, other: "Tally") -> "Tally":
        totals = zip(astuple(self)[1:], astuple(other)[1:], strict=True)
        return Tally(self.robots, *(mine + theirs for mine, theirs in totals))

    @property
    def accuracy(self) -> float:
        """The share of trials in which the team agreed on the true colour."""
        return ratio(self.correct, self.trials)

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % confidence interval for the accuracy."""
        return wilson(self.correct, self.trials) if self.trials else (0.0, 1.0)

    @property
    def individual_accuracy(self) -> float:
        """The share of first opinions that were right: the p of Condorcet's jury."""
        return ratio(self.correct_opinions, self.opinions)

    @property
    def samples_per_robot(self) -> float:
        """The mean number of samples behind a first opinion."""
        return ratio(self.samples, self.opinions)

    @property
    def mean_steps(self) -> float:
        """The mean time to consensus, where there was one."""
        return ratio(self.agreed_steps, self.trials - self.timeouts)

    @property
    def sd_steps(self) -> float:
        """The standard deviation of the time to consensus."""
        agreed = self.trials - self.timeouts
        scatter = agreed * self.agreed_steps_squared - self.agreed_steps**2
        return math.sqrt(ratio(scatter, agreed * (agreed - 1)))


def ratio(part: int, whole: int) -> float:
    """Return ``part / whole``, or NaN if there is nothing to divide by."""
    return part / whole if whole else math.nan
