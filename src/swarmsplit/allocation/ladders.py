"""Tasks whose gains fall, seen as ladders: each step adds one or two robots, and gains less."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from swarmsplit.allocation.problem import Ints
from swarmsplit.curves.curve import Floats

TIE = 1e-14
"""Gains that differ by less than this share are equal: the rest is the rounding of their inputs."""
_FEW = 2048  # This many rates are computed at once sooner than a few of them again and again.


@dataclass(frozen=True, eq=False)
class Batch:
    """Ladders whose rates one function computes."""

    tasks: Ints
    stride: int
    """The robots in a step."""
    steps: Ints
    log_gains: Callable[[Ints, Ints], Floats]
    """The logarithm of the weighted gain, from a ladder's place in the batch and its step."""


class Ladders:
    """All ladders of a problem. A step's *rate* is the logarithm of its gain per robot.

    Steps are counted from 0, and no rate exceeds the one before it.
    """

    def __init__(self, batches: Sequence[Batch], cost: float) -> None:
        self._batches = [batch for batch in batches if len(batch.tasks)]
        counts = [len(batch.tasks) for batch in self._batches]
        self._starts = np.cumsum([0, *counts])
        none = np.zeros(0, dtype=np.int64)
        self.tasks = np.concatenate([none, *(batch.tasks for batch in self._batches)])
        self.steps = np.concatenate([none, *(batch.steps for batch in self._batches)])
        self.strides = np.array([batch.stride for batch in self._batches], np.int64).repeat(counts)
        self.cost = cost
        self.floor = np.log(cost) + slack(np.log(cost)) if cost else -np.inf
        """A step is worth its robots if its rate is above this."""
        self._firsts = np.cumsum(self.steps) - self.steps
        self._known = self._compute(*spread(self.steps)) if self.steps.sum() <= _FEW else None

    def rates(self, ladder: Ints, step: Ints) -> Floats:
        """Return the rates of these steps. ``ladder`` must be sorted."""
        if self._known is None:
            return self._compute(ladder, step)
        return self._known[self._firsts[ladder] + step]

    def _compute(self, ladder: Ints, step: Ints) -> Floats:
        rates = np.empty(len(ladder))
        cuts = np.searchsorted(ladder, self._starts).tolist()
        for batch, start, first, last in zip(
            self._batches, self._starts, cuts, cuts[1:], strict=False
        ):
            if first < last:
                gains = batch.log_gains(ladder[first:last] - start, step[first:last])
                rates[first:last] = gains - np.log(batch.stride)
        return rates

    def ranking(self, ladder: Ints, rates: Floats) -> Ints:
        """Return the order of these steps: the best first, and of equals the earlier task."""
        order = np.argsort(-rates)
        ranked = rates[order]
        apart = ranked[:-1] - ranked[1:] > slack(ranked[1:])
        if apart.all():
            return order
        tier = np.concatenate([[0], np.cumsum(apart)])
        return order[np.argsort(tier * (self.tasks.max() + 1) + self.tasks[ladder[order]])]

    def robots(self, taken: Ints, tasks: int) -> Ints:
        """Return the robots that these numbers of steps add to each of the problem's tasks."""
        return np.bincount(self.tasks, taken * self.strides, tasks).astype(np.int64)


def slack(rate: Any) -> Any:
    """Return by how much another rate can differ from this one and still be equal to it."""
    return TIE + 1e-15 * abs(rate)


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Return (i, j) for every i, and every j below ``counts[i]``."""
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
