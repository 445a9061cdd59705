"""One queue under steady random arrivals.

With k jobs present, a team of n finishes them at the rate C(min(k, n)), times its mean skill.
"""

from typing import NamedTuple

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Floats, Ints

_CHUNK = 1 << 20  # Numbers at a time, to bound the memory.


class Service(NamedTuple):
    """What some teams make of their tasks' arrivals."""

    arrivals: Floats
    capacity: Floats
    all_busy: Floats
    """The chance that a new job finds no robot free. It is 1 if the team cannot keep up."""

    @property
    def keeps_up(self) -> np.ndarray:
        return (self.capacity > self.arrivals) | (self.arrivals == 0)

    @property
    def waiting(self) -> Floats:
        """The mean number of jobs that nobody has begun; infinite if the team cannot keep up."""
        spare = np.where(self.capacity > self.arrivals, self.capacity - self.arrivals, 1.0)
        return np.where(self.keeps_up, self.all_busy * self.arrivals / spare, np.inf)

    @property
    def wait(self) -> Floats:
        """The mean time until a job is begun (Little's law)."""
        return self.waiting / np.where(self.arrivals > 0, self.arrivals, 1.0)


def service(problem: MixedProblem, tasks: Ints, teams: Ints, arrivals: Floats) -> Service:
    """Return it for each of ``tasks`` with its row of ``teams``. ``arrivals`` go by task."""
    sizes = teams.sum(axis=1)
    skills = (problem.skills[tasks] * teams).sum(axis=1) / np.maximum(sizes, 1)
    return service_of(problem, tasks, sizes, skills, arrivals)


def service_of(
    problem: MixedProblem, tasks: Ints, sizes: Ints, skills: Floats, arrivals: Floats
) -> Service:
    """The same for teams of these ``sizes`` and mean ``skills``."""
    capacity, all_busy = np.zeros(len(tasks)), np.ones(len(tasks))
    staffed = np.flatnonzero((sizes > 0) & (skills > 0))
    staffed = staffed[np.argsort(tasks[staffed], kind="stable")]
    for own in np.split(staffed, np.flatnonzero(np.diff(tasks[staffed])) + 1):
        if len(own):
            task, last = tasks[own[0]], sizes[own] - 1
            values = problem.base.curves.tabulate(task, np.arange(1, last.max() + 2))
            capacity[own] = skills[own] * values[last]
            all_busy[own] = _all_busy(values, arrivals[task] / skills[own], last)
    return Service(arrivals[tasks], capacity, np.where(capacity > arrivals[tasks], all_busy, 1.0))


def _all_busy(values: Floats, loads: Floats, last: Ints) -> Floats:
    """Return the chance of n or more jobs, for n = ``last`` + 1, from the birth-death equations."""
    distinct, row = np.unique(loads, return_inverse=True)
    odds, rows = np.empty(len(loads)), max(1, _CHUNK // len(values))
    slowness = -np.log(np.maximum(values, 1e-300))
    for first in range(0, len(distinct), rows):
        some = (first <= row) & (row < first + rows)
        logs = np.log(np.maximum(distinct[first : first + rows, None], 1e-300))
        # ln p(k) / p(0) for k = 1, 2, ..., and the same for all k below each of those.
        exactly = np.cumsum(logs + slowness, axis=1)
        fewer = np.logaddexp.accumulate(np.hstack([0 * logs, exactly[:, :-1]]), axis=1)
        odds[some] = (fewer - exactly)[row[some] - first, last[some]]
    free = np.maximum(1 - loads / np.maximum(values[last], np.maximum(loads, 1e-300)), 1e-300)
    return np.exp(-np.logaddexp(0, odds + np.log(free))) * (loads > 0)
