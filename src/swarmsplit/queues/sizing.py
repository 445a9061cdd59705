"""The cheapest fleet with which no task's jobs wait longer than a target, on average."""

import math
from collections.abc import Callable
from itertools import combinations

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.queues.choice import MAX_TEAMS, every_team
from swarmsplit.queues.fewest import MAX_TEAM
from swarmsplit.queues.steady import service, service_of

_DOUBLINGS = 4


def cheapest_teams(problem: MixedProblem, costs: Floats, wait: float) -> tuple[Ints, float]:
    """Return each task's cheapest team for its demand, and the share that may yet be saved.

    A task that no team brings down to ``wait`` gets the smallest one that does the most work.
    """
    found = [_cheapest_team(problem, task, costs, wait) for task in range(len(problem.demands))]
    teams, least = np.array([team for team, _ in found]), sum(bound for _, bound in found)
    total = float(teams.sum(axis=0) @ costs)
    return teams, 1 - least / total if least < total * (1 - 1e-12) else 0.0


def smallest_sufficient(
    start: Ints, costs: Floats, suffices: Callable[[Ints], bool]
) -> Ints | None:
    """Return a cheap fleet that ``suffices``, if one is found."""
    larger = (start << doubling for doubling in range(_DOUBLINGS))
    if (fleet := next(filter(suffices, larger), None)) is None:
        return None
    for kind in np.argsort(-costs, kind="stable"):
        fleet = _fewest(fleet, kind, suffices)
    # Dear robots give way to as many cheap ones as cost less, for as long as that will do.
    kinds = np.eye(len(fleet), dtype=np.int64)
    for dear, cheap in combinations(np.argsort(-costs, kind="stable"), 2):
        for fewer in (4, 2, 1):
            more = math.ceil(fewer * costs[dear] / costs[cheap] - 1e-9) - 1
            change = more * kinds[cheap] - fewer * kinds[dear]
            while fleet[dear] >= fewer and suffices(fleet + change):
                fleet = fleet + change
        if suffices(fleet - kinds[cheap] * (fleet > 0)):
            fleet = _fewest(fleet, cheap, suffices)
    return fleet


def _fewest(fleet: Ints, kind: int, suffices: Callable[[Ints], bool]) -> Ints:
    is_own, short = np.arange(len(fleet)) == kind, -1
    while fleet[kind] - short > 1:
        tried = np.where(is_own, middle := (fleet[kind] + short) // 2, fleet)
        fleet, short = (tried, short) if suffices(tried) else (fleet, middle)
    return fleet


def _cheapest_team(
    problem: MixedProblem, task: int, costs: Floats, wait: float
) -> tuple[Ints, float]:
    """Return the team, and a cost below which none will do."""
    skills, low = problem.skills[task], problem.base.low[task]
    sizes = np.arange(low, max(min(problem.base.high[task], MAX_TEAM), low) + 1)
    kinds, tasks, pure = np.eye(len(costs), dtype=np.int64), np.full(len(sizes), task), []
    for kind in np.argsort(skills, kind="stable"):  # The strongest comes last.
        found = service_of(problem, tasks, sizes, 0 * sizes + skills[kind], problem.demands)
        if skills[kind] and (enough := sizes[found.wait <= wait]).size:
            pure.append(enough[0] * kinds[kind])
    if not pure:
        team = sizes[(found.capacity >= 0.99 * found.capacity.max()).argmax()] * kinds[kind]
        return team, float(team @ costs)
    best = min(pure, key=lambda team: team @ costs)
    bounds = np.minimum(best @ costs / costs + 1e-9, sizes[-1]).astype(np.int64) * (skills > 0)
    if np.prod(bounds + 1.0) > MAX_TEAMS:
        return best, float(pure[-1].sum() * costs[skills > 0].min())
    teams = every_team(bounds)
    teams = teams[(low <= teams.sum(axis=1)) & (teams.sum(axis=1) <= sizes[-1])]
    teams = teams[teams @ costs <= best @ costs]
    waits = service(problem, np.full(len(teams), task), teams, problem.demands).wait
    best = teams[np.lexsort((waits, teams @ costs, waits > wait))[0]]
    return best, float(best @ costs)
