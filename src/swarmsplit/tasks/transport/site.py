"""A site is a map with stations and a vehicle. A route is one task's work on it."""

import math
from dataclasses import asdict, dataclass, field, fields
from enum import IntEnum
from numbers import Real

from swarmsplit.errors import RunError, SettingError
from swarmsplit.tasks.transport.map import Map
from swarmsplit.tasks.transport.map_file import map_spec

TRAFFIC = ("managed", "shortest")
MAX_DURATION = 1e7

Point = tuple[float, float]
_RANGES = {"radius": (0.01, 10), "speed": (0.001, 30), "turn_rate": (0.1, math.inf)}


class Activity(IntEnum):
    """What a robot on a site is doing. Numbered as in ``SiteState.msg``."""

    IDLE = 0
    DRIVING = 1
    WAITING = 2
    QUEUING = 3
    LOADING = 4
    STOPPED = 5


@dataclass(frozen=True)
class Vehicle:
    """A disc. The defaults are those of a grid map: a cell a second, and no other delay."""

    radius: float = 0.35
    speed: float = 1.0
    turn_rate: float = math.inf
    """Degrees a second."""
    load_time: float = 0.0
    unload_time: float = 0.0

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            value = checked(name, getattr(self, name), *_RANGES.get(name, (0, 1e4)))
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Station:
    """Either some ``places``, or an ``area`` of x0, y0, x1, y1."""

    name: str
    places: tuple[Point, ...] = ()
    area: tuple[float, ...] = ()

    def boxes(self, side: float) -> list[tuple[float, ...]]:
        """Return its area, or a square around each place."""
        half = side / 2
        return [(x - half, y - half, x + half, y + half) for x, y in self.places] or [self.area]


@dataclass(frozen=True)
class Site:
    map: Map
    vehicle: Vehicle
    stations: tuple[Station, ...]
    traffic: str = TRAFFIC[0]

    def __post_init__(self) -> None:
        if self.map.is_grid and self.vehicle.radius > 0.5:
            raise SettingError(
                "radius", f"is {self.vehicle.radius:g}; on a grid map a robot fits a cell of 1 m"
            )

    def station(self, name: str) -> Station:
        return next(station for station in self.stations if station.name == name)

    def spec(self) -> dict[str, object]:
        return {
            "map": map_spec(self.map),
            "vehicle": {key: x for key, x in asdict(self.vehicle).items() if x < math.inf},
            "traffic": self.traffic,
            "stations": {
                each.name: {"area": list(each.area)} if each.area else list(map(list, each.places))
                for each in self.stations
            },
        }


@dataclass(frozen=True)
class Route:
    """The world of a transport task."""

    site: Site
    source: str
    target: str
    unit: float = 3600.0
    """The seconds in which throughput is counted."""
    duration: float | None = None
    """The seconds that a trial lasts, if the user says."""
    name: str = field(default="", repr=False, compare=False)
    """Its task's."""

    def __post_init__(self) -> None:
        if self.duration is not None:
            object.__setattr__(
                self, "duration", checked("duration", self.duration, 0.1, MAX_DURATION)
            )


def stall_error(place: Point, round: int) -> RunError:
    where = "({:g}, {:g})".format(*place)
    return RunError(
        f"traffic stalled near {where} in round {round}; set max_robots, or take fewer robots"
    )


def checked(name: str, value: object, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise SettingError(name, f"is {value!r}; it must be a number")
    if not low <= float(value) <= high:
        bounds = (
            f"be at least {low:g}" if high == math.inf else f"lie between {low:g} and {high:,.0f}"
        )
        raise SettingError(name, f"is {float(value):g}; it must {bounds}")
    return float(value)
