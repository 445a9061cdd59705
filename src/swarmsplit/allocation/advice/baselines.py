"""The splits that one would choose without a planner."""

import math
from dataclasses import replace

import numpy as np

from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.allocation.mixed.staffing import deal
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.shapes import MAX_TABULATED
from swarmsplit.allocation.solver import solve
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.errors import InputError


def baselines(plan: Solution) -> dict[str, Solution]:
    """Return the ``equal`` split and that by ``difficulty``, or else one ``ignoring_types``.

    They keep to the tasks' bounds. They ignore moves, so they are no rivals if moves cost.
    """
    problem, robots = plan.problem, int(plan.fleet.sum())
    if problem.entry_cost:
        return {}
    average = problem.uniform(np.broadcast_to(plan.fleet, problem.skills.shape))
    average = replace(average, high=np.minimum(average.high, problem.allowed @ plan.fleet))
    if problem.one_type:
        shares = {"equal": np.ones(len(plan.teams)), "difficulty": difficulties(problem.one_type)}
        sizes = {rule: apportion(average, share, robots) for rule, share in shares.items()}
    else:
        try:
            sizes = {"ignoring_types": np.array(solve(average, robots).teams)}
        except InputError:  # It is beyond the limits of dynamic programming.
            return {}
    return {rule: replace(plan, teams=deal(problem, n, plan.fleet)) for rule, n in sizes.items()}


def difficulties(problem: Problem) -> Floats:
    """Return the share of each task's best performance that a lone robot misses.

    For a jury of independent robots without a bound, that is 1 − p.
    """
    best = problem.high.copy()
    for family in problem.curves.families:
        best[family.tasks] = np.minimum(family.formula.peaks(family.parameters), best[family.tasks])
    for task in problem.curves.others:
        sizes = np.arange(1, problem.curves.reach(task, 1, min(best[task], MAX_TABULATED)) + 1)
        best[task] = sizes[problem.curves.tabulate(task, sizes).argmax()]
    alone, most = problem.curves.values(np.ones_like(best)), problem.curves.values(best)
    return 1 - np.divide(alone, most, out=np.ones(len(best)), where=most > alone)


def apportion(problem: Problem, shares: Floats, robots: int) -> Ints:
    """Split the fleet in proportion to ``shares``, as far as the bounds allow.

    The largest remainders are rounded up. A task with no share gets its minimum.
    """

    def quotas(scale: float) -> Floats:
        return np.clip(scale * shares, problem.low, problem.high)

    fits, exceeds = 1.0, 1e30
    for _ in range(64):
        scale = math.sqrt(fits * exceeds)
        fits, exceeds = (scale, exceeds) if quotas(scale).sum() <= robots else (fits, scale)
    teams = quotas(fits).astype(np.int64)
    order = np.argsort(teams - quotas(fits), kind="stable")
    growing = order[((teams < problem.high) & (shares > 0))[order]]
    teams[growing[: robots - teams.sum()]] += 1
    return teams
