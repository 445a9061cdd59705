"""Teams for each period of a day, with the backlog carried from one to the next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import solve_mixed
from swarmsplit.allocation.mixed.staffing import smallest_teams
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.queues import chain, fluid
from swarmsplit.queues.choice import cheapest
from swarmsplit.queues.fewest import up_to_peaks, useful_sizes
from swarmsplit.queues.schedule import DAY, Schedule, changes
from swarmsplit.queues.steady import Service, service

LEAST_GAIN = 1e-3
"""A robot stays idle unless it cuts a period's mean queue by this many jobs."""
_MOST_PASSES = 5


@dataclass(frozen=True, eq=False)
class Day:
    """Arrays go by period and task. A task whose work never runs out has no arrivals here."""

    problem: MixedProblem
    starts: Floats
    """Seconds after midnight."""
    durations: Floats
    arrivals: Floats
    teams: Ints

    def service(self, period: int) -> Service:
        tasks = np.arange(self.teams.shape[1])
        return service(self.problem, tasks, self.teams[period], self.arrivals[period])

    @cached_property
    def capacity(self) -> Floats:
        return np.array([self.service(period).capacity for period in range(len(self.starts))])

    @property
    def shortfall(self) -> Floats:
        """By task, the jobs that arrive in a day beyond what its teams can do."""
        return self.durations @ (self.arrivals - self.capacity)

    @property
    def keeps_up(self) -> np.ndarray:
        return (self.shortfall < 0) | ~self.arrivals.any(axis=0)

    @cached_property
    def queues(self) -> tuple[Floats, Floats]:
        """The mean jobs waiting by period, task and step; and their mean over each period.

        It is a day that follows one like it; for a task that cannot keep up, the first day.
        """
        days = 1 + self.keeps_up
        course = np.zeros((*self.arrivals.shape, chain.STEPS))
        means, waiting = np.zeros(self.arrivals.shape), np.zeros(len(days))
        for day in range(2):
            waiting = waiting * self.keeps_up * day
            for period, duration in enumerate(self.durations):
                by, means[period] = self.service(period), 0
                for step in range(chain.STEPS):
                    waiting, waited = fluid.advance(waiting, by, duration / chain.STEPS)
                    course[period, :, step] = waiting
                    means[period] += waited / duration
        sizes, jobs = self.teams.sum(axis=2), self.durations @ self.arrivals
        states = sizes.max(axis=0) + course.max(axis=(0, 2)) + 8 * np.sqrt(jobs) + 30
        # A queue too long for the chain is hardly random any more, so the fluid describes it.
        for task in np.flatnonzero((jobs > 0) & (states <= chain.MAX_STATES)).tolist():
            stretches = [self._stretch(period, task) for period in range(len(self.starts))]
            found = zip(*chain.follow(stretches, int(states[task]), days[task]), strict=True)
            course[:, task], means[:, task] = found
        return course, means

    @property
    def wait(self) -> Floats:
        """By task, the mean time until a job is begun; infinite if it cannot keep up."""
        jobs = np.maximum(self.durations @ self.arrivals, 1e-300)
        return np.where(self.keeps_up, self.durations @ self.queues[1] / jobs, np.inf)

    def _stretch(self, period: int, task: int) -> chain.Stretch:
        team, problem = self.teams[period, task], self.problem
        rates = np.zeros(team.sum() + 1)
        if team.any():
            values = problem.base.curves.tabulate(task, np.arange(1, len(rates)))
            rates[1:] = values * (problem.skills[task] @ team / team.sum())
        return chain.Stretch(self.durations[period], self.arrivals[period, task], rates)


def plan_day(
    problem: MixedProblem,
    fleet: Ints,
    demands: Sequence[Schedule | None],
    unit: float,
    *,
    for_waits: bool,
) -> Day:
    """Return the day's teams. Rates count the jobs in ``unit`` seconds.

    ``for_waits``, each period in turn gets the teams with the least waiting in the next 24 hours,
    given those of the others. Otherwise it gets the best teams for its arrivals and its backlog.
    """
    starts = np.array(changes(demands))
    durations = np.diff(starts, append=starts[0] + DAY) / unit
    arrivals = np.array([[each.at(start) if each else 0.0 for each in demands] for start in starts])
    problem = replace(problem, previous=None)
    day = Day(problem, starts, durations, arrivals, np.array([smallest_teams(problem, fleet)]))
    day = replace(day, teams=day.teams.repeat(len(starts), axis=0))
    has_queue, waiting = np.array([each is not None for each in demands]), np.zeros(len(demands))
    services = [day.service(period) for period in range(len(starts))]
    for number in range(_MOST_PASSES):
        before = day.teams.copy()
        for period, duration in enumerate(durations):
            if for_waits:
                # In the first pass, the later periods have no teams yet.
                later = [(period + n) % len(starts) for n in range(1, len(starts)) if number]
                rest = [(services[each], durations[each]) for each in later]
                day.teams[period] = _least_waiting(day, fleet, period, waiting, rest)
            else:
                wanted = arrivals[period] + np.floor(waiting) / duration
                own = replace(problem, demands=np.where(has_queue, wanted, np.inf))
                day.teams[period] = solve_mixed(own, fleet).teams
            services[period] = day.service(period)
            waiting = fluid.advance(waiting, services[period], duration, fluid.FINE)[0]
        day = replace(day)  # What was cached is out of date.
        waiting *= day.keeps_up
        if number and (day.teams == before).all():
            break
    return day


def _least_waiting(
    day: Day, fleet: Ints, period: int, waiting: Floats, rest: Sequence[tuple[Service, float]]
) -> Ints:
    problem, duration, arrivals = day.problem, day.durations[period], day.arrivals[period]
    price = max(problem.base.cost, LEAST_GAIN * problem.base.weights.min()) * duration
    most = useful_sizes(problem, fleet, arrivals + waiting / duration / fluid.FINE[0])

    def costs(tasks: Ints, teams: Ints) -> Floats:
        by = service(problem, tasks, teams, arrivals)
        left, waited = fluid.advance(waiting[tasks], by, duration, fluid.FINE)
        for later, length in rest:
            left, more = fluid.advance(left, Service(*(each[tasks] for each in later)), length)
            waited += more
        return problem.base.weights[tasks] * waited + price * teams.sum(axis=1)

    return cheapest(problem, fleet, costs, day.teams[period], up_to_peaks(problem, most))[0]
