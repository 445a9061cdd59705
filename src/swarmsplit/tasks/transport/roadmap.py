"""A site's waypoints and links as arrays, and the places of each route on them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from swarmsplit.errors import InputError
from swarmsplit.files.wording import quoted
from swarmsplit.tasks.transport.floor import MARGIN, Floor, Points, floor_of
from swarmsplit.tasks.transport.map import Map
from swarmsplit.tasks.transport.site import Route, Site, Station
from swarmsplit.tasks.transport.spacing import Lags, lags_of
from swarmsplit.tasks.transport.waypoints import Links, free_waypoints, grid_waypoints

Array = NDArray
_DISTANCES = 2**24
"""Each place needs its distance from every waypoint. An area has no more places than fit this."""


class Graph(NamedTuple):
    """Each link is two edges, one each way. An edge is one straight piece or several."""

    first_edge: Array
    """The edges from the waypoint k are ``first_edge[k]`` to ``first_edge[k + 1]``."""
    start: Array
    end: Array
    opposite: Array
    length: Array
    first_piece: Array
    pieces: Array
    """Rows of x and y, the direction's x and y, and the length."""
    places: Array
    """Each waypoint's x and y, in metres."""


class Ends(NamedTuple):
    """A route's waypoints: those at which robots load, those at which they unload, and all."""

    sources: Array
    targets: Array
    region: Array


@dataclass(frozen=True, eq=False)
class Roadmap:
    graph: Graph
    width: float
    stations: dict[str, Array]
    """The waypoints of each."""
    cost: Array
    """By edge, its length, which counts for more near a wall. Nav2's planners also keep off."""

    @cached_property
    def lags(self) -> Lags:
        return lags_of(self.graph.pieces, self.width)

    def matrix(self, costs: Array) -> csr_matrix:
        graph = self.graph
        return csr_matrix((costs, graph.end, graph.first_edge), (len(graph.places),) * 2)

    @cached_property
    def regions(self) -> Array:
        return connected_components(self.matrix(self.graph.length))[1]


def roadmap_of(site: Site) -> Roadmap:
    return _roadmap(site.map, site.vehicle.radius, site.stations)


