"""What each edge costs a robot, and so the way to each place.

Under ``shortest`` traffic the cost is the length. Under ``managed`` traffic it grows with the
robots that are expected to come the other way, to pass, or to load there. Those flows come from
routing a few goals at a time on the costs so far, which makes one-way lanes where they pay.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from swarmsplit.tasks.compiler import entry_point
from swarmsplit.tasks.transport.roadmap import Graph, Roadmap, roadmap_of, route_ends
from swarmsplit.tasks.transport.site import Route

Array = NDArray
_ONCOMING, _PASSING, _STANDING = 12.0, 1.0, 1.0
_PASSES, _GOALS = 40, 6
_MEMORY = 0.93


class Ways(NamedTuple):
    cost: Array
    """By edge, in metres."""
    row: Array
    """By waypoint, its row of ``distance`` if it is a goal."""
    distance: Array
    """By goal and waypoint, the cost of the cheapest way."""


def ways_for(routes: Sequence[Route], teams: Sequence[int]) -> Ways:
    """Return the ways of these teams. Teams of about the same sizes share them."""
    is_managed = routes[0].site.traffic == "managed" and sum(teams) > 1
    sizes = (2 ** (round(2 * np.log2(team)) / 2) if team and is_managed else 0 for team in teams)
    return _ways(tuple(routes), tuple(sizes))


def ways_without(ways: Ways, roads: Roadmap, barred: Array) -> Ways:
    """Return the ways to the same goals, if these edges are ``barred``."""
    return _ways_to(np.flatnonzero(ways.row >= 0), roads, np.where(barred, np.inf, ways.cost))


@lru_cache(maxsize=256)
def trip_times(route: Route) -> tuple[float, float]:
    """Return the mean seconds of one robot's round trip, and about the longest, without turns."""
    roads, ends, vehicle = roadmap_of(route.site), route_ends(route), route.site.vehicle
    goals = np.random.default_rng(0).permutation(ends.targets)[:16]
    distance = _distances(roads, roads.graph.length, goals)
    lengths = distance[:, ends.sources].mean(), distance[:, ends.region].max()
    mean, longest = (
        2 * float(x) / vehicle.speed + vehicle.load_time + vehicle.unload_time for x in lengths
    )
    return mean, longest


@lru_cache(maxsize=256)
def hub_of(route: Route) -> int:
    """Return a waypoint in the open, to which a robot without an order goes if it is in the way."""
    roads, region = roadmap_of(route.site), route_ends(route).region
    links = roads.matrix(np.ones(len(roads.graph.end)))
    return int(region[(links @ (links @ np.diff(links.indptr)))[region].argmax()])


@lru_cache(maxsize=4)
def _ways(routes: tuple[Route, ...], teams: tuple[float, ...]) -> Ways:
    roads = roadmap_of(routes[0].site)
    cost = _managed(routes, teams) if any(teams) else roads.cost
    goals = np.unique(
        np.concatenate(
            [[hub_of(r), *route_ends(r).sources, *route_ends(r).targets] for r in routes]
        )
    )
    return _ways_to(goals, roads, cost)


def _ways_to(goals: Array, roads: Roadmap, cost: Array) -> Ways:
    row = np.full(len(roads.graph.places), -1)
    row[goals] = np.arange(len(goals))
    distance = np.empty((len(goals), len(row)), np.float32)
    for first in range(0, len(goals), 64):
        distance[first : first + 64] = _distances(roads, cost, goals[first : first + 64])
    return Ways(cost, row, distance)


def _distances(roads: Roadmap, cost: Array, goals: Array) -> Array:
    return dijkstra(roads.matrix(cost[roads.graph.opposite]), indices=goals)


@lru_cache(maxsize=32)
def _managed(routes: tuple[Route, ...], teams: tuple[float, ...]) -> Array:
    roads = roadmap_of(routes[0].site)
    graph, vehicle, random = roads.graph, routes[0].site.vehicle, np.random.default_rng(0)
    step, size = graph.length.min(), len(graph.places)
    # A leg is the way out or the way back. Its rate is in robots for each metre that one drives.
    legs, standing = [], np.zeros(size)
    for route, team in zip(routes, teams, strict=True):
        sources, targets, _ = route_ends(route)
        stops = (sources, vehicle.load_time), (targets, vehicle.unload_time)
        rate = min([team / trip_times(route)[0], *(len(at) / stay for at, stay in stops if stay)])
        for (starts, stay), (ends, _) in (stops, stops[::-1]):
            standing[starts] += rate / len(starts) * stay * (stay / 2 * vehicle.speed)
            legs += [(starts, ends, rate / vehicle.speed)] * bool(team)
    rates = np.array([rate for _, _, rate in legs])
    cost, flow, weight = roads.cost, np.zeros(len(graph.end)), 0.0
    others = 1 - 1 / sum(teams)
    for _ in range(_PASSES):
        # Evenly spaced draws give each leg its share at once.
        draws = (np.arange(_GOALS) + random.random()) / _GOALS * rates.sum()
        drawn = [legs[k] for k in np.searchsorted(np.cumsum(rates), draws)]
        goals = np.array([ends[random.integers(len(ends))] for _, ends, _ in drawn])
        flow, weight = flow * _MEMORY, weight * _MEMORY + 1
        for (starts, _, _), distance in zip(drawn, _distances(roads, cost, goals), strict=True):
            amounts = np.zeros(size)
            amounts[starts] = rates.sum() / _GOALS / len(starts)
            _pour(graph, cost, distance, np.argsort(-distance, kind="stable"), amounts, flow)
        density = flow * (step / weight * others)
        passing = np.bincount(graph.end, density, size)[graph.end]
        crowding = _ONCOMING * density[graph.opposite] + _PASSING * passing
        cost = roads.cost + graph.length * crowding + _STANDING * standing[graph.end]
    return cost


@entry_point
def _pour(
    graph: Graph, cost: Array, distance: Array, order: Array, amounts: Array, flow: Array
) -> None:
    """Add to ``flow`` what runs from each waypoint down to the goal, the farthest first."""
    for here in order:
        if amounts[here] > 0 and distance[here] > 0:
            best, least = np.int64(0), np.inf
            for edge in range(graph.first_edge[here], graph.first_edge[here + 1]):
                if cost[edge] + distance[graph.end[edge]] < least - 1e-9:
                    best, least = np.int64(edge), cost[edge] + distance[graph.end[edge]]
            flow[best] += amounts[here]
            amounts[graph.end[best]] += amounts[here]
