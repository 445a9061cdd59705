"""A warehouse for `waiting.py`. It shares neither code nor a model with the planner.

A robot drives to an order's place, takes its turn at one of the zone's stations, and drives back.
Driving slows as the zone fills, and the two zones that share an aisle slow each other. Orders come
in batches, at a rate that has a night, a lunch break and peaks, which differ from day to day.
"""

import heapq
import math
import random
from collections import deque
from itertools import count
from typing import NamedTuple

HOUR, DAY = 3600.0, 86_400.0
ROBOTS, ROUND = 16, 300.0
MOVE = ROUND / 3


class Zone(NamedTuple):
    drive: float  # seconds, on an empty floor
    handling: float  # seconds at a station
    stations: int
    jam: float  # So many robots at work double the time of a drive.
    orders: float  # an hour, in the working day
    peak: float  # the hour at which that is up to 2.4 times as many
    neighbour: str = ""


ZONES = {
    "dock": Zone(110, 30, 2, 15, 80, peak=8.5),
    "racks": Zone(150, 15, 3, 14, 68, peak=11, neighbour="cold"),
    "cold": Zone(120, 20, 2, 11, 45, peak=18.5, neighbour="racks"),
    "packing": Zone(60, 35, 3, 13, 110, peak=15.5),
}


def order_rate(zone, hour, shift=0.0, height=1.0):
    """Return the orders an hour."""
    if not 6 <= hour < 22:
        return 0.08 * zone.orders
    lunch = 0.15 if 12 <= hour < 13 else 1.0
    peak = 1.4 * height * math.exp(-(((hour - zone.peak - shift) / 1.1) ** 2))
    return zone.orders * lunch * (1 + peak)


def mean_rate(zone):
    return sum(order_rate(zone, minute / 60) for minute in range(1440)) / 1440


def orders(seed, days):
    """Return the time and the zone of each order. A batch holds one to three."""
    chance, found = random.Random(f"orders {seed}"), []
    for day in range(days):
        for name, zone in ZONES.items():
            shift, height = chance.uniform(-1, 1), chance.uniform(0.7, 1.0)
            time, top = 0.0, 2.4 * zone.orders
            while (time := time + chance.expovariate(top / 1.5 / HOUR)) < DAY:
                if chance.random() * top < order_rate(zone, time / HOUR, shift, height):
                    found += [(day * DAY + time, name)] * chance.choice([1, 1, 1, 1, 2, 3])
    return deque(sorted(found))


class Warehouse:
    def __init__(self, seed, orders):
        self.chance, self.orders, self.now = random.Random(f"work {seed}"), orders, 0.0
        self.queues = {name: deque() for name in ZONES}
        self.stations = {name: [0.0] * zone.stations for name, zone in ZONES.items()}
        self.working = {name: set() for name in ZONES}
        self.task, self.place = {}, {}  # Where each robot is told to be, and where it is.
        self.free, self.events, self.serial = set(), [], count()
        self.waits, self.moves = [], 0  # Of each order, when it came and how long it waited.

    def assign(self, tasks):
        """Give each robot a zone, or `None`. One that has an order finishes it first."""
        for robot, zone in tasks.items():
            if robot not in self.task:
                self.place[robot] = zone
                self.free.add(robot)
            self.moves += bool(zone) and self.task.get(robot, zone) != zone
            self.task[robot] = zone
        self._dispatch()

    def run(self, seconds):
        """Return, by zone, the orders done, those that came, and the seconds that robots worked."""
        end = self.now + seconds
        done, came, worked = (dict.fromkeys(ZONES, 0) for _ in range(3))
        while self.now < end:
            then = min(end, *(each[0][0] for each in (self.orders, self.events) if each), end)
            for zone, robots in self.working.items():
                worked[zone] += len(robots) * (then - self.now)
            self.now = then
            if self.orders and self.orders[0][0] <= then:
                zone = self.orders.popleft()[1]
                self.queues[zone].append(then)
                came[zone] += 1
            elif self.events and self.events[0][0] <= then:
                _, _, robot, stage = heapq.heappop(self.events)
                done[self.place[robot]] += stage == "back"
                self._step(robot, stage)
            self._dispatch()
        return done, came, worked

    def mean_wait(self, start=0.0):
        """Return the minutes that the orders from `start` on waited, or have waited so far."""
        left = [(came, self.now - came) for queue in self.queues.values() for came in queue]
        waits = [wait for came, wait in self.waits + left if came >= start]
        return sum(waits) / len(waits) / 60

    def _step(self, robot, stage):
        zone = self.place[robot]
        if stage == "at the station":
            start = max(heapq.heappop(self.stations[zone]), self.now)
            end = start + ZONES[zone].handling * self.chance.uniform(0.5, 1.5)
            heapq.heappush(self.stations[zone], end)
            self._at(end + self._drive(zone), robot, "back")
        else:
            self.working[zone].discard(robot)
            self.free.add(robot)

    def _dispatch(self):
        for robot in sorted(self.free):
            zone = self.task[robot]
            if zone and zone != self.place[robot]:
                self.place[robot] = zone
                self._at(self.now + MOVE, robot, "moved")
            elif zone and self.queues[zone]:
                came = self.queues[zone].popleft()
                self.waits.append((came, self.now - came))
                self.working[zone].add(robot)
                self._at(self.now + self._drive(zone), robot, "at the station")

    def _drive(self, name):
        zone = ZONES[name]
        crowd = len(self.working[name]) - 1 + 0.4 * len(self.working.get(zone.neighbour, ()))
        slowness = 1 + (crowd / zone.jam) ** 3
        return zone.drive / 2 * slowness * self.chance.lognormvariate(-0.08, 0.4)

    def _at(self, time, robot, stage):
        self.free.discard(robot)
        heapq.heappush(self.events, (time, next(self.serial), robot, stage))


def measured_rate(name, robots):
    """Return the orders an hour that a team does alone in the building, with endless work."""
    house = Warehouse(0, deque())
    house.queues[name].extend([0.0] * 10_000)
    house.assign(dict.fromkeys(range(robots), name))
    return house.run(20 * HOUR)[0][name] / 20
