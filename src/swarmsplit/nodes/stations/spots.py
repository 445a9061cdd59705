"""Where real robots load, and where they wait without being in the way."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from swarmsplit.tasks.transport.roadmap import roadmap_of, route_ends
from swarmsplit.tasks.transport.site import Point, Route

Points = NDArray[np.float64]
_SLACK = 0.5  # Metres. Nav2 may stop 0.25 m from a goal, and so may the robot beside it.
_TRIPS = 8  # The places at each end of a route whose ways are traced.
_IN_THE_WAY, _TIGHT = 30.0, 1.0  # Metres that a robot goes to avoid a busy way, or a missing link.


class Spots:
    def __init__(self, routes: Sequence[Route]) -> None:
        site, roads = routes[0].site, roadmap_of(routes[0].site)
        self.gap = 2 * site.vehicle.radius + _SLACK
        """The least distance between two robots' goals."""
        self._points, self._links = roads.graph.places, roads.matrix(roads.cost)
        self._tree, links = KDTree(self._points), np.diff(roads.graph.first_edge).astype(int)
        self._places: dict[tuple[str, bool], NDArray] = {}
        traffic, random = np.zeros(len(links)), np.random.default_rng(0)
        for route in routes:
            ends = route_ends(route)[:2]
            for loaded, name in enumerate((route.source, route.target)):
                own = ends[loaded]
                if site.station(name).area:  # Nav2 needs more room than the batch engine.
                    own = own[links[own] >= np.median(links[own])]
                self._places[route.name, bool(loaded)] = own
            sources, targets = (random.permutation(own)[:_TRIPS] for own in ends)
            for before in dijkstra(self._links, indices=targets, return_predecessors=True)[1]:
                for here in sources.tolist():
                    while here >= 0:
                        traffic[here] += 1 / len(sources) / len(targets)
                        here = before[here]
        near = self._tree.query_ball_point(self._points, 1.5 * self.gap)
        busy = np.array([traffic[own].max() for own in near])
        self._penalty = _IN_THE_WAY * np.sqrt(busy) + _TIGHT * (links.max() - links)
        listed = np.reshape([p for each in site.stations for p in each.places], (-1, 2))
        self._stations = KDTree(self._points[np.concatenate(list(self._places.values()))])
        for close in self._tree.query_ball_point(listed, 1.5 * self.gap):
            self._penalty[close] = np.inf

    def places(self, task: str, loaded: bool) -> Points:
        """Return those of the station that a robot of ``task`` needs next."""
        return self._points[self._places[task, loaded]]

    def is_at_a_station(self, position: Point) -> bool:
        return bool(self._stations.query(position)[0] < 1.5 * self.gap)

    def near(self, places: Points) -> Points:
        """Return the spots at which to wait for any of ``places``, the best first."""
        starts = self._tree.query(places)[1]
        scores = dijkstra(self._links, indices=starts, min_only=True) + self._penalty
        return self._points[np.argsort(scores, kind="stable")[: np.isfinite(scores).sum()]]
