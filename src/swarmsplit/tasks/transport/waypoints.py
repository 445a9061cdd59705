"""Spread waypoints over a floor and join them, so that every door that a robot fits stays open.

Robots stand only on waypoints. No link passes within a robot's width of a third waypoint, so a
robot that stands never blocks a link between two others.
"""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from swarmsplit.errors import InputError
from swarmsplit.tasks.transport.floor import Floor, Points
from swarmsplit.tasks.transport.pixel_loops import check_lines, flood, pick_apart

MAX_WAYPOINTS = 100_000
_LONGEST = 2.2  # A straight link's length, in spacings.

Mask = NDArray[np.bool_]
Links = dict[tuple[int, int], Points | None]
"""By the two waypoints, the points at which a link bends, if any."""


def grid_waypoints(usable: Mask) -> tuple[Points, Links]:
    points = np.argwhere(usable.T)
    _check_count(len(points))
    pairs = KDTree(points).query_pairs(1.1, output_type="ndarray")
    return points, dict.fromkeys(sorted(map(tuple, pairs.tolist())))


def free_waypoints(floor: Floor, usable: Mask, fixed: Points) -> tuple[Points, Links]:
    """Return waypoints on the ``usable`` points, of which the first are the ``fixed`` ones."""
    points = _spread(floor, usable, fixed)
    while True:
        links, in_the_way = _join(floor, usable, points, len(fixed))
        if not in_the_way:
            return points, links
        points = np.delete(points, sorted(in_the_way), axis=0)


def _spacing(floor: Floor) -> int:
    """At this distance, a robot can cross a square diagonally between two that stand."""
    return math.ceil(2 * math.sqrt(2) * floor.radius)


def _check_count(count: int) -> None:
    if count > MAX_WAYPOINTS:
        raise InputError(
            f"the floor has room for about {count:,} robots, and the limit is {MAX_WAYPOINTS:,}; "
            "crop the map, or close a part with a keepout mask"
        )


