"""Whose turn it is at each place. No two robots have goals within a gap of each other."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from swarmsplit.nodes.stations.spots import Points, Spots
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.records.site import LEASE, Goal
from swarmsplit.tasks.transport.site import Point, Route

_KEPT = LEASE + 2  # Seconds for which a goal stays taken after it was last told.
_STANDING = 60.0  # Seconds for which a silent robot is taken to stand where it was.


class Request(NamedTuple):
    """As ``PlaceRequest.msg``."""

    number: int
    task: str
    loaded: bool
    parking: bool
    arrived: bool


class Turns:
    """It stores nothing: after a start it waits until any earlier goals have lapsed."""

    def __init__(self, routes: Sequence[Route], now: float) -> None:
        self._spots, self._opens = Spots(routes), now + _KEPT
        self._routes, self._random = {r.name: r for r in routes}, np.random.default_rng(0)
        self.requests: dict[str, Request] = {}
        """The latest of each robot, the oldest first."""
        self._asked: dict[str, float] = {}
        self._positions: dict[str, tuple[Point, float]] = {}
        self._goals: dict[str, Goal] = {}
        self._taken: dict[tuple[str, Point], float] = {}

    def hear_position(self, robot: str, position: Point, now: float) -> None:
        if robot in self._positions or len(self._positions) < MAX_FLEET:
            self._positions[robot] = position, now

    def hear(self, robot: str, request: Request, now: float) -> None:
        if not (request.parking or request.task in self._routes):
            raise Dropped(Reason.UNKNOWN, f"a request for a place of {request.task!r}")
        if robot in self._positions:
            if self.requests.get(robot, request).number != request.number:
                del self.requests[robot]
            self.requests[robot], self._asked[robot] = request, now

    def goals(self, now: float) -> dict[str, Goal]:
        """Return where the robots that have asked lately may go. Call this often."""
        self._taken = {key: at for key, at in self._taken.items() if now < at + _KEPT}
        self._positions = {r: p for r, p in self._positions.items() if now < p[1] + _STANDING}
        asking = {
            robot: request
            for robot, request in self.requests.items()
            if self.is_asking(robot, now) and robot in self._positions and now >= self._opens
        }
        self._goals = {
            robot: goal
            for robot, goal in self._goals.items()
            if robot in asking and goal.number == asking[robot].number
        }
        self._taken |= {(robot, goal.place): now for robot, goal in self._goals.items()}
        # A place would stay empty for long while a robot from afar came, so those in line go first.
        full: set[str] = set()
        for robot in sorted(asking, key=lambda robot: not asking[robot].arrived):
            if goal := self._next_goal(robot, asking[robot], full):
                self._goals[robot], self._taken[robot, goal.place] = goal, now
        return self._goals

    def is_asking(self, robot: str, now: float) -> bool:
        return now < self._asked.get(robot, -math.inf) + LEASE

    def blockers(self, now: float) -> Iterator[str]:
        """Yield the robots that stand on a place for which another waits, and do not move on."""
        for robot, request in self.requests.items():
            goal = self._goals.get(robot)
            if self.is_asking(robot, now) and not (request.parking or (goal and goal.at_station)):
                places = self._spots.places(request.task, request.loaded)
                for other, (position, _) in self._positions.items():
                    is_near = np.hypot(*(places - position).T).min() < self._spots.gap
                    if is_near and not self.is_asking(other, now):
                        yield other

    def _next_goal(self, robot: str, request: Request, full: set[str]) -> Goal | None:
        goal, here = self._goals.get(robot), self._positions[robot][0]
        if goal and (goal.at_station or request.parking):
            return None
        if request.parking:
            places = np.array([here])
            if not self._spots.is_at_a_station(here):
                return None
        else:
            route, places = self._routes[request.task], self._spots.places(*request[1:3])
            station = route.target if request.loaded else route.source
            if station not in full and len(free := self._free(robot, places)):
                return Goal(request.number, _point(self._random.choice(free)), True)
            full.add(station)
        if goal or not len(free := self._free(robot, self._spots.near(places))):
            return None
        return Goal(request.number, _point(free[0]), False)

    def _free(self, robot: str, points: Points) -> Points:
        """Return those near which no other robot is, or may be going."""
        others = [place for other, place in self._taken if other != robot]
        others += [position for other, (position, _) in self._positions.items() if other != robot]
        return points[KDTree(others).query(points)[0] >= self._spots.gap] if others else points


def _point(row: Points) -> Point:
    return float(row[0]), float(row[1])
