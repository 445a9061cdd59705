"""``plan`` and ``size`` on a site: exact on the curves, then checked with all teams together."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier, problem_of
from swarmsplit.mission.site.search import Search, score
from swarmsplit.mission.site.shared_floor import SharedFloor
from swarmsplit.mission.waits import QueuePlan, plan_queues
from swarmsplit.queues.day import Day

if TYPE_CHECKING:
    from swarmsplit.tasks.transport.kind import HaulTally

BY_SIMULATION = "search in simulation"
_PASSES, _PERIODS, _SEARCHES = 8, 24, 4
_SETTLED = 0.97  # Of the share that a pass began with.
_STALLS = "traffic stalls, or finds no room, with all the teams that were tried"

Solve = Callable[[Mission], QueuePlan]


@dataclass(frozen=True, eq=False)
class SitePlan:
    """If the teams slow each other, the curves of ``queues`` allow for that."""

    floor: SharedFloor
    queues: QueuePlan
    tallies: "list[HaulTally]"
    apart: Solution | None = None
    """The best plan if each team had the floor to itself, where that does not hold."""
    crowded: Ints | None = None
    """Teams that were seen to slow each other."""
    is_settled: bool = True
    """If not, the teams of a day lose more than its curves allow for."""


def plan_site(mission: Mission, earlier: Earlier | None) -> SitePlan:
    floor = SharedFloor(mission)
    if mission.has_day:
        return _day(floor, plan_queues)
    exact = plan_queues(mission, earlier)
    tallies = floor.measure((apart := exact.solution).teams)
    if tallies and not floor.are_slowed(tallies):
        return SitePlan(floor, exact, tallies)
    for teams in Search(floor, apart.fleet, earlier).ranking(apart.teams):
        if found := _simulated(floor, apart, apart.fleet, teams, earlier):
            return found
    raise InputError(_STALLS)


def size_site(mission: Mission, size: Solve, suffices: Callable[[QueuePlan], bool]) -> SitePlan:
    exact = size(mission)
    floor, apart = SharedFloor(replace(mission, objective=exact.mission.objective)), exact.solution
    if mission.has_day:
        return _day(floor, size)
    tallies = floor.measure(teams := apart.teams)
    if tallies and not floor.are_slowed(tallies):
        return SitePlan(floor, exact, tallies)
    tried: dict[bytes, SitePlan] = {}

    def attempt(teams: Ints) -> SitePlan | None:
        if found := _simulated(floor, apart, teams.sum(axis=0), teams, None):
            tried[teams.tobytes()] = found
        return found

    # Size again and again, each time on curves that allow for the losses so far.
    while teams.tobytes() not in tried and len(tried) < _PASSES and (found := attempt(teams)):
        teams = size(found.queues.mission).solution.teams
    costs = mission.costs
    best = _best([*tried.values()], costs, suffices)
    teams = best.queues.solution.teams if best else apart.teams
    # Those teams follow the curves. Better ones may do with fewer robots.
    for number in range(_SEARCHES):
        is_enough = bool(best and suffices(best.queues))
        fleet = np.maximum(teams.sum(axis=0), 0 if is_enough else apart.fleet)
        teams = (search := Search(floor, fleet, None, brief=is_enough)).ranking(teams)[0]
        while (found := attempt(teams)) and suffices(found.queues):
            if (fewer := search.without_one(teams)) is None:
                break
            teams = fewer
        before, best = best, _best([*tried.values()], costs, suffices)
        if number and best is before:
            break
    if best is None:
        raise InputError(_STALLS)
    return best


def _best(
    plans: list[SitePlan], costs: Floats, suffices: Callable[[QueuePlan], bool]
) -> SitePlan | None:
    """Return the cheapest that suffices, or else the one that does best."""
    enough = [each for each in plans if suffices(each.queues)]

    def merit(plan: SitePlan) -> tuple[float, ...]:
        found = plan.queues.solution
        return -float(costs @ found.fleet) * bool(enough), *score(
            plan.queues.mission, found.problem, found.teams
        )

    return max(enough or plans, key=merit, default=None)


def _simulated(
    floor: SharedFloor, apart: Solution, fleet: Ints, teams: Ints, earlier: Earlier | None
) -> SitePlan | None:
    if not (tallies := floor.measure(teams)):
        return None
    mission = floor.adjusted(floor.shares(tallies))
    found = Solution(problem_of(mission, earlier), fleet, teams, BY_SIMULATION, math.inf)
    crowded = (each for each in (teams, apart.teams) if floor.are_slowed(floor.measure(each) or []))
    return SitePlan(floor, QueuePlan(mission, found), tallies, apart, next(crowded, None))


def _day(floor: SharedFloor, solve: Solve) -> SitePlan:
    """Scale each curve to the worst that its team meets in any period, and plan again."""
    plan, shares, crowded = solve(floor.mission), np.ones(len(floor.tasks)), None
    exact, is_settled = plan.solution, False
    for _ in range(_PASSES):
        assert plan.day
        found = [(floor.losses(teams), teams) for teams in _working_teams(floor, plan.day)]
        least = np.min([shares, *(each for each, _ in found)], axis=0)
        if is_settled := bool((least >= _SETTLED * shares).all()):
            break
        shares, crowded = least, min(found, key=lambda pair: pair[0].min())[1]
        plan = solve(floor.adjusted(shares))
    if not (tallies := floor.measure(plan.solution.teams)):
        raise InputError("traffic stalls in the busiest period; set max_robots, or take fewer")
    apart = None if crowded is None else exact
    return SitePlan(floor, plan, tallies, apart, crowded, is_settled)


def _working_teams(floor: SharedFloor, day: Day) -> list[Ints]:
    """Return the periods' different teams, the busiest first. A task without work has none."""
    has_work = (day.arrivals > 0) | [task.demands is None for task in floor.mission.tasks]
    working = (day.teams * has_work[..., None])[
        np.argsort(-day.arrivals.sum(axis=1), kind="stable")
    ]
    return list({teams.tobytes(): teams for teams in working}.values())[:_PERIODS]
