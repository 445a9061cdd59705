"""Refits each task's curve from the outcomes of its teams."""

import hashlib
from collections.abc import Sequence

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.posterior.forecast import forecast
from swarmsplit.fitting.posterior.posterior import UNIFORMS
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.records import Estimate, Outcome, Refit
from swarmsplit.mission.task_history import TaskHistory

_PRIMES = (5, 2, 3, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)
_STRIDES = (np.sqrt(_PRIMES) - 1) / 2
"""Irrational steps, the first one golden, which spread a task's draws evenly over the rounds."""


class Learner:
    """Keeps a posterior for each task's curve.

    A refit depends on the mission, the round and the outcomes seen. It does not depend on the
    order of the outcomes within a round, nor on which other refits were asked for.
    """

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self._histories: dict[str, TaskHistory] = {}
        for task in mission.tasks:
            self.set_prior(task)

    def set_prior(self, task: Task) -> None:
        """Start ``task`` afresh from its curve, forgetting its outcomes."""
        self._histories[task.name] = TaskHistory(task, self._mission.learning, self._reach(task))

    def observe(self, task: Task, outcome: Outcome) -> None:
        """Take in one outcome. One that tells nothing, as when the team was lost, is ignored."""
        self._history(task).add(outcome)

    def refit(self, round: int, tasks: Sequence[Task]) -> Refit:
        """Return an estimate for each of ``tasks``, as of the end of ``round``."""
        return Refit(round, tuple(self._estimate(task, round) for task in tasks))

    def _estimate(self, task: Task, round: int) -> Estimate:
        posterior, learning = self._history(task).posterior(round), self._mission.learning
        if not learning.enabled:
            return Estimate(task.name, posterior.curve, posterior.curve)
        largest = max(self._reach(task), posterior.experience.largest)
        uniforms = self._uniforms(task, round)
        explores = learning.explore and round > 0 and uniforms[-1] < posterior.curiosity
        found = forecast(posterior, largest, uniforms if explores else None)
        return Estimate(
            task.name,
            found.curve,
            found.drawn,
            sizes=tuple(found.sizes.astype(int).tolist()),
            low=tuple(found.low.tolist()),
            high=tuple(found.high.tolist()),
            observations=posterior.experience.outcomes,
            retrograde=found.retrograde,
        )

    def _history(self, task: Task) -> TaskHistory:
        if task.name not in self._histories:
            self.set_prior(task)
        return self._histories[task.name]

    def _reach(self, task: Task) -> int:
        """Return the largest team that ``task`` could be given."""
        return max(1, min(self._mission.robots, task.max_robots or self._mission.robots))

    def _uniforms(self, task: Task, round: int) -> Floats:
        """Return the numbers that pick the curve which ``task`` is planned with after ``round``."""
        key = hashlib.shake_128(ascii((self._mission.seed, task.name)).encode())
        start = np.frombuffer(key.digest(4 * UNIFORMS), dtype="<u4") / 2**32
        return (start + round * _STRIDES) % 1
