"""Find the corridors that are one robot wide: dead ends, and those with no way round.

Where there is a way round, ``guidance`` makes one-way lanes instead.
"""

from collections.abc import Iterator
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
_SMALL = 200  # The most waypoints of a pocket.


class Corridors(NamedTuple):
    """A corridor's two ends are its sides 0 and 1.

    Its *pocket* is the corridor with the floor beyond side 1, if that is small. A dead end has no
    more than the corridor.
    """

    number: Array
    """This and the next two go by waypoint."""
    position: Array
    """From 0, at side 0."""
    is_near: Array
    states: Array
    pockets: Array
    """The waypoints of them all."""


@lru_cache(maxsize=2)
def corridors_of(roads: Roadmap, is_managed: bool) -> Corridors:
    graph, count = roads.graph, len(roads.graph.places)
    found = list(_corridors(roads)) if is_managed else []
    number, position = np.full(count, NOBODY), np.zeros(count, np.int64)
    states, pockets = np.zeros(len(found), CORRIDOR), list[int]()
    for index, (way, beyond) in enumerate(found):
        inside, state = way[1:-1], states[index]
        number[inside], position[inside] = index, np.arange(len(inside))
        state["length"], state["doors"] = len(inside), (way[:2], way[:-3:-1])
        own = [] if beyond is None else [*inside, *beyond]
        state["pocket"] = len(pockets), len(pockets) + len(own)
        state["room"] = count if beyond is None else max(1, len(beyond) // 2)
        pockets += own
    is_near = np.zeros(count, np.bool_)
    if found:
        links, inside = (
            roads.matrix(np.ones(len(graph.end))),
            np.flatnonzero(number != NOBODY).tolist(),
        )
        is_near = dijkstra(links, indices=inside, min_only=True, limit=AHEAD) < np.inf
    return Corridors(number, position, is_near, states, np.array(pockets, np.int64))


def _corridors(roads: Roadmap) -> Iterator[tuple[list[int], list[int] | None]]:
    """Yield each one's waypoints, with one more at each end, and those beyond if they are few."""
    graph = roads.graph
    links, is_narrow = roads.matrix(np.ones(len(graph.end))), np.diff(graph.first_edge) <= 2
    alike = roads.matrix(1.0 * (is_narrow[graph.start] == is_narrow[graph.end])).copy()
    alike.eliminate_zeros()
    count, parts = connected_components(alike)
    joints = np.unique(np.column_stack([parts[graph.start], parts[graph.end]]), axis=0)
    # An edge from a room into a narrow part is one of that part's entrances.
    entrances: dict[int, list[int]] = {}
    for edge in np.flatnonzero(~is_narrow[graph.start] & is_narrow[graph.end]).tolist():
        entrances.setdefault(parts[graph.end[edge]], []).append(edge)
    for part, edges in entrances.items():
        way = [int(graph.start[edges[0]]), int(graph.end[edges[0]])]
        while is_narrow[way[-1]] and (onward := {*links[way[-1]].indices.tolist()} - {way[-2]}):
            way += onward
        if len(edges) == 1 and len(way) > 2:
            yield [*way, way[-1]], []
        elif len(edges) == 2 and len(way) > 3:
            others = joints[(joints != part).all(axis=1)]
            sides = connected_components(
                coo_matrix((np.ones(len(others)), others.T), (count, count))
            )[1]
            if sides[parts[way[0]]] != sides[parts[way[-1]]]:
                near, far = (np.flatnonzero(sides[parts] == sides[parts[way[k]]]) for k in (0, -1))
                way, beyond = (way, far) if len(far) <= len(near) else (way[::-1], near)
                yield way, beyond.tolist() if len(beyond) <= _SMALL else None
