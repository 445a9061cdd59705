"""The results of many trials, as whole numbers that add up exactly in any order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.curves.wilson import wilson
from swarmsplit.tasks.tally import Tally, ratio, shown
from swarmsplit.tasks.vote.opinion import NONE, Opinion
from swarmsplit.tasks.vote.trial import VoteTrial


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

    def trial(self, row: int, truth: Opinion) -> VoteTrial:
        return VoteTrial(
            decision=Opinion(self.decisions[row]),
            truth=truth,
            steps=int(self.steps[row]),
            timed_out=not self.decisions[row],
            first_opinions=tuple(map(Opinion, self.first_opinions[row].tolist())),
            samples=tuple(self.samples[row].tolist()),
        )

    def rows(self, truth: Opinion) -> Iterator[dict[str, float]]:
        """Yield each trial's figures."""
        columns = {
            "correct": self.decisions == int(truth),
            "timed_out": self.decisions == NONE,
            "steps": self.steps,
            "correct_first_opinions": (self.first_opinions == int(truth)).sum(axis=1),
            "samples": self.samples.sum(axis=1),
        }
        for row in np.column_stack(list(columns.values())).tolist():
            yield dict(zip(columns, row, strict=True))


@dataclass(frozen=True)
class VoteTally(Tally):
    """Totals over the trials of one team size. A time-out counts as a wrong decision."""

    correct: int = 0
    agreed_steps: int = 0
    """Over the trials that ended in consensus."""
    agreed_steps_squared: int = 0
    opinions: int = 0
    """First opinions formed: one a robot, unless the time-out came first."""
    correct_opinions: int = 0
    samples: int = 0

    @classmethod
    def of(cls, batch: Batch, truth: Opinion) -> "VoteTally":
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

    @property
    def accuracy(self) -> float:
        """The share of trials in which the team agreed on the true colour."""
        return ratio(self.correct, self.trials)

    @property
    def performance(self) -> float:
        return self.accuracy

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

    def row(self) -> dict[str, float]:
        counts = {key: getattr(self, key) for key in ("trials", "correct", "timeouts", "accuracy")}
        bounds = dict(zip(("accuracy_low", "accuracy_high"), self.interval, strict=True))
        means = "mean_steps", "sd_steps", "individual_accuracy", "samples_per_robot"
        return counts | bounds | {key: getattr(self, key) for key in means}

    def cells(self) -> dict[str, str]:
        return {
            "accuracy": f"{self.accuracy:.3f}",
            "95% interval": "{:.3f} to {:.3f}".format(*self.interval),
            "mean steps": shown(self.mean_steps, ",.0f"),
            "time-outs": f"{self.timeouts:,}",
            "samples": shown(self.samples_per_robot, ".1f"),
        }

    def is_sound(self) -> bool:
        is_whole = all(type(total) is int for total in vars(self).values())
        return is_whole and super().is_sound() and self.correct + self.timeouts <= self.trials


def individual_accuracy(tallies: Sequence[VoteTally]) -> float:
    """Return the share of all first opinions that were right."""
    return ratio(sum(t.correct_opinions for t in tallies), sum(t.opinions for t in tallies))
