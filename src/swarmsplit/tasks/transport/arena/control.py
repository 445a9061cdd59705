"""The batch engine's traffic rules, one tick at a time, for robots that really drive."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from swarmsplit.tasks.transport.arena.right_of_way import RightOfWay
from swarmsplit.tasks.transport.corridors import corridors_of
from swarmsplit.tasks.transport.engine import run_trial
from swarmsplit.tasks.transport.guidance import ways_for, ways_without
from swarmsplit.tasks.transport.roadmap import roadmap_of, route_ends
from swarmsplit.tasks.transport.site import Point, Route
from swarmsplit.tasks.transport.state import LOADS, NOBODY, ORDER, ROBOT, Log, Work
from swarmsplit.tasks.transport.trials import fleet_of, new_robots, tasks_of, trial_of

Array = NDArray


class Control:
    """Robots go by their seat, and tasks by their route's number."""

    def __init__(self, routes: Sequence[Route], seed: int) -> None:
        self._routes, self._random = routes, np.random.default_rng(seed)
        self._vehicle, self._roads = routes[0].site.vehicle, roadmap_of(routes[0].site)
        self._graph, self.right_of_way = self._roads.graph, RightOfWay(self._roads)
        corridors = corridors_of(self._roads, routes[0].site.traffic == "managed")
        self._corridors = corridors._replace(states=corridors.states.copy())
        self._trials = trial_of(routes, 0, seed)
        self._tick = float(self._trials["step"][0]) / self._vehicle.speed
        self._trials[["duration", "start"]] = math.inf, -self._tick  # Tick 1 begins at time 0.
        self._fleet = fleet_of(self._graph, np.zeros(0, ROBOT))
        self._usable = np.zeros((0, 0), np.bool_)
        self._obstacles: dict[int, Point] = {}
        self.assign([])
        list(self.plan(0.0, np.zeros(len(routes))))  # The engine may have to be compiled.

    @property
    def robots(self) -> Array:
        """As planned, which is a little ahead of where they are."""
        return self._fleet.robots

    @property
    def stalled_at(self) -> Point | None:
        if (seat := self._trials["stalled"][0]) == NOBODY:
            return None
        x, y = self._graph.places[self.robots["at"][seat]].round(2).tolist()
        return x, y

    def can_reach(self, seat: int, task: int) -> bool:
        """Whether a robot is on its way in the part of the building where a task is."""
        if seat >= len(self.robots) or seat in self._obstacles:
            return False
        regions = self._roads.regions
        return bool(regions[self.robots["at"][seat]] == regions[self._region(task)[0]])

    def enter(self, seat: int, task: int) -> Point | None:
        """Put a robot that is new, or has stopped, on a free waypoint, if there is one."""
        graph, fleet = self._graph, self._fleet
        self._obstacles.pop(seat, None)
        is_free = fleet.holder == NOBODY
        edges = [move.edge for move in self.right_of_way.open if move.pieces]
        is_free[graph.start[edges]] = is_free[graph.end[edges]] = False
        is_free[graph.start[self._barred()]] = False
        free = self._region(task)[is_free[self._region(task)]]
        if self._obstacles and (is_useful := self._reach()[task, free]).any():
            free = free[is_useful]
        if not len(free):
            return None
        robot = new_robots(1, self._now, self._random)
        robot["at"] = robot["goal"] = at = self._random.choice(free)
        robot["idle"], robot["task"], fleet.holder[at] = True, task, seat
        robots = np.zeros(max(seat + 1, len(self.robots)), ROBOT)
        robots[: len(self.robots)], robots[seat] = self.robots, robot[0]
        self._fleet = fleet_of(graph, robots)._replace(holder=fleet.holder)
        x, y = graph.places[at].tolist()
        return x, y

    def stop(self, seat: int, place: Point) -> None:
        """Take a robot for an obstacle from now on. Call :meth:`assign` next."""
        robots, holder = self.robots, self._fleet.holder
        self._obstacles[seat] = place
        for move in reversed(self.right_of_way.cancel(seat)):
            robot = robots[move.robot]
            if move.pieces:
                robot["at"] = self._graph.start[move.edge]
            else:
                robot["goal"], robot["row"] = robot["at"], self._ways.row[robot["at"]]
                robot["loaded"], robot["idle"] = move.edge != LOADS, False
                robot["loading_until"] = robot["clock"] = self._now
        robots["leaving"] = robots["evicted"] = False
        robots["idle"][seat] = True
        going = np.setdiff1d(np.arange(len(robots)), list(self._obstacles))
        holder[:], holder[robots["at"][going]] = NOBODY, going

    def assign(self, tasks: Sequence[int]) -> None:
        """Give each seat the task whose orders it takes from now on, or ``NOBODY``."""
        routes, robots, count = self._routes, self.robots, len(self._routes)
        may = np.array(tasks, np.int64)[:, None] == np.arange(count)
        teams = may.sum(axis=0)
        self._ways = ways_for(routes, teams.tolist())
        if self._obstacles:
            self._ways = ways_without(self._ways, self._roads, self._barred())
            self._usable = self._reach()
            may &= self._usable[:, robots["at"]].T
        records, places = tasks_of(routes, self._usable if self._obstacles else None)
        records["team"] = np.maximum(teams, 1)
        orders = np.tile(np.append(np.zeros(len(robots)), np.inf), count)
        self._work = Work(records, places, orders, may)
        robots["legs"], robots["leaving"], robots["evicted"] = 0, False, False
        robots["goal"] = np.where(robots["idle"], records["hub"][robots["task"]], robots["goal"])
        robots["row"] = self._ways.row[robots["goal"]]
        self._trials["stuck_after"] = trial_of(routes, len(robots), 0)["stuck_after"]
        moves = np.zeros((8 * len(robots) + 1, 2), np.int64)
        self._log = Log(np.zeros((0, 0), np.int64), np.zeros(0), np.zeros((0, 5)), moves)

    def is_due(self, now: float) -> bool:
        """Whether the moves that begin by ``now`` are yet to be planned."""
        return self._now < now

    def plan(self, now: float, orders: Array) -> Iterator[int]:
        """Run a tick, with so many ``orders`` by task. Yield the robots that take one."""
        trials, robots, work, moves = self._trials, self.robots, self._work, self.right_of_way
        soon = self._now + self._tick
        for seat, ahead in moves.ahead.items():
            if ahead:  # It may be later than the engine thinks, and must first end a stop.
                metres, seconds = moves.left(seat)
                end = now + metres / self._vehicle.speed + (seconds or 0.0)
                if seconds is not None:
                    has_begun = len(ahead) == 1 and ahead[0].done
                    robots["loading_until"][seat] = end = end if has_begun else max(end, soon)
                robots["clock"][seat] = max(end, robots["clock"][seat])
        ends = (len(robots) + 1) * np.arange(len(orders)) + len(robots)
        work.tasks["next_order"] = ends - np.minimum(orders, len(robots))
        trials["last_tick"], trials["moves"] = trials["tick"] + 1, 0
        about = self._graph, self._roads.lags, self._ways, self._corridors, work, self._fleet
        run_trial(trials, *about, self._log)
        for seat, what in self._log.moves[: trials["moves"][0]].tolist():
            if what == ORDER:
                yield seat
            elif what < 0:
                seconds = self._vehicle.load_time if what == LOADS else self._vehicle.unload_time
                moves.add_stop(seat, what, seconds)
            else:
                moves.add_edge(seat, what)

    def give_up(self) -> Iterator[int]:
        """Send robots whose goal is cut off to another place. Yield those that have none."""
        if not self._obstacles:
            return
        robots, work, usable = self.robots, self._work, self._usable
        can_work, is_open = (usable[robots["task"], robots[key]] for key in ("at", "goal"))
        is_stuck = ~(can_work & is_open | robots["idle"])
        for seat in np.flatnonzero(is_stuck).tolist():
            robot, task = robots[seat], work.tasks[robots["task"][seat]]
            first, end = ("targets", "end") if robot["loaded"] else ("sources", "targets")
            if can_work[seat]:
                robot["goal"] = self._random.choice(work.places[task[first] : task[end]])
            elif self.right_of_way.left(seat)[1] is None:
                robot["goal"], robot["idle"], robot["loaded"] = task["hub"], True, False
                yield seat
            robot["row"] = self._ways.row[robot["goal"]]

    @property
    def _now(self) -> float:
        """When the next tick begins."""
        return float(self._trials["tick"][0] - 1) * self._tick

    def _region(self, task: int) -> Array:
        return route_ends(self._routes[task]).region

    def _barred(self) -> Array:
        """Return, by edge, whether a robot on it would touch an obstacle."""
        graph, touches = self._graph, np.zeros(len(self._graph.pieces), np.bool_)
        starts, directions, lengths = graph.pieces[:, :2], graph.pieces[:, 2:4], graph.pieces[:, 4]
        for place in self._obstacles.values():
            along = np.clip(((place - starts) * directions).sum(axis=1), 0, lengths)
            gaps = np.hypot(*(starts + along[:, None] * directions - place).T)
            touches |= gaps < self._roads.width - 1e-5
        return np.logical_or.reduceat(touches, graph.first_piece[:-1].astype(np.intp))

    def _reach(self) -> Array:
        """Return, by task and waypoint, whether robots can work from there despite the obstacles.

        Of the parts into which those cut the floor, that is the largest with both stations.
        """
        links = self._roads.matrix(1.0 * ~self._barred()).copy()
        links.eliminate_zeros()
        parts = connected_components(links)[1]
        sizes, reach = np.bincount(parts), []
        for sources, targets, _ in map(route_ends, self._routes):
            both = np.intersect1d(parts[sources], parts[targets])
            both = both[sizes[both] > 1]
            reach.append(parts == (both[sizes[both].argmax()] if len(both) else -1))
        return np.array(reach)
