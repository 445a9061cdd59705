"""The next teams of a running fleet: those with the least waiting from now on, moves included."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import is_possible
from swarmsplit.allocation.mixed.staffing import smallest_teams
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.queues import fluid
from swarmsplit.queues.choice import cheapest
from swarmsplit.queues.fewest import up_to_peaks, useful_sizes
from swarmsplit.queues.steady import service

_HORIZON = 12  # Rounds, or moves or jobs if those take longer.
_EDGES = np.array([0, 1, 2, 4, 8]) / 8
_PATIENCE = 0.5  # A backlog of this share of the horizon's arrivals counts double.


@dataclass(frozen=True, eq=False)
class Outlook:
    """What is expected of each task's queue. Arrivals go by stretch of time, and then by task."""

    waiting: Floats
    arrivals: Floats
    durations: Floats


def stretches(
    round_time: float, move_time: float, job_time: float
) -> Sequence[tuple[float, float]]:
    """Return the start and the length of each stretch to look at. The first is a move's time."""
    horizon = _HORIZON * max(round_time, 3 * move_time, job_time)
    edges = [0.0, *(move_time + horizon * _EDGES).tolist()]
    return [(start, end - start) for start, end in pairwise(edges)]


def next_teams(problem: MixedProblem, fleet: Ints, outlook: Outlook, min_gain: float) -> Ints:
    """Return teams by task and type. A robot that enters a task works from the second stretch."""
    waiting, arrivals, durations = outlook.waiting, outlook.arrivals, outlook.durations
    horizon, staying = durations.sum(), problem.staying
    # Left alone, the least waiting in all would let a queue of slow jobs grow without end.
    delay = waiting / np.maximum(durations @ arrivals, 1.0)
    weights = problem.base.weights * (1 + np.minimum(delay / _PATIENCE, 1e3))
    entry = problem.base.weights.mean() * min_gain + problem.move_cost
    is_first = problem.previous is None

    def costs(tasks: Ints, teams: Ints) -> Floats:
        left, total, stay = waiting[tasks], np.zeros(len(tasks)), np.minimum(teams, staying[tasks])
        by = None
        for number, (rates, duration) in enumerate(zip(arrivals, durations, strict=True)):
            if by is None or number == 1 or (rates != arrivals[number - 1]).any():
                by = service(problem, tasks, teams if number or is_first else stay, rates)
            left, waited = fluid.advance(left, by, duration)
            total += waited
        # The small cost of leaving keeps a robot where it is, unless it is needed elsewhere.
        entering, leaving = (teams - stay).sum(axis=1), (staying[tasks] - stay).sum(axis=1)
        moves = entry * (entering * (1e-3 if is_first else 1) + 1e-3 * leaving) + 1e-9 * leaving
        return weights[tasks] * total / horizon + problem.base.cost * teams.sum(axis=1) + moves

    start = staying if is_possible(problem, staying, fleet) else smallest_teams(problem, fleet)
    most = useful_sizes(problem, fleet, arrivals.max(axis=0) + waiting / durations[1])
    kept = np.minimum(staying.sum(axis=1), problem.base.high)
    return cheapest(problem, fleet, costs, start, np.maximum(up_to_peaks(problem, most), kept))[0]
