"""Choose the team of each task so that the sum of their costs is least."""

import math
from collections.abc import Callable
from itertools import combinations, product

import numpy as np

from swarmsplit.allocation.mixed.candidates import Candidates
from swarmsplit.allocation.mixed.master import Goal, Master
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Floats, Ints

Costs = Callable[[Ints, Ints], Floats]
"""From tasks, and a team by type for each, to what they cost. Infinity rules a team out."""

MAX_TEAMS = 300_000
"""The most teams that are listed, over all tasks."""
MAX_SUMS = 1_000_000_000
"""The limit on teams times fleets in dynamic programming: about two seconds."""
_MOST_CELLS = 50_000_000
_MOST_STEPS, _NODES = 200, 200


def cheapest(
    problem: MixedProblem, fleet: Ints, costs: Costs, start: Ints, most: Ints
) -> tuple[Ints, bool]:
    """Return teams by task and type, and whether they are proved best.

    ``start`` holds possible teams of a finite cost, and ``most`` each task's largest team.
    """
    bounds = np.minimum(fleet, most[:, None]) * problem.allowed
    if np.prod(bounds + 1.0, axis=1).sum() <= MAX_TEAMS:
        own = [_worth_having(problem, task, bounds[task], costs) for task in range(len(bounds))]
        if (teams := _programmed(own, fleet)) is not None:
            return teams, True
    return _improved(problem, fleet, costs, start, most), False


def nearby(
    problem: MixedProblem, fleet: Ints, costs: Costs, teams: Ints, most: Ints, step: int = 1
) -> Candidates:
    """Return the teams that differ from ``teams`` by ``step`` robots in up to two types."""
    kinds = np.eye(len(fleet), dtype=np.int64)
    signs = list(product((-1, 1), repeat=2))
    pairs = [a * x + b * y for x, y in combinations(kinds, 2) for a, b in signs]
    changes = step * np.array([0 * kinds[0], *kinds, *-kinds, *pairs])
    tasks = np.repeat(np.arange(len(teams)), len(changes))
    near = (teams[:, None] + changes).reshape(len(tasks), -1)
    sizes, bounds = near.sum(axis=1), fleet * problem.allowed[tasks]
    most = np.maximum(most, teams.sum(axis=1))
    fits = (problem.base.low[tasks] <= sizes) & (sizes <= most[tasks])
    fits &= ((near >= 0) & (near <= bounds)).all(axis=1)
    found = Candidates(tasks[fits], near[fits], -costs(tasks[fits], near[fits]))
    return found[np.isfinite(found.values)]


def every_team(bounds: Ints) -> Ints:
    """Return all teams with up to so many robots of each type, one in each row."""
    return np.indices(tuple(bounds + 1)).reshape(len(bounds), -1).T


def _worth_having(
    problem: MixedProblem, task: int, bounds: Ints, costs: Costs
) -> tuple[Ints, Floats]:
    """Return the teams that cost less than every part of themselves, and their costs."""
    teams = every_team(bounds)
    sizes, values = teams.sum(axis=1), np.full(len(teams), np.inf)
    fits = (problem.base.low[task] <= sizes) & (sizes <= problem.base.high[task])
    values[fits] = costs(np.full(fits.sum(), task), teams[fits])
    least = values = values.reshape(tuple(bounds + 1))
    for axis in range(len(bounds)):
        least = np.minimum.accumulate(least, axis=axis)
    kept = np.isfinite(values)
    for axis in range(len(bounds)):
        own, part = np.moveaxis(values, axis, 0), np.moveaxis(least, axis, 0)
        np.moveaxis(kept, axis, 0)[1:] &= own[1:] < part[:-1]
    return teams[kept.ravel()], values[kept]


def _programmed(own: list[tuple[Ints, Floats]], fleet: Ints) -> Ints | None:
    """Return the best choice by dynamic programming over all smaller fleets, within its limits."""
    favourites = np.array([teams[values.argmin()] for teams, values in own])
    if (favourites.sum(axis=0) <= fleet).all():
        return favourites
    floors = np.array([teams.min(axis=0) for teams, _ in own])
    spare = np.minimum(fleet, sum(teams.max(axis=0) for teams, _ in own)) - floors.sum(axis=0)
    cells = math.prod((spare + 1).tolist())
    if cells * sum(len(teams) for teams, _ in own) > MAX_SUMS or cells * len(own) > _MOST_CELLS:
        return None
    # best[i][r] is the least that tasks i, i + 1, ... cost with r robots above their floors.
    best, room = [np.zeros(tuple(spare + 1))], (spare + 1).tolist()
    for (teams, values), floor in zip(own[:0:-1], floors[:0:-1], strict=True):
        rest, table = best[0], np.full(best[0].shape, np.inf)
        fits = (teams - floor <= spare).all(axis=1)
        for more, value in zip((teams - floor)[fits].tolist(), values[fits].tolist(), strict=True):
            part = table[tuple(slice(n, None) for n in more)]
            others = rest[tuple(slice(all - n) for all, n in zip(room, more, strict=True))]
            np.minimum(part, others + value, out=part)
        best.insert(0, table)
    chosen = []
    for (teams, values), floor, rest in zip(own, floors, best, strict=True):
        left = spare - (teams - floor)
        fits = np.flatnonzero((left >= 0).all(axis=1))
        totals = values[fits] + rest[tuple(left[fits].T)]
        entry = fits[totals <= totals.min() * (1 + 1e-14)][-1]  # A tie goes to the earlier task.
        chosen.append(teams[entry])
        spare = left[entry]
    return np.array(chosen)


def _improved(problem: MixedProblem, fleet: Ints, costs: Costs, teams: Ints, most: Ints) -> Ints:
    """Take the best of the nearby teams again and again, in ever smaller steps."""
    tasks, step = (
        np.arange(len(teams)),
        1 << max(int(fleet.max() // len(teams)).bit_length() - 3, 0),
    )
    plan = Candidates(tasks, teams, -costs(tasks, teams))
    for _ in range(_MOST_STEPS):
        if not (step and (total := -float(plan.values.sum()))):
            break
        near = nearby(problem, fleet, costs, plan.teams, most, step)
        better, _ = Master(Goal.of_fleet(fleet), near[near.values >= -total], plan, total).choose(
            _NODES
        )
        step, plan = step // 2 if better is plan else step, better
    return plan.teams
