"""The cheapest fleet whose best plan reaches a target."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from swarmsplit.allocation.mixed.master import Goal
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.search import TOLERANCE, Search
from swarmsplit.allocation.mixed.solver import Solution, are_alike, lifted, solve_mixed
from swarmsplit.allocation.mixed.staffing import can_fill, smallest_teams
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.sizing import Sizing, smallest_fleet
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints

MAX_FLEETS = 40
"""How many fleets are tried that could reach the target, but whose best plan may not, for ε."""
_DEAREST = 10  # With ε, fleets are tried up to this many times the cost of one that could do.


@dataclass(frozen=True, eq=False)
class MixedSizing:
    """The cheapest fleet's plan or, if none reaches the target, the best that can be reached."""

    plan: Solution
    reached: bool
    gap: float
    """The share of the cost that another fleet could save; inf if the target is left in doubt."""
    ideal: Problem
    """The problem in which every task has robots of its best type."""
    ideal_sizing: Sizing


def cheapest_fleet(problem: MixedProblem, costs: Floats, target: float) -> MixedSizing:
    """Search all fleets. ``costs`` are above 0, one for each type."""
    base, types = problem.base, len(costs)
    if not problem.allowed.all():  # No fleet helps a task that bars every type.
        smallest_teams(problem, np.full(types, MAX_ROBOTS))
    is_alike = are_alike(problem, costs > 0)
    # No team beats one of the same size whose robots are all of the task's best type.
    by_cost = np.argsort(costs, kind="stable")
    best_types = np.eye(types, dtype=np.int64)[
        by_cost[problem.abilities()[:, by_cost].argmax(axis=1)]
    ]
    ideal = problem.uniform(best_types)
    sizing = smallest_fleet(ideal, target)
    teams = np.array(sizing.plan.teams)[:, None] * best_types
    plan = Solution(problem, teams.sum(axis=0), teams, sizing.plan.method)
    is_costly = base.epsilon and not is_alike
    free = smallest_fleet(replace(ideal, epsilon=0.0), target) if is_costly else sizing
    if is_alike or not free.reached:
        return MixedSizing(plan, sizing.reached, 0.0, ideal, sizing)
    start = np.array(free.plan.teams)[:, None] * best_types
    # If the ideal teams reach the target, they are also the best plan for their own fleet.
    budget = float(costs @ plan.fleet if sizing.reached else _DEAREST * costs @ start.sum(axis=0))
    useful = problem.allowed.T @ base.high
    most = np.minimum(np.floor(budget / costs + 1e-9), useful).astype(np.int64)
    found, least = _search(problem, costs, target, most, start, plan if sizing.reached else None)
    least = min(least, budget) if (most < useful).any() else least
    if found is None:
        return MixedSizing(plan, False, 0.0 if least == math.inf else math.inf, ideal, sizing)
    gap = max(1 - least / float(costs @ found.fleet), 0.0)
    return MixedSizing(found, True, gap if gap > TOLERANCE else 0.0, ideal, sizing)


def _search(
    problem: MixedProblem,
    costs: Floats,
    target: float,
    most: Ints,
    start: Ints,
    best: Solution | None,
) -> tuple[Solution | None, float]:
    """Return the plan of the cheapest fleet found, and a cost below which no fleet will do.

    A range of fleets is searched for the cheapest one that has any plan which reaches the target.
    With ε, its best plan may be another. Then the search goes on in the rest of the range.
    """
    free = lifted(replace(problem, base=replace(problem.base, epsilon=0.0)), most)
    search, step = Search(free, most), _common_step(costs)
    value = math.log(target) if problem.base.relative else target
    value -= 1e-12 * (1 if problem.base.relative else target)  # Rounding does not miss a target.
    ranges, doubt = [(0.0, [0] * len(costs), most.tolist())], math.inf
    for _ in range(MAX_FLEETS):
        if not ranges or (best and ranges[0][0] >= costs @ best.fleet * (1 - TOLERANCE)):
            break
        floor, *ends = heapq.heappop(ranges)
        low, high = np.array(ends)
        if (start.sum(axis=0) > high).any():
            if not can_fill(free.allowed, free.base.low, high):
                continue
            teams, lack = search.improve(Goal.of_fleet(high), smallest_teams(free, high))
            if (reach := free.values(teams).sum()) < value:
                doubt = min(doubt, floor) if reach + lack >= value else doubt
                continue
            start = teams
        goal = Goal(low, high, costs, value, step)
        start, lack = search.improve(goal, start)
        fleet = goal.fleet(start)
        floor = max(floor, float(costs @ fleet) - lack)
        plan = solve_mixed(problem, fleet, start)
        used, tasks = plan.teams.sum(axis=0), np.arange(len(start))
        if problem.worth(tasks, problem.expected(plan.teams)).sum() >= value:
            doubt = min(doubt, floor)
            if not best or costs @ used <= costs @ best.fleet:
                best = replace(plan, fleet=used)
            continue
        doubt = min(doubt, floor) if plan.gap else doubt
        # That plan is also the best for every fleet between what it uses and this one.
        for lower, upper in _around(low, high, np.maximum(used, low), fleet):
            heapq.heappush(
                ranges, (max(floor, float(costs @ lower)), lower.tolist(), upper.tolist())
            )
    return best, min([doubt, *(floor for floor, _, _ in ranges)])


def _around(low: Ints, high: Ints, first: Ints, last: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield ranges that hold every fleet from ``low`` to ``high``, but those of a range within."""
    for kind, is_own in enumerate(np.eye(len(low), dtype=bool)):
        if low[kind] < first[kind]:
            yield low, np.where(is_own, first - 1, high)
        if last[kind] < high[kind]:
            yield np.where(is_own, last + 1, low), high
        low, high = np.where(is_own, first, low), np.where(is_own, last, high)


def _common_step(costs: Floats) -> float:
    """Return the largest number of which all costs, as decimals, are whole multiples."""
    fractions = [Fraction(repr(cost)) for cost in costs.tolist()]
    scale = math.lcm(*(each.denominator for each in fractions))
    return math.gcd(*(int(each * scale) for each in fractions)) / scale
