"""Search for the best teams where they slow each other, which only simulation can tell."""

import math
from collections.abc import Iterator
from itertools import permutations, product, takewhile

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Ints
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier, problem_of
from swarmsplit.mission.site.shared_floor import SharedFloor
from swarmsplit.queues.steady import service

_STEPS = 30_000_000  # The robot-steps after which a search ends,
_LEAST_SPLITS = 24  # but not before it has tried so many splits.
_GLANCE, _LOOK, _STUDY = 2, 8, 40  # trials
_FINALISTS, _MOVES, _RESTARTS, _FAR = 3, 8, 16, 60  # splits

Score = tuple[float, float]
_WORST: Score = (-math.inf, -math.inf)


def score(mission: Mission, problem: MixedProblem, teams: Ints) -> Score:
    """For the objective ``wait``, the work that is done comes before the jobs that wait."""
    if mission.objective != "wait":
        return float(problem.values(teams).sum()), 0.0
    tasks, weights = np.arange(len(teams)), problem.base.weights
    found = service(problem, tasks, teams, problem.demands)
    waiting = weights @ found.waiting + problem.charges(tasks, teams).sum()
    return float(weights @ np.minimum(found.capacity - found.arrivals, 0)), -float(waiting)


class Search:
    """Move robots between the teams, and off the floor: first many at a time, then fewer."""

    def __init__(
        self, floor: SharedFloor, fleet: Ints, earlier: Earlier | None, brief: bool = False
    ) -> None:
        self._floor, self._fleet, self._earlier = floor, fleet, earlier
        self._problem, self._steps = problem_of(floor.mission), _STEPS // (4 if brief else 1)
        self._looked: dict[bytes, Ints] = {}
        self._glances = 0

    def ranking(self, start: Ints) -> list[Ints]:
        """Return the splits that had a close look, the best first."""
        best, budget = start, self._floor.robot_steps + self._steps
        while self._look(best) == _WORST and ((fewer := self._scaled(best, 0.7)) != best).any():
            best = fewer
        step = max(1, int(start.sum()) // 4)
        while step and (self._floor.robot_steps < budget or self._glances < _LEAST_SPLITS):
            winner = max([best, *self._finalists(best, step)], key=self._look)
            best, step = winner, step if winner is not best else step // 2
        # There may be other peaks, such as one for each task that could have the floor alone.
        far = takewhile(
            lambda _: self._floor.robot_steps < budget - self._steps / 2, self._far(start)
        )
        glances = {each.tobytes(): (self._score(each, _GLANCE), each) for each in far}
        for _, each in sorted(glances.values(), key=lambda pair: pair[0])[-2 * _FINALISTS :]:
            self._look(each)
        # Chance makes false peaks, so what is left goes into the surroundings of the runners-up.
        searched = {best.tobytes()}
        while len(searched) <= _RESTARTS and self._floor.robot_steps < budget:
            if not (rest := [each for key, each in self._looked.items() if key not in searched]):
                break
            searched.add((centre := max(rest, key=self._look)).tobytes())
            for each in self._finalists(centre, 1 + len(searched) % 2):
                self._look(each)
        # The winner is confirmed with more trials, against the next best and its own neighbours.
        confirmed = None
        while (ranked := self._ranked())[0] is not confirmed:
            if self._floor.robot_steps > budget + self._steps / 2:
                break
            for each in self._near(confirmed := ranked[0], 1):
                self._look(each)
            for each in self._ranked()[: 2 * _FINALISTS]:
                if self._floor.robot_steps < budget + self._steps / 2:
                    self._floor.sample(each, _STUDY)
        return ranked

    def _ranked(self) -> list[Ints]:
        return sorted(self._looked.values(), key=self._look, reverse=True)

    def without_one(self, teams: Ints) -> Ints | None:
        """Return the best of these teams with one robot fewer, if any is allowed."""
        fewer = [each for each in self._moves(teams, 1) if each.sum() < teams.sum()]
        return max(fewer, key=lambda each: self._score(each, _LOOK), default=None)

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
        mission = self._floor.adjusted(self._floor.shares(tallies))
        return score(mission, problem_of(mission, self._earlier), teams)

    def _near(self, teams: Ints, step: int) -> Iterator[Ints]:
        """Yield a few moves. The curves pick them, but know nothing of what fewer robots free."""
        mission = self._floor.mission
        if tallies := self._floor.sample(teams, _LOOK):
            mission = self._floor.adjusted(self._floor.shares(tallies))
        problem, share = problem_of(mission, self._earlier), step / max(int(teams.sum()), 1)
        moved = sorted(
            self._moves(teams, step), key=lambda each: score(mission, problem, each), reverse=True
        )
        fewer = [each for each in moved if each.sum() < teams.sum()]
        others = [each for each in moved if each.sum() >= teams.sum()]
        found = [self._scaled(teams, 1 - share), *fewer[: _MOVES // 2], *others[: _MOVES // 2]]
        yield from {each.tobytes(): each for each in found if (each != teams).any()}.values()

    def _far(self, start: Ints) -> Iterator[Ints]:
        """Yield splits that are a few random moves of any size away."""
        random = np.random.default_rng(0)
        for _ in range(_FAR):
            teams = start
            for step in random.integers(1, max(start.sum(), 1) + 1, 3).tolist():
                moves = [*self._moves(teams, step)] or [teams]
                teams = moves[random.integers(len(moves))]
            yield teams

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
