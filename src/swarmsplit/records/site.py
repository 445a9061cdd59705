"""What viewers and real robots are told of a site."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.files.wording import count
from swarmsplit.mission.mission import Task
from swarmsplit.tasks.transport.site import Activity, Point, Station

LEASE = 5.0
"""The seconds for which a request, or the goal that answers it, holds without being repeated."""
CELL = 0.5
"""The side of the squares in which waiting is added up, in metres."""
_LONGEST_GAP = 5.0  # Seconds between two snapshots that still count as waiting.


class Goal(NamedTuple):
    """Where a real robot may go, in answer to its request of this ``number``."""

    number: int
    place: Point
    at_station: bool
    """If not, it is a spot at which to wait."""


@dataclass(frozen=True)
class SiteLayout:
    """A site's stations and transport tasks. ``sources`` and ``targets`` index the stations."""

    stations: tuple[Station, ...]
    tasks: tuple[str, ...]
    sources: tuple[int, ...]
    targets: tuple[int, ...]
    radius: float
    simulated: bool

    @classmethod
    def of(cls, tasks: Sequence[Task], simulated: bool) -> "SiteLayout":
        site = tasks[0].world.site
        number = {station.name: index for index, station in enumerate(site.stations)}
        ends = ((number[task.world.source], number[task.world.target]) for task in tasks)
        (sources, targets), names = zip(*ends, strict=True), tuple(task.name for task in tasks)
        return cls(site.stations, names, sources, targets, site.vehicle.radius, simulated)


@dataclass(frozen=True, eq=False)
class SiteMap:
    blocked: NDArray[np.bool_]
    """By row and column, with the lowest row first."""
    extent: tuple[float, float, float, float]
    """Left, bottom, right and top, in metres."""


class SiteState(NamedTuple):
    """As ``SiteState.msg``, with a row of x, y and heading for each robot."""

    round: int
    time: float
    robots: tuple[str, ...]
    poses: NDArray[np.float64]
    tasks: NDArray[np.int32]
    states: NDArray[np.uint8]
    loaded: NDArray[np.bool_]
    orders: tuple[float, ...]
    delivered: tuple[float, ...]
    contacts: int = 0

    def queues(self, layout: SiteLayout) -> list[str]:
        """Return, by station, the orders and the robots that wait for it, in words."""
        words = []
        queuing = (self.states == Activity.QUEUING) & (self.tasks >= 0)
        ends = np.array([layout.sources, layout.targets])
        heading_for = ends[self.loaded[queuing].astype(int), self.tasks[queuing]]
        for station, robots in enumerate(np.bincount(heading_for, minlength=len(layout.stations))):
            own = [n for n, k in zip(self.orders, ends[0], strict=True) if k == station and n >= 0]
            orders = [count(round(sum(own)), "order")] * bool(own)
            words.append(", ".join(orders + [f"{robots} in line"] * bool(robots)))
        return words


class RecordedSite(NamedTuple):
    layout: SiteLayout
    map: SiteMap
    rounds: dict[int, list[SiteState]]


class Waiting:
    """The seconds for which robots have waited, by the column and row of a square."""

    def __init__(self) -> None:
        self.seconds: dict[tuple[int, int], float] = {}
        self._time = np.inf

    def add(self, state: SiteState) -> None:
        seconds, self._time = min(state.time - self._time, _LONGEST_GAP), state.time
        waits = (state.states == Activity.WAITING) | (state.states == Activity.QUEUING)
        for x, y in (state.poses[waits, :2] // CELL).astype(int).tolist() if seconds > 0 else ():
            self.seconds[x, y] = self.seconds.get((x, y), 0.0) + seconds
