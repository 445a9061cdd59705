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
from swarmsplit.tasks.transport.roadmap import Graph, roadmap_of, route_ends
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
    graph, trials = roads.graph, trial_of(routes, sum(teams), seed)
    start, duration = -warm_up_of(routes, sum(teams)), duration_of(routes)
    trials["start"] = trials["now"] = trials["latest"] = start
    trials["duration"] = duration
    fleet = _fleet(routes, teams, start, random)
    fleet.robots["idle"] = orders is not None
    work = _work(routes, fleet, orders, start, duration, random)
    log = Log(
        np.zeros((len(routes) * logged, len(graph.end)), np.int64),
        np.zeros(len(graph.places) * logged),
        np.zeros(((MOST_ROWS + 1) * tracked, 5)),
        np.zeros((0, 2), np.int64),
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


def warm_up_of(routes: Sequence[Route], robots: int) -> float:
    """Return the seconds before time 0. Refuse a trial that would take too long."""
    site, duration = routes[0].site, duration_of(routes)
    tick = float(roadmap_of(site).graph.length.min()) / site.vehicle.speed
    seconds = _WARM_UP * max(trip_times(route)[0] for route in routes)
    if (steps := robots * (duration + seconds) / tick) > _MOST_STEPS:
        raise InputError(
            f"a trial of {duration:,.0f} s would take {steps:,.0f} robot-steps of {tick:.2g} s, "
            f"and the limit is {_MOST_STEPS:,}; shorten it, or check the vehicle's figures"
        )
    return tick * math.ceil(seconds / tick)


def trial_of(routes: Sequence[Route], robots: int, seed: int) -> Array:
    """Return the engine's settings, but for its start and its duration."""
    site, trials = routes[0].site, np.zeros(1, TRIAL)
    vehicle, step = site.vehicle, float(roadmap_of(site).graph.length.min())
    tick, turn = step / vehicle.speed, 180 / vehicle.turn_rate
    longest = max(trip_times(route)[1] for route in routes)
    slowest = longest * (1 + turn / tick) + 20 * tick  # As if it turned round at every waypoint.
    values = {
        **{key: getattr(vehicle, key) for key in ("speed", "load_time", "unload_time")},
        "turn_rate": math.radians(vehicle.turn_rate),
        "pace": 1 / vehicle.speed,
        "step": step,
        "frozen_after": 10 * slowest,
        "stuck_after": (20 + 2 * robots) * slowest,
        "seed": seed,
        "stalled": NOBODY,
    }
    for key, value in values.items():
        trials[key] = value
    return trials


def new_robots(count: int, start: float, random: np.random.Generator) -> Array:
    robots = np.zeros(count, ROBOT)
    robots["clock"] = robots["loading_until"] = robots["reached"] = start
    robots["rank"], robots["dx"], robots["marked"] = start - random.random(count), 1, NOBODY
    return robots


def fleet_of(graph: Graph, robots: Array) -> Fleet:
    count, most = len(robots), np.diff(graph.first_edge).max()
    holder = np.full(len(graph.places), NOBODY, np.int32)
    holder[robots["at"]] = np.arange(count)
    return Fleet(
        robots,
        np.argsort(robots["rank"]).astype(np.uint32),
        holder,
        np.full(len(graph.pieces), -np.inf),
        np.zeros((count, 3), np.uint32),
        np.zeros((count, most), np.uint32),
        np.zeros(most),
    )


def tasks_of(routes: Sequence[Route], usable: Array | None = None) -> tuple[Array, Array]:
    """Return the engine's tasks and their places. ``usable`` goes by task and waypoint."""
    tasks, places = np.zeros(len(routes), TASK), list[Array]()
    for number, route in enumerate(routes):
        (sources, targets, _), hub = route_ends(route), hub_of(route)
        if usable is not None and (own := usable[number]).any():
            sources, targets = sources[own[sources]], targets[own[targets]]
            hub = hub if own[hub] else sources[0]
        tasks["hub"][number] = hub
        places += sources, targets
    bounds = np.cumsum([0, *map(len, places)])
    tasks["sources"], tasks["targets"], tasks["end"] = bounds[:-1:2], bounds[1::2], bounds[2::2]
    return tasks, np.concatenate(places)


def _fleet(
    routes: Sequence[Route], teams: Sequence[int], start: float, random: np.random.Generator
) -> Fleet:
    graph, places = roadmap_of(routes[0].site).graph, np.zeros(0, np.int64)
    for route, team in zip(routes, teams, strict=True):
        free = np.setdiff1d(route_ends(route).region, places)
        places = np.append(places, random.choice(free, team, replace=False))
    robots = new_robots(sum(teams), start, random)
    robots["task"], robots["at"] = np.repeat(np.arange(len(teams)), teams), places
    return fleet_of(graph, robots)


def _work(
    routes: Sequence[Route],
    fleet: Fleet,
    orders: Orders | None,
    start: float,
    end: float,
    random: np.random.Generator,
) -> Work:
    tasks, places = tasks_of(routes)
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
    return Work(tasks, places, np.concatenate(times), may)
