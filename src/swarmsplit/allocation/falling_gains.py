"""Tasks whose gains fall. Each is a sequence of steps that add one or two robots."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from swarmsplit.curves.curve import Floats, Ints

TIE = 1e-14
"""Gains that differ by less than this share are equal: the rest is the rounding of their inputs."""
_FEW = 2048  # This many rates are computed at once sooner than a few of them again and again.


@dataclass(frozen=True, eq=False)
class SequenceGroup:
    """Sequences whose rates one function computes."""

    tasks: Ints
    stride: int
    """The robots in a step."""
    steps: Ints
    log_gains: Callable[[Ints, Ints], Floats]
    """The logarithm of the weighted gain, from a sequence's place in the group and its step."""


class GainSequences:
    """All sequences of a problem. A step's *rate* is the logarithm of its gain per robot.

    Steps are counted from 0, and no rate exceeds the one before it.
    """

    def __init__(self, groups: Sequence[SequenceGroup], cost: float) -> None:
        self._groups = [group for group in groups if len(group.tasks)]
        counts = [len(group.tasks) for group in self._groups]
        self._starts = np.cumsum([0, *counts])
        none = np.zeros(0, dtype=np.int64)
        self.tasks = np.concatenate([none, *(group.tasks for group in self._groups)])
        self.steps = np.concatenate([none, *(group.steps for group in self._groups)])
        self.strides = np.array([group.stride for group in self._groups], np.int64).repeat(counts)
        self.cost = cost
        self.floor = np.log(cost) + slack(np.log(cost)) if cost else -np.inf
        """A step is worth its robots if its rate is above this."""
        self._firsts = np.cumsum(self.steps) - self.steps
        self._known = self._compute(*spread(self.steps)) if self.steps.sum() <= _FEW else None

    def rates(self, sequence: Ints, step: Ints) -> Floats:
        """Return the rates of these steps. ``sequence`` must be sorted."""
        if self._known is None:
            return self._compute(sequence, step)
        return self._known[self._firsts[sequence] + step]

    def _compute(self, sequence: Ints, step: Ints) -> Floats:
        rates = np.empty(len(sequence))
        cuts = np.searchsorted(sequence, self._starts).tolist()
        for group, start, first, last in zip(
            self._groups, self._starts, cuts, cuts[1:], strict=False
        ):
            if first < last:
                gains = group.log_gains(sequence[first:last] - start, step[first:last])
                rates[first:last] = gains - np.log(group.stride)
        return rates

    def ranking(self, sequence: Ints, rates: Floats) -> Ints:
        """Return the order of these steps: the best first, and of equals the earlier task."""
        order = np.argsort(-rates)
        ranked = rates[order]
        apart = ranked[:-1] - ranked[1:] > slack(ranked[1:])
        if apart.all():
            return order
        tier = np.concatenate([[0], np.cumsum(apart)])
        return order[np.argsort(tier * (self.tasks.max() + 1) + self.tasks[sequence[order]])]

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