@lru_cache(maxsize=256)
def ends_of(site: Site, source: str, target: str) -> Ends:
    """Return the places of two stations, in the region in which most of them lie."""
    roads = roadmap_of(site)
    both = [roads.stations[name] for name in (source, target)]
    shares = [np.bincount(roads.regions[own], minlength=len(roads.regions)) for own in both]
    region = roads.regions == (shares[0] * shares[1]).argmax()
    for index, name in enumerate((source, target)):
        own, is_area = both[index], bool(site.station(name).area)
        both[index] = inside = own[region[own]]
        if not len(inside) or (len(inside) < len(own) and not is_area):
            lost = roads.graph.places[own[~region[own]]]
            where = f" at {_place(lost[0])}" if len(lost) and not is_area else ""
            raise InputError(
                f"robots cannot reach {quoted(name)}{where}: there is no way that is wide enough, "
                "or another station's place stands in it"
            )
        if is_area and len(inside) > (most := max(_DISTANCES // len(region), 64)):
            both[index] = np.sort(np.random.default_rng(0).choice(inside, most, replace=False))
    sources = both[0] if len(both[1]) > 1 else np.setdiff1d(both[0], both[1])
    if not len(sources):
        raise InputError("it loads and unloads at one and the same place; give it two")
    return Ends(sources, both[1], np.flatnonzero(region))


def route_ends(route: Route) -> Ends:
    return ends_of(route.site, route.source, route.target)


@lru_cache(maxsize=2)
def _roadmap(map: Map, radius: float, stations: tuple[Station, ...]) -> Roadmap:
    floor = floor_of(map, radius)
    usable = (sum(floor.shares(station) for station in stations) > 0)[floor.regions]  # type: ignore[index]
    snapped = {
        each.name: [_snapped(floor, each, n) for n in range(len(each.places))] for each in stations
    }
    fixed = list(dict.fromkeys(point for points in snapped.values() for point in points))
    _check_apart(floor, snapped)
    while True:
        given = np.array(fixed, np.int64).reshape(-1, 2)
        points, links = (
            grid_waypoints(usable) if map.is_grid else free_waypoints(floor, usable, given)
        )
        number = {(x, y): index for index, (x, y) in enumerate(points.tolist())}
        places, found = floor.metres(points), {}
        for station in stations:
            found[station.name] = np.array(
                list(dict.fromkeys(number[point] for point in snapped[station.name])), np.int64
            )
            if station.area:
                low, high = np.reshape(station.area, (2, 2))
                found[station.name] = np.flatnonzero(
                    ((low - 1e-9 <= places) & (places <= high + 1e-9)).all(axis=1)
                )
        # An area may be so small that it lies between the waypoints.
        empty = (_middle(floor, each, given) for each in stations if not len(found[each.name]))
        if (middle := next(filter(None, empty), None)) is None:
            width = min(2 * (radius + MARGIN), 1 - MARGIN) if map.is_grid else 2 * radius + MARGIN
            graph = _graph(floor, points, links)
            gaps = np.sqrt(floor.clearance[points[:, 1], points[:, 0]]) / floor.radius - 1
            near = np.clip(1 - gaps / 2, 0, 1) * (not map.is_grid)
            cost = graph.length * (1 + (near[graph.start] + near[graph.end]) / 2)
            return Roadmap(graph, width, found, cost)
        fixed.append(middle)


def _place(metres: Array) -> str:
    return "({:g}, {:g})".format(*metres.round(2))


def _snapped(floor: Floor, station: Station, index: int) -> tuple[int, int]:
    if (point := floor.snap(station.places[index])) is None:
        raise InputError(
            f"a robot of radius {floor.radius * floor.step - MARGIN:.3g} m does not fit at "
            f"{list(station.places[index])} of {quoted(station.name)}"
        )
    return int(point[0]), int(point[1])


def _check_apart(floor: Floor, snapped: dict[str, list[tuple[int, int]]]) -> None:
    from scipy.spatial import KDTree

    owners = {point: name for name, points in snapped.items() for point in points}
    if floor.map.is_grid or not (points := list(owners)):
        return
    for pair in sorted(KDTree(points).query_pairs(2 * floor.radius)):
        one, two = (
            f"{_place(floor.metres(points[k]))} of {quoted(owners[points[k]])}" for k in pair
        )
        raise InputError(
            f"robots at {one} and at {two} would touch; move the places over "
            f"{2 * floor.radius * floor.step + floor.step:.2f} m apart, or make them the same"
        )


def _middle(floor: Floor, station: Station, fixed: Points) -> tuple[int, int] | None:
    points = floor.within(station.area)
    for other in fixed:
        points = points[np.hypot(*(points - other).T) > 2 * floor.radius]
    if not len(points):
        return None
    points = points[(regions := floor.region(points)) == regions[floor.areas[regions].argmax()]]
    x, y = points[np.hypot(*(points - points.mean(axis=0)).T).argmin()].tolist()
    return x, y


def _graph(floor: Floor, points: Points, links: Links) -> Graph:
    pairs = np.array(list(links), np.int64).reshape(-1, 2)
    pairs = np.concatenate([pairs, pairs[:, ::-1]])
    order = np.lexsort(pairs.T[::-1])
    rank, (start, end) = np.argsort(order), pairs[order].T.copy()
    opposite = rank[(order + len(links)) % max(len(pairs), 1)]
    bends = {}
    for index, way in enumerate(links.values()):
        if way is not None:
            bends[rank[index]], bends[rank[index + len(links)]] = way, way[::-1]
    counts = np.ones(len(pairs), np.int64)
    counts[list(bends)] += np.array([len(way) for way in bends.values()], np.int64)
    first = np.append(0, np.cumsum(counts))
    tails, heads = (np.repeat(points[each], counts, axis=0) for each in (start, end))
    for edge, way in bends.items():
        tails[first[edge] + 1 : first[edge + 1]] = heads[first[edge] : first[edge + 1] - 1] = way
    lines = (heads - tails) * floor.step
    lengths = np.sqrt((lines**2).sum(axis=1))
    pieces = np.column_stack([floor.metres(tails), lines / lengths[:, None], lengths]).copy("C")
    length = np.bincount(np.repeat(np.arange(len(pairs)), counts), lengths, len(pairs))
    places = np.ascontiguousarray(floor.metres(points))
    first_edge = np.searchsorted(start, np.arange(len(points) + 1))
    edges, ends, firsts = (each.astype(np.uint32) for each in (first_edge, end, first))
    return Graph(edges, start, ends, opposite, length, firsts, pieces, places)
