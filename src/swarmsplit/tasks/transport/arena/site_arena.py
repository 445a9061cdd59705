"""All teams of a site in one PyBullet world, from round to round."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swarmsplit.errors import RunError
from swarmsplit.tasks.transport.arena.bodies import SiteBodies
from swarmsplit.tasks.transport.arena.control import Control
from swarmsplit.tasks.transport.arena.steering import steer
from swarmsplit.tasks.transport.site import Activity, Route
from swarmsplit.tasks.transport.state import LOADS, NOBODY

Array = NDArray[np.float64]
_STRIDE = 1 / 3  # The radii that a robot drives in a step.
_SHARPEST = math.pi / 4  # Bullet turns a body by no more in one step.


class Senses(NamedTuple):
    """Each has a row for each seat, as :func:`steer` takes it."""

    poses: Array
    ranges: Array
    ways: Array


@dataclass(frozen=True, eq=False)
class Totals:
    """Of one round, by task."""

    delivered: Array
    busy: Array
    """The seconds for which robots had an order, added up."""
    waited: Array
    """The seconds for which orders were not begun, added up."""
    least: Array
    """The fewest orders that waited."""


class SiteArena:
    """Robots come onto the floor with their first task, and stay. Tasks go by their route."""

    def __init__(self, routes: Sequence[Route], seed: int, gui: bool = False) -> None:
        self.vehicle, self._count = routes[0].site.vehicle, len(routes)
        self.bodies, self._control = SiteBodies(routes[0].site, gui), Control(routes, seed)
        self.robots: list[str] = []
        """By seat."""
        self.lost: set[int] = set()
        self.loaded = np.zeros(0, np.bool_)
        self.orders = np.zeros(len(routes))
        """By task, those that nobody has begun; infinite where the work never runs out."""
        self.delivered = np.zeros(len(routes))
        """By task, since the first round began."""
        self.now, self.contacts = 0.0, 0
        self._tasks, self._skills = list[int](), list[float]()
        # By seat, the task and the orders of each trip. The next is planned just before one ends.
        self._trips: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self._moved = np.zeros(0, np.bool_)
        self.begin(1.0, [np.zeros(0)] * len(routes))

    def begin(self, seconds: float, arrivals: Sequence[Array | None]) -> None:
        """Start a round. ``arrivals`` are the seconds until each task's orders, if it has any."""
        self.step, self.steps = 0, math.ceil(seconds * self.vehicle.speed / self._stride - 1e-6)
        self.step_seconds, self._began = seconds / self.steps, self.now
        self._arrivals: dict[int, list[int]] = {}
        for task, times in enumerate(arrivals):
            if times is None:
                self.orders[task] = math.inf
            for time in () if times is None else times.tolist():
                step = min(math.floor(time / self.step_seconds), self.steps - 1)
                self._arrivals.setdefault(step, []).append(task)
        zeros = np.zeros((3, self._count))
        self.totals = Totals(zeros[0], zeros[1], zeros[2], self.orders.copy())

    def follow(self, members: Mapping[str, tuple[int, float]], idle: Collection[str] = ()) -> None:
        """Take the ``members``' tasks and skills. A robot that is neither one nor ``idle`` is lost.

        A lost robot stays where it is, until it is a member again and is set down elsewhere.
        """
        control, seats = self._control, {name: seat for seat, name in enumerate(self.robots)}
        for name, seat in seats.items():
            is_there = (
                control.can_reach(seat, members[name][0]) if name in members else name in idle
            )
            if not (is_there or seat in self.lost):
                self.lost.add(seat)
                self._trips.pop(seat, None)
                control.stop(seat, (self.bodies.poses[seat, 0], self.bodies.poses[seat, 1]))
        for name, (task, _) in members.items():
            if (seat := seats.get(name, len(self.robots))) in self.lost or name not in seats:
                if (place := control.enter(seat, task)) is None:
                    raise RunError(f"the floor has no room for {name}; take fewer robots")
                self.robots[seat : seat + 1] = [name]
                self.loaded = np.resize(self.loaded, len(self.robots))
                self.loaded[seat] = False
                self.lost.discard(seat)
                self.bodies.put(seat, *place)
        own = [members.get(name, (NOBODY, 0.0)) for name in self.robots]
        self._tasks, self._skills = [task for task, _ in own], [skill for _, skill in own]
        self._per_trip = np.array(
            [max((skill for t, skill in own if t == k), default=1.0) for k in range(self._count)]
        )
        self._moved = np.zeros(len(own), np.bool_)
        control.assign(self._tasks)

    @property
    def is_over(self) -> bool:
        return self.step >= self.steps

    @property
    def stalled_at(self) -> tuple[float, float] | None:
        """Where a robot stands that gets nowhere, if one does."""
        return self._control.stalled_at

    @property
    def limits(self) -> tuple[float, float]:
        """The most metres and radians in one step."""
        turn = math.radians(self.vehicle.turn_rate) * self.step_seconds
        return self.vehicle.speed * self.step_seconds, min(turn, _SHARPEST)

    def sense(self) -> Senses:
        """Return what the robots need for the next step."""
        control = self._control
        while control.is_due(self.now + self.step_seconds) and not control.stalled_at:
            for seat in control.plan(self.now, np.ceil(self.orders / self._per_trip - 1e-9)):
                task = self._tasks[seat]
                self._trips[seat].append((task, min(self._skills[seat], self.orders[task])))
                self.orders[task] -= self._trips[seat][-1][1]
            for seat in control.give_up():
                self.loaded[seat], self._trips[seat] = False, []
            np.minimum(self.totals.least, self.orders, out=self.totals.least)
        poses, way = self.bodies.poses, control.right_of_way.way
        ways = [way(seat) or (x, y, 0.0) for seat, (x, y, _) in enumerate(poses.tolist())]
        return Senses(poses, self.bodies.sense(), np.array(ways).reshape(-1, 3))

    def drive(self, forward: ArrayLike, turn: ArrayLike) -> None:
        """Take a step, in which each seat drives so many metres and turns so many radians."""
        seconds, totals = self.step_seconds, self.totals
        self.bodies.step(forward, turn)
        self._moved = np.abs(forward) + np.abs(turn) > 1e-6
        self.contacts += self.bodies.touch()
        working = [trips[0][0] for trips in self._trips.values() if trips]
        totals.busy[:] += seconds * np.bincount(working, minlength=self._count)
        for stop in self._control.right_of_way.update(self.bodies.poses.tolist(), seconds):
            self.loaded[stop.robot] = stop.edge == LOADS
            if stop.edge != LOADS:
                task, orders = self._trips[stop.robot].pop(0)
                totals.delivered[task] += orders
                self.delivered[task] += orders
        totals.waited[:] += self.orders * seconds
        for task in self._arrivals.get(self.step, ()):
            self.orders[task] += 1
        self.step += 1
        self.now = self._began + self.step * seconds

    def play(self) -> None:
        """Take a step in which the robots steer as their nodes would."""
        rows, (far, sharp) = (
            zip(*(each.tolist() for each in self.sense()), strict=True),
            self.limits,
        )
        moves = [steer(pose, ranges, way, far, sharp) for pose, ranges, way in rows]
        self.drive(*np.reshape(moves, (-1, 2)).T)

    def doings(self) -> tuple[list[int], list[Activity]]:
        """Return, by seat, the task that it works for, and what it does."""
        tasks, activities, robots = [*self._tasks], [], self._control.robots
        for seat, is_queuing in enumerate(robots["queuing"].tolist()):
            ahead, trips = self._control.right_of_way.ahead[seat], self._trips[seat]
            tasks[seat] = trips[0][0] if trips else tasks[seat]
            if seat in self.lost:
                activities.append(Activity.STOPPED)
            elif ahead and not ahead[0].pieces:
                activities.append(Activity.LOADING)
            elif not trips or self._moved[seat]:
                activities.append(Activity.DRIVING if trips else Activity.IDLE)
            else:
                activities.append(Activity.QUEUING if is_queuing else Activity.WAITING)
        return tasks, activities

    @property
    def _stride(self) -> float:
        return _STRIDE * self.vehicle.radius
