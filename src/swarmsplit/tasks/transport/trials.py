"""Set up a trial of some teams on one site, run it, and read what happened."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from swarmsplit.errors import InputError
from swarmsplit.tasks.tracks import MOST_ROWS, Tracks, check_length
from swarmsplit.tasks.transport.corridors import corridors_of
from swarmsplit.tasks.transport.engine import run_trial
from swarmsplit.tasks.transport.guidance import hub_of, trip_times, ways_for
from swarmsplit.tasks.transport.roadmap import roadmap_of, route_ends
from swarmsplit.tasks.transport.site import Point, Route
from swarmsplit.tasks.transport.state import NOBODY, ROBOT, TASK, TRIAL, Fleet, Log, Work

Array = NDArray
_PREPARING = threading.Lock()  # What one thread works out, the others find cached.
_MOST_STEPS = 500_000_000  # About a minute or two, in which Ctrl-C must wait.
_WARM_UP, _TRIPS, _HOUR = 3, 20, 3600.0  # Round trips before time 0, and in a usual trial.


@dataclass(frozen=True)
class Orders:
    """Random orders, each of which is one trip."""

    rates: Sequence[float]
    """By task, in the routes' unit."""
    may: Array | None = None
    """By robot and task, whether it may take an order. By default it takes its own task's."""


@dataclass(frozen=True, eq=False)
class Haul:
    """What happened in one trial. The arrays go by task."""

    throughput: Array
    ticks: int
    stalled_at: Point | None
    """Where a robot stood that got nowhere. If so, the other figures mean nothing."""
    tasks: Array
    log: Log
    duration: float
    ordered: Array
    """The orders that came during the trial."""

    def tracks(self) -> Tracks:
        marks, rows = self.log.marks, []
        marks = marks[np.argsort(marks[:, 1], kind="stable")]
        for own in np.split(marks, np.flatnonzero(np.diff(marks[:, 1])) + 1):
            times = np.array(
                [0, *own[(own[:, 0] > 0) & (own[:, 0] < self.duration), 0], self.duration]
            )
            x, y = (np.interp(times, own[:, 0], own[:, axis]) for axis in (2, 3))
            loaded = own[np.searchsorted(own[:, 0], times, "right") - 1, 4]
            rows.append(np.column_stack([times, np.full(len(x), own[0, 1] + 1), x, y, loaded]))
        table = np.concatenate(rows)
        time, robot, x, y, loaded = table[np.argsort(table[:, 0], kind="stable")].T
        return Tracks(
            time.tolist(),
            robot.astype(int).tolist(),
            x.tolist(),
            y.tolist(),
            loaded.astype(int).tolist(),
        )


def duration_of(routes: Sequence[Route]) -> float:
    """Return the seconds that a trial lasts: by default an hour, or more if trips are long."""
    longest = max(trip_times(route)[0] for route in routes)
    return routes[0].duration or _HOUR * math.ceil(_TRIPS * longest / _HOUR)


def room_of(route: Route) -> int:
    """Return the most robots that a route's floor takes. Half of it stays free to make way."""
    return len(route_ends(route).region) // 2


def check_room(routes: Sequence[Route], teams: Sequence[int]) -> None:
    regions = [route_ends(route).region[0] for route in routes]
    for route, region in zip(routes, regions, strict=True):
        robots = sum(team for team, own in zip(teams, regions, strict=True) if own == region)
        if robots > room_of(route):
            raise InputError(
                f"{robots:,} robots do not fit the floor, which takes {room_of(route):,}"
            )


def haul(
    routes: Sequence[Route],
    teams: Sequence[int],
    seed: int,
    *,
    orders: Orders | None = None,
    logged: bool = False,
    tracked: bool = False,
) -> Haul:
    """Run one trial. The robots start at random waypoints, and warm up before time 0."""
    with _PREPARING:
        check_room(routes, teams)
        roads, random = roadmap_of(routes[0].site), np.random.default_rng(seed)
        lags, ways = roads.lags, ways_for(routes, teams)
        corridors = corridors_of(roads, routes[0].site.traffic == "managed")
    corridors = corridors._replace(states=corridors.states.copy())
    graph, trials = roads.graph, _trial(routes, sum(teams), seed)
    start, duration = trials["now"][0], float(trials["duration"][0])
    fleet = _fleet(routes, teams, start, random)
    fleet.robots["idle"] = orders is not None
    work = _work(routes, fleet, orders, start, duration, random)
    log = Log(
        np.zeros((len(routes) * logged, len(graph.end)), np.int64),
        np.zeros(len(graph.places) * logged),
        np.zeros(((MOST_ROWS + 1) * tracked, 5)),
    )
    run_trial(trials, graph, lags, ways, corridors, work, fleet, log)
    check_length(marks := trials["marks"][0])
    stalled, stuck = trials["stalled"][0], None
    # A jam that lets only one robot move at a time is a stall too, if one alone would do more.
    alone = duration / max(trip_times(route)[0] for route in routes)
    if trials["all_waited"][0] > duration / 2 and work.tasks["deliveries"].sum() < alone / 2:
        stalled = fleet.robots["reached"].argmin()
    if stalled != NOBODY:
        x, y = graph.places[fleet.robots["at"][stalled]].round(2).tolist()
        stuck = x, y
    throughput = work.tasks["deliveries"] * routes[0].unit / duration
    log = log._replace(marks=log.marks[:marks])
    owners = np.cumsum(np.isinf(work.orders))[np.isfinite(work.orders) & (work.orders > 0)]
    ordered = np.bincount(owners, minlength=len(routes))
    return Haul(throughput, int(trials["tick"][0]), stuck, work.tasks, log, duration, ordered)


