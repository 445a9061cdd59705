"""Find the corridors that are one robot wide: dead ends, and those with no way round.

Where there is a way round, ``guidance`` makes one-way lanes instead.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra

from swarmsplit.tasks.transport.roadmap import Roadmap
from swarmsplit.tasks.transport.state import CORRIDOR, NOBODY

Array = NDArray
AHEAD = 3
"""The waypoints before a corridor at which robots wait their turn, which keeps its end free."""


class Corridors(NamedTuple):
    """All but ``states`` go by waypoint. A corridor's two ends are its sides 0 and 1."""

    number: Array
    position: Array
    """From 0, at side 0."""
    is_near: Array
    states: Array


@lru_cache(maxsize=2)
def corridors_of(roads: Roadmap, is_managed: bool) -> Corridors:
    graph, count = roads.graph, len(roads.graph.places)
    links, is_narrow = roads.matrix(np.ones(len(graph.end))), np.diff(graph.first_edge) <= 2
    alike = links.multiply(roads.matrix(is_narrow[graph.start] == is_narrow[graph.end])).tocsr()
    alike.eliminate_zeros()
    parts = connected_components(alike)[1]
    number, position = np.full(count, NOBODY), np.zeros(count, np.int64)
    states: list[tuple[int, list[list[int]], bool]] = []
    # An edge from a room into a narrow part is one of that part's entrances.
    entrances: dict[int, list[int]] = {}
    for edge in np.flatnonzero(~is_narrow[graph.start] & is_narrow[graph.end] & is_managed):
        entrances.setdefault(parts[graph.end[edge]], []).append(int(edge))
    joints = np.unique(np.column_stack([parts[graph.start], parts[graph.end]]), axis=0)
    for edges in entrances.values():
        way, rooms = [graph.start[edges[0]], graph.end[edges[0]]], parts[graph.start[edges]]
        while onward := [n for n in links[way[-1]].indices if is_narrow[n] and n != way[-2]]:
            way += onward
        if len(way) > 2 and (len(edges) == 1 or _is_only_way(joints, parts[way[1]], rooms)):
            number[way[1:]], position[way[1:]] = len(states), np.arange(len(way) - 1)
            doors = [[graph.start[edge], graph.end[edge]] for edge in (edges[0], edges[-1])]
            states.append((len(way) - 1, doors, len(edges) == 1))
    found = np.zeros(len(states), CORRIDOR)
    for key, values in zip(
        ("length", "doors", "is_dead_end"), zip(*states, strict=True), strict=False
    ):
        found[key] = values
    inside, is_near = np.flatnonzero(number != NOBODY), np.zeros(count, np.bool_)
    if len(inside):
        is_near = dijkstra(links, indices=inside, min_only=True, limit=AHEAD) < np.inf
    return Corridors(number, position, is_near, found)


def _is_only_way(joints: Array, corridor: int, rooms: Array) -> bool:
    others, count = joints[(joints != corridor).all(axis=1)], joints.max() + 1
    sides = connected_components(coo_matrix((np.ones(len(others)), others.T), (count, count)))[1]
    return bool(sides[rooms[0]] != sides[rooms[1]])
