"""Teams and fleets for tasks that slow each other. They are the best that simulation finds."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import permutations, product
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.curves.curve import Ints
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier, problem_of
from swarmsplit.mission.site.shared_floor import SharedFloor
from swarmsplit.mission.waits import QueuePlan, plan_queues
from swarmsplit.queues.steady import service

if TYPE_CHECKING:
    from swarmsplit.tasks.transport.kind import HaulTally

BY_SIMULATION = "search in simulation"
_STEPS = 30_000_000  # The robot-steps after which a search ends,
_LEAST_SPLITS = 24  # but not before it has tried so many splits.
_GLANCE, _LOOK, _STUDY = 2, 8, 24  # trials
_FINALISTS, _MOVES, _RESTARTS = 3, 8, 10  # splits
_SIZINGS = 12
_STALLS = "traffic stalls, or finds no room, even with the smallest teams"

Score = tuple[float, float]
_WORST: Score = (-math.inf, -math.inf)


@dataclass(frozen=True, eq=False)
class SitePlan:
    """If the teams slow each other, the curves of ``queues`` allow for that."""

    floor: SharedFloor
    queues: QueuePlan
    tallies: "list[HaulTally]"
    apart: Solution | None = None
    """The best plan if each team had the floor to itself, where that does not hold."""


def plan_site(mission: Mission, earlier: Earlier | None) -> SitePlan:
    floor, exact = SharedFloor(mission), plan_queues(mission, earlier)
    tallies = floor.measure(teams := exact.solution.teams)
    if tallies and not floor.are_slowed(tallies):
        return SitePlan(floor, exact, tallies)
    if mission.has_day:  # Every period is planned for the losses of the busiest.
        queues = tallies and plan_queues(floor.adjusted(tallies))
        if not queues or not (tallies := floor.measure(queues.solution.teams)):
            raise InputError("traffic stalls in the busiest period; set max_robots, or take fewer")
        return SitePlan(floor, queues, tallies, exact.solution)
    search = _Search(floor, exact.solution, earlier)
    for best in search.ranking(teams):
        if tallies := floor.measure(best):
            found = _as_simulated(floor.adjusted(tallies), exact.solution.fleet, best, earlier)
            return SitePlan(floor, found, tallies, exact.solution)
    raise InputError(_STALLS)


def size_site(
    mission: Mission, size: Callable[[Mission], QueuePlan], suffices: Callable[[QueuePlan], bool]
) -> SitePlan:
    """Size the fleet again and again, each time on curves that allow for the losses so far."""
    floor, tried, plan = SharedFloor(mission), list[SitePlan](), size(mission)
    apart, seen = plan.solution, set[bytes]()
    while len(seen) < _SIZINGS and (teams := plan.solution.teams).tobytes() not in seen:
        seen.add(teams.tobytes())
        if not (tallies := floor.measure(teams)):
            break
        if not tried and not floor.are_slowed(tallies):
            return SitePlan(floor, plan, tallies)
        adjusted = replace(floor.adjusted(tallies), objective=plan.mission.objective)
        found = _as_simulated(adjusted, plan.solution.fleet, teams, None)
        plan = size(adjusted)
        tried.append(SitePlan(floor, plan if mission.has_day else found, tallies, apart))
    if not tried:
        raise InputError("traffic stalls with the teams that this needs, or they find no room")
    if mission.has_day:
        return replace(tried[-1], tallies=floor.measure(plan.solution.teams) or tried[-1].tallies)
    costs = np.array([kind.cost for kind in mission.types] or [1.0])
    if enough := [each for each in tried if suffices(each.queues)]:
        return min(enough, key=lambda each: costs @ each.queues.solution.fleet)
    return max(
        tried,
        key=lambda each: _score(
            each.queues.mission, each.queues.solution.problem, each.queues.solution.teams
        ),
    )


def _as_simulated(mission: Mission, fleet: Ints, teams: Ints, earlier: Earlier | None) -> QueuePlan:
    return QueuePlan(
        mission, Solution(problem_of(mission, earlier), fleet, teams, BY_SIMULATION, math.inf)
    )


def _score(mission: Mission, problem: MixedProblem, teams: Ints) -> Score:
    """For the objective ``wait``, the work that is done comes before the jobs that wait."""
    if mission.objective != "wait":
        return float(problem.values(teams).sum()), 0.0
    tasks, weights = np.arange(len(teams)), problem.base.weights
    found = service(problem, tasks, teams, problem.demands)
    waiting = weights @ found.waiting + problem.charges(tasks, teams).sum()
    return float(weights @ np.minimum(found.capacity - found.arrivals, 0)), -float(waiting)


class _Search:
    """Move robots between the teams, and off the floor: first many at a time, then fewer."""

    def __init__(self, floor: SharedFloor, exact: Solution, earlier: Earlier | None) -> None:
        self._floor, self._earlier, self._fleet, self._problem = (
            floor,
            earlier,
            exact.fleet,
            exact.problem,
        )
        self._looked: dict[bytes, Ints] = {}
        self._glances = 0

    def ranking(self, start: Ints) -> list[Ints]:
        """Return the splits that had a close look, the best first."""
        best, budget = start, self._floor.robot_steps + _STEPS
        while self._look(best) == _WORST and ((fewer := self._scaled(best, 0.7)) != best).any():
            best = fewer
        step = max(1, int(start.sum()) // 4)
        while step and (self._floor.robot_steps < budget or self._glances < _LEAST_SPLITS):
            winner = max([best, *self._finalists(best, step)], key=self._look)
            best, step = winner, step if winner is not best else step // 2
        # Chance makes false peaks, so what is left goes into the surroundings of the runners-up.
        searched = {best.tobytes()}
        while len(searched) <= _RESTARTS and self._floor.robot_steps < budget:
            if not (rest := [each for key, each in self._looked.items() if key not in searched]):
                break
            searched.add((centre := max(rest, key=self._look)).tobytes())
            for each in self._finalists(centre, 1):
                self._look(each)
        ranked = sorted(self._looked.values(), key=self._look, reverse=True)
        for each in ranked[: 2 * _FINALISTS]:
            if self._floor.robot_steps < 1.5 * budget:
                self._floor.sample(each, _STUDY)
        return (
            sorted(ranked[: 2 * _FINALISTS], key=self._look, reverse=True)
            + ranked[2 * _FINALISTS :]
        )

    def _finalists(self, centre: Ints, step: int) -> list[Ints]:
        near = [*self._near(centre, step)]
        self._glances += len(near)
        return sorted(near, key=lambda teams: self._score(teams, _GLANCE), reverse=True)[
            :_FINALISTS
        ]

    def _look(self, teams: Ints) -> Score:
        self._looked.setdefault(teams.tobytes(), teams)
        return self._score(teams, _LOOK)

    def _score(self, teams: Ints, trials: int) -> Score:
        if not (tallies := self._floor.sample(teams, trials)):
            return _WORST
        mission = self._floor.adjusted(tallies)
        return _score(mission, problem_of(mission, self._earlier), teams)

    def _near(self, teams: Ints, step: int) -> Iterator[Ints]:
        """Yield a few moves. The curves pick them, but know nothing of what fewer robots free."""
        mission = self._floor.mission
        if tallies := self._floor.sample(teams, _LOOK):
            mission = self._floor.adjusted(tallies)
        problem, share = problem_of(mission, self._earlier), step / max(int(teams.sum()), 1)
        moved = sorted(
            self._moves(teams, step), key=lambda each: _score(mission, problem, each), reverse=True
        )
        fewer = [each for each in moved if each.sum() < teams.sum()]
        others = [each for each in moved if each.sum() >= teams.sum()]
        found = [self._scaled(teams, 1 - share), *fewer[: _MOVES // 2], *others[: _MOVES // 2]]
        yield from {each.tobytes(): each for each in found if (each != teams).any()}.values()

    def _moves(self, teams: Ints, step: int) -> Iterator[Ints]:
        base, allowed = self._problem.base, self._problem.allowed
        table = np.vstack([teams, self._fleet - teams.sum(axis=0)])  # The last row is the idle.
        spare = np.append(teams.sum(axis=1) - base.low, step)
        room = np.append(base.high - teams.sum(axis=1), step)
        rows = {*self._floor.tasks, *range(min(len(teams), 20)), len(teams)}
        for (giver, taker), kind in product(permutations(rows, 2), range(teams.shape[1])):
            robots = min(step, table[giver, kind], spare[giver], room[taker])
            if robots > 0 and (taker == len(teams) or allowed[taker, kind]):
                moved = table.copy()
                moved[[giver, taker], kind] += -robots, robots
                yield moved[:-1]

    def _scaled(self, teams: Ints, share: float) -> Ints:
        """Return the teams with about this share of each on the floor, as far as allowed."""
        found = teams.copy()
        for task in self._floor.tasks:
            while found[task].sum() > max(
                share * teams[task].sum() + 0.5, self._problem.base.low[task]
            ):
                found[task, found[task].argmax()] -= 1
        return found
