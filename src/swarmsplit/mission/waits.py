"""A mission's plan with its queues: steady, or through a day."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.allocation.mixed.staffing import can_fill, smallest_teams
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier, check_demands, fleet_of, plan_mission, problem_of
from swarmsplit.queues.day import Day, plan_day
from swarmsplit.queues.fewest import MAX_TEAM
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.queues.sizing import cheapest_teams, smallest_sufficient
from swarmsplit.queues.steady import Service, service

BY_PERIOD = "search by period"


@dataclass(frozen=True, eq=False)
class QueuePlan:
    """Arrays go by task. With a ``day``, the ``solution`` is that of its busiest period."""

    mission: Mission
    solution: Solution
    day: Day | None = None

    @cached_property
    def tasks(self) -> list[int]:
        """Those that have a queue. Without a unit, a steady demand may be no rate at all."""
        mission, problem = self.mission, self.solution.problem
        if not (mission.unit or self.day or mission.objective == "wait"):
            return []
        own = [n for n, task in enumerate(mission.tasks) if task.demands]
        return [
            n for n in own if n not in problem.accuracies and self.solution.sizes[n] <= MAX_TEAM
        ]

    @cached_property
    def steady(self) -> Service:
        problem, teams = self.solution.problem, self.solution.teams
        has_queue = np.isin(every := np.arange(len(teams)), self.tasks)
        arrivals = np.where(has_queue, problem.demands, 0.0)
        return service(problem, every, teams * has_queue[:, None], arrivals)

    @cached_property
    def waits(self) -> Floats:
        """The mean seconds until a job is begun; infinite if the team cannot keep up."""
        return (self.day or self.steady).wait * seconds_of(self.mission.unit)

    @property
    def waiting(self) -> Floats:
        """The mean number of jobs waiting, likewise."""
        return self.waits / seconds_of(self.mission.unit) * self.arrivals

    @property
    def arrivals(self) -> Floats:
        day = self.day
        return day.durations @ day.arrivals / day.durations.sum() if day else self.steady.arrivals

    @cached_property
    def behind(self) -> dict[int, float]:
        """For each task that cannot keep up, the mean rate at which its queue grows."""
        day, steady = self.day, self.steady
        lack = day.shortfall / day.durations.sum() if day else steady.arrivals - steady.capacity
        return {task: float(lack[task]) for task in self.tasks if self.waits[task] == np.inf}


def plan_queues(mission: Mission, earlier: Earlier | None = None) -> QueuePlan:
    if not mission.has_day:
        return QueuePlan(mission, plan_mission(mission, earlier))
    problem = problem_of(mission)
    return _day_plan(mission, problem, fleet_of(mission, problem))


def size_for_wait(mission: Mission, costs: Floats, seconds: float) -> tuple[QueuePlan, float]:
    """Return the plan of the cheapest fleet found, and the share of its cost that is in doubt."""
    check_demands(problem := problem_of(mission))
    smallest_teams(problem, np.full(len(costs), MAX_ROBOTS))  # A task may bar every type.
    teams, gap = cheapest_teams(problem, costs, seconds / seconds_of(mission.unit))
    if not mission.has_day:
        return QueuePlan(mission, Solution(problem, teams.sum(axis=0), teams, "search", gap)), gap
    tried: dict[bytes, QueuePlan] = {}

    def suffices(fleet: Ints) -> bool:
        if not can_fill(problem.allowed, problem.base.low, fleet):
            return False
        tried[fleet.tobytes()] = plan = _day_plan(mission, problem, fleet)
        return bool((plan.waits <= seconds).all())

    # These teams are for all peaks at once, and for peaks that last.
    fleet = smallest_sufficient(start := teams.sum(axis=0), costs, suffices)
    return tried[(start if fleet is None else fleet).tobytes()], np.inf


def _day_plan(mission: Mission, problem: MixedProblem, fleet: Ints) -> QueuePlan:
    demands, for_waits = [task.demands for task in mission.tasks], mission.objective == "wait"
    if for_waits:
        check_demands(problem)
    day = plan_day(problem, fleet, demands, seconds_of(mission.unit), for_waits=for_waits)
    busiest = day.arrivals.sum(axis=1).argmax()
    rates = np.where(np.isfinite(problem.demands), day.arrivals[busiest], np.inf)
    best = Solution(replace(problem, demands=rates), fleet, day.teams[busiest], BY_PERIOD, np.inf)
    return QueuePlan(mission, best, day)
