"""Trials of several teams on one floor, in threads."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from swarmsplit.machine import cores
from swarmsplit.tasks.random_numbers import branch
from swarmsplit.tasks.transport.kind import HaulTally
from swarmsplit.tasks.transport.roadmap import roadmap_of
from swarmsplit.tasks.transport.site import Point, Route
from swarmsplit.tasks.transport.trials import Haul, haul

_AT_ONCE = 256
_AROUND = 3.0  # A crowd counts for a place within about this many links' lengths.


def hauls(
    routes: Sequence[Route],
    teams: Sequence[int],
    seed: int,
    trials: range,
    workers: int | None = None,
    **how: Any,
) -> list[Haul]:
    """Run these trials, whose seeds come from their numbers. ``how`` is for :func:`haul`."""
    run, found = partial(haul, routes, teams, **how), list[Haul]()
    with ThreadPoolExecutor(workers or cores()) as pool:
        for first in range(0, len(trials), _AT_ONCE):
            found += pool.map(run, (branch(seed, k) for k in trials[first : first + _AT_ONCE]))
    return found


def tallies_of(found: Sequence[Haul], teams: Sequence[int]) -> list[HaulTally]:
    """Return each team's totals."""
    sound = np.array([each.throughput for each in found if not each.stalled_at])
    rates, ticks = sound.reshape(-1, len(teams)).T, sum(each.ticks for each in found)
    return [
        HaulTally(
            team, len(found), len(found) - len(own), ticks, float(own.sum()), float(own @ own)
        )
        for team, own in zip(teams, rates, strict=True)
    ]


def waiting_of(found: Sequence[Haul]) -> NDArray[np.float64]:
    """Return the mean number of robots that wait at each waypoint."""
    return np.mean([each.log.waiting / each.duration for each in found], axis=0)


def bottlenecks(
    routes: Sequence[Route], teams: Sequence[int], together: Sequence[Haul]
) -> list[Point]:
    """Return the one or two places at which robots wait most because the other teams are there."""
    graph, extra = roadmap_of(routes[0].site).graph, waiting_of(together)
    for route, team in zip(routes, teams, strict=True):
        if team:
            extra -= waiting_of(hauls([route], [team], 0, range(2), logged=True))
    # A crowd forms some way from its cause, which is where the ways of several teams meet.
    passes = np.sum([each.log.passes for each in together], axis=0)
    visits = np.array([np.bincount(graph.end, own, len(extra)) for own in passes])
    visits = visits / np.maximum(visits.max(axis=1, keepdims=True), 1)
    shared = visits.sum(axis=0) - visits.max(axis=0)
    places = graph.places[busy := np.argsort(-shared, kind="stable")[:200]]
    reach = _AROUND * float(np.median(graph.length))
    crowds = [extra @ np.exp(-np.hypot(*(graph.places - place).T) / reach) for place in places]
    scores, found = shared[busy] * crowds, list[Point]()
    least = max(scores.max() / 2, 1e-9)
    while len(found) < 2 and scores.max() >= least:
        x, y = worst = places[scores.argmax()]
        found.append((round(float(x), 1), round(float(y), 1)))
        scores[np.hypot(*(places - worst).T) < 3 * reach] = 0
    return found