def _trial(routes: Sequence[Route], robots: int, seed: int) -> Array:
    site, trials = routes[0].site, np.zeros(1, TRIAL)
    vehicle, roads = site.vehicle, roadmap_of(site)
    step = float(roads.graph.length.min())
    tick, turn = step / vehicle.speed, 180 / vehicle.turn_rate
    mean, longest = np.max([trip_times(route) for route in routes], axis=0)
    slowest = longest * (1 + turn / tick) + 20 * tick  # As if it turned round at every waypoint.
    duration = duration_of(routes)
    if (steps := robots * (duration + _WARM_UP * mean) / tick) > _MOST_STEPS:
        raise InputError(
            f"a trial of {duration:,.0f} s would take {steps:,.0f} robot-steps of {tick:.2g} s, "
            f"and the limit is {_MOST_STEPS:,}; shorten it, or check the vehicle's figures"
        )
    values = {
        **{key: getattr(vehicle, key) for key in ("speed", "load_time", "unload_time")},
        "turn_rate": math.radians(vehicle.turn_rate),
        "pace": 1 / vehicle.speed,
        "step": step,
        "duration": duration,
        "frozen_after": 10 * slowest,
        "stuck_after": (20 + 2 * robots) * slowest,
        "now": (start := -tick * math.ceil(_WARM_UP * mean / tick)),
        "latest": start,
        "seed": seed,
        "stalled": NOBODY,
    }
    for key, value in values.items():
        trials[key] = value
    return trials


def _fleet(
    routes: Sequence[Route], teams: Sequence[int], start: float, random: np.random.Generator
) -> Fleet:
    graph, count = roadmap_of(routes[0].site).graph, sum(teams)
    robots, holder = np.zeros(count, ROBOT), np.full(len(graph.places), NOBODY, np.int32)
    robots["task"] = np.repeat(np.arange(len(teams)), teams)
    for number, route in enumerate(routes):
        region, own = route_ends(route).region, np.flatnonzero(robots["task"] == number)
        robots["at"][own] = at = random.choice(
            region[holder[region] == NOBODY], len(own), replace=False
        )
        holder[at] = own
    robots["clock"] = robots["loading_until"] = robots["reached"] = start
    robots["rank"], robots["dx"], robots["marked"] = start - random.random(count), 1, NOBODY
    most = np.diff(graph.first_edge).max()
    return Fleet(
        robots,
        np.argsort(robots["rank"]).astype(np.uint32),
        holder,
        np.full(len(graph.pieces), -np.inf),
        np.zeros((count, 3), np.uint32),
        np.zeros((count, most), np.uint32),
        np.zeros(most),
    )


def _work(
    routes: Sequence[Route],
    fleet: Fleet,
    orders: Orders | None,
    start: float,
    end: float,
    random: np.random.Generator,
) -> Work:
    tasks = np.zeros(len(routes), TASK)
    places = [places for route in routes for places in route_ends(route)[:2]]
    bounds = np.cumsum([0, *map(len, places)])
    tasks["sources"], tasks["targets"], tasks["end"] = bounds[:-1:2], bounds[1::2], bounds[2::2]
    tasks["hub"] = [hub_of(route) for route in routes]
    is_pool = orders and orders.may is not None
    tasks["team"] = (
        len(fleet.robots) if is_pool else np.bincount(fleet.robots["task"], None, len(routes))
    )
    times, may = [np.zeros(0)], fleet.robots["task"][:, None] == np.arange(len(routes))
    if orders:
        counts = random.poisson(np.array(orders.rates) * (end - start) / routes[0].unit)
        times = [np.append(np.sort(random.uniform(start, end, count)), np.inf) for count in counts]
        tasks["next_order"] = np.cumsum(counts + 1) - counts - 1
        may = may if orders.may is None else np.ascontiguousarray(orders.may)
    return Work(tasks, np.concatenate(places), np.concatenate(times), may)