def _spread(floor: Floor, usable: Mask, fixed: Points) -> Points:
    """Take the square lattice that fits best, and fill its gaps from their middles outwards."""
    pitch, covered = _spacing(floor), ~usable
    offsets = product(range(0, pitch, max(1, pitch // 12)), repeat=2)
    x, y = max(offsets, key=lambda at: np.count_nonzero(usable[at[1] :: pitch, at[0] :: pitch]))
    lattice = np.argwhere(usable[y::pitch, x::pitch].T) * pitch + (x, y)
    _check_count(len(lattice))

    def pick(points: Points, all: bool = False) -> Points:
        points, picked = np.ascontiguousarray(points), np.full(len(points), all)
        pick_apart(points, float(pitch), covered, picked)
        return points[picked]

    found = [pick(fixed, all=True), pick(lattice)]
    rest = np.argwhere(~covered.T)
    rest = rest[np.argsort(-floor.clearance[rest[:, 1], rest[:, 0]], kind="stable")]
    return np.concatenate([*found, pick(rest)])


def _join(floor: Floor, usable: Mask, points: Points, fixed: int) -> tuple[Links, set[int]]:
    """Return the links, and the waypoints that must go because they would close a passage."""
    tree = KDTree(points)
    pairs = tree.query_pairs(_LONGEST * _spacing(floor), output_type="ndarray")
    pairs = pairs[
        (_passed(floor, tree, points[pairs[:, 0]], points[pairs[:, 1]], pairs) < 0).all(1)
    ]
    pairs = pairs[_are_clear(floor, points[pairs[:, 0]], points[pairs[:, 1]])]
    links: Links = dict.fromkeys(sorted(map(tuple, pairs.tolist())))
    joined = [{index} for index in range(len(points))]
    for a, b in links:
        joined[a].add(b)
        joined[b].add(a)
    in_the_way: set[int] = set()
    cells = _Cells(floor, usable, points)
    for a, b, here, there in cells.borders():
        if joined[a] & joined[b] or in_the_way & (joined[a] | joined[b]):
            continue
        out, home = list(cells.way_home(here)), list(cells.way_home(there))
        way = _straightened(floor, np.array(out[::-1] + home))
        passed = _passed(floor, tree, way[:-1], way[1:], np.array([[a, b]]))
        if (passed < 0).all():
            links[a, b] = way[1:-1]
            joined[a].add(b)
            joined[b].add(a)
        elif not any(joined[next] & joined[b] for next in joined[a]):
            others = passed[passed >= 0]
            # Where a station is what lies in the way, its neighbours give room for a way round.
            in_the_way |= set(others.tolist() if others.min() >= fixed else (a, b))
            in_the_way -= set(range(fixed))
    return links, in_the_way


def _passed(floor: Floor, tree: KDTree, starts: Points, ends: Points, own: Points) -> Points:
    """Return for each line the waypoints that a robot on it would touch, and -1 for the others."""
    lines = (ends - starts)[:, None, :]
    reach = np.hypot(*(ends - starts).T) / 2 + 2 * floor.radius
    near = tree.query_ball_point((starts + ends) / 2, reach, return_length=True).max(initial=1)
    found = tree.query((starts + ends) / 2, list(range(1, near + 1)))[1]
    offsets = tree.data[found] - starts[:, None, :]
    along = np.clip((offsets * lines).sum(2) / (lines**2).sum(2), 0, 1)
    touched = ((offsets - along[..., None] * lines) ** 2).sum(2) < (2 * floor.radius) ** 2
    return np.where(touched & (found != own[:, :1]) & (found != own[:, 1:]), found, -1)


def _are_clear(floor: Floor, starts: Points, ends: Points) -> Mask:
    clear = np.zeros(len(ends), np.bool_)
    starts = np.broadcast_to(starts, ends.shape).copy()
    check_lines(floor.clearance, floor.radius, starts, np.ascontiguousarray(ends), clear)
    return clear


def _straightened(floor: Floor, way: Points) -> Points:
    kept = [0]
    while (last := kept[-1]) < len(way) - 1:
        in_sight = np.flatnonzero(_are_clear(floor, way[last], way[last + 1 :]))
        kept.append(last + 1 + int(in_sight.max(initial=0)))
    return way[kept]


class _Cells:
    """Each point belongs to the waypoint that a robot reaches from it in the fewest steps."""

    def __init__(self, floor: Floor, usable: Mask, points: Points) -> None:
        self._width = width = usable.shape[1]
        self._moves = np.array([1, width, width + 1, width - 1])
        self._owner = usable.ravel().astype(np.int32) - 2
        self._steps, self._clearance = np.zeros_like(self._owner), floor.clearance.ravel()
        queue = np.zeros(np.count_nonzero(usable), np.int32)
        queue[: len(points)] = homes = points[:, 1] * width + points[:, 0]
        self._owner[homes] = np.arange(len(points))
        flood(self._owner, self._steps, queue, len(points), np.append(self._moves, -self._moves))

    def borders(self) -> Iterator[list[int]]:
        """Yield each two waypoints whose cells meet, with the points where they meet first."""
        owner, rows = self._owner, []
        for move in self._moves.tolist():
            before, after = owner[:-move], owner[move:]
            here = np.flatnonzero((before != after) & (before >= 0) & (after >= 0))
            ends = np.column_stack([here, here + move])
            rows.append(np.take_along_axis(ends, owner[ends].argsort(axis=1), axis=1))
        ends = np.concatenate(rows)
        ends = ends[np.lexsort((-self._clearance[ends[:, 0]], self._steps[ends].sum(axis=1)))]
        pairs = owner[ends].astype(np.int64)
        first = np.sort(np.unique(pairs[:, 0] << 32 | pairs[:, 1], return_index=True)[1])
        return iter(np.hstack([pairs[first], ends[first]]).tolist())

    def way_home(self, point: int) -> Iterator[tuple[int, int]]:
        yield point % self._width, point // self._width
        while self._steps[point]:
            near = point + np.append(self._moves, -self._moves)
            near = near[
                (self._owner[near] == self._owner[point]) & (self._steps[near] < self._steps[point])
            ]
            point = int(near[self._clearance[near].argmax()])
            yield point % self._width, point // self._width
