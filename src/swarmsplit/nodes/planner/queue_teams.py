"""What the queues ask of the next round: the work wanted, and the teams for least waiting."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Ints
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.queues.ahead import Outlook, next_teams, stretches
from swarmsplit.queues.schedule import Schedule, seconds_of
from swarmsplit.records.workloads import Expectation

_FORESIGHT = 0.25  # Of the horizon. Later changes in a schedule can wait for a later plan.
_CLEARING = 3  # Under the other objectives, the rounds in which a backlog is to be worked off.
_LEAST_DEMAND = 1e-9  # A product cannot take a task without work.


@dataclass(frozen=True)
class Queues:
    """The tasks' queues at the time ``now``, by name."""

    mission: Mission
    expected: Mapping[str, Expectation]
    now: float

    def with_demand(self, task: Task) -> Task:
        """Return ``task`` with the most work that there is for it in the next round, as a rate."""
        own, mission = self.expected[task.name], self.mission
        if (arrivals := own.arrivals(self.now, mission.round_seconds)) is None:
            return task
        rounds = 1 if mission.objective == "wait" else _CLEARING
        backlog = (own.waiting or 0) * seconds_of(mission.unit) / (rounds * mission.round_seconds)
        if not (arrivals or backlog or mission.objective == "product"):
            return replace(task, demand=None, schedule=Schedule.steady(0.0))
        return replace(task, demand=arrivals + backlog or _LEAST_DEMAND, schedule=None)

    def document(self, set_aside: Mapping[str, str]) -> dict[str, dict[str, object]]:
        """Return each task's queue, as the planner's diagnostics hold it."""
        return {
            name: {
                "waiting": own.waiting,
                "arrivals": own.arrivals(self.now, self.mission.round_seconds),
                "set_aside": set_aside.get(name),
            }
            for name, own in self.expected.items()
        }

    def needs_robot(self, task: Task) -> bool:
        """Whether jobs wait at ``task``, so that it would starve without a team."""
        return self.mission.objective == "wait" and bool(self.expected[task.name].waiting)

    def least_waiting(self, tasks: Sequence[Task], problem: MixedProblem, fleet: Ints) -> Ints:
        mission, unit = self.mission, seconds_of(self.mission.unit)
        expected = [self.expected[task.name] for task in tasks]
        alone, share = (
            problem.base.curves.values(np.minimum(problem.base.high, size))
            for size in (1, max(int(fleet.sum()) // len(tasks), 1))
        )
        # A task of which nothing is known is taken to keep an equal share of the fleet half busy.
        expected = [
            own if own.schedule else replace(own, schedule=Schedule.steady(rate / 2))
            for own, rate in zip(expected, share.tolist(), strict=True)
        ]
        job_time = unit / np.median(alone[alone > 0]) if alone.any() else 0.0
        times = stretches(mission.round_seconds, mission.move_seconds, min(job_time, 3600.0))
        spans = [
            (self.now + _FORESIGHT * start, _FORESIGHT * length or 1) for start, length in times
        ]
        outlook = Outlook(
            np.array([own.waiting or 0.0 for own in expected]),
            np.array([[own.arrivals(*span) for own in expected] for span in spans]),
            np.array([length for _, length in times]) / unit,
        )
        return next_teams(problem, fleet, outlook, mission.learning.min_gain)
