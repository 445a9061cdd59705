"""Read a site and its tasks' routes, and check that a robot can reach their stations."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.names import name_fault
from swarmsplit.files.schema import check_version, read_values
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.tasks.transport.map import FREE, KEEPOUT, UNKNOWN, WALL
from swarmsplit.tasks.transport.map_file import numbers, read_map
from swarmsplit.tasks.transport.site import TRAFFIC, Point, Route, Site, Station, Vehicle

if TYPE_CHECKING:
    from swarmsplit.tasks.transport.floor import Floor

VERSION = 1
_KEYS = ("version", "map", "keepout", "vehicle", "traffic", "stations")
_LIES = {WALL: "in a wall", UNKNOWN: "in unknown space", KEEPOUT: "in a keepout zone"}


class SiteFile:
    """A site, with the lines on which its stations are given."""

    def __init__(
        self, entry: Entry, notify: Notify, radius: float | None = None, *, drives: bool = True
    ) -> None:
        """``radius`` overrides the vehicle's. Unless a robot ``drives`` on it, it needs none."""
        top = entry if entry.is_mapping else read_document(entry.named_file(), notify)
        if top.is_mapping and "image" in top.fields():
            raise entry.wrong(
                "that is a map; write 'site: {map: FILE, vehicle: ..., stations: ...}'"
            )
        check_version(top, VERSION)
        given = {key: value for key, value in top.fields(_KEYS).items() if not value.is_null}
        if "map" not in given:
            raise top.error("has no map; name map_server's YAML file, or a MovingAI .map")
        map = read_map(given["map"], notify)
        if "keepout" in given:
            map = map.without(read_map(given["keepout"], notify))
        traffic = given["traffic"].choice(TRAFFIC) if "traffic" in given else TRAFFIC[0]
        self._top = top
        self._entries: dict[str, list[Entry]] = {}
        pairs = given["stations"].pairs() if "stations" in given else ()
        stations = tuple(self._station(name.strip(), value) for name, value in pairs)
        try:
            vehicle = _read_vehicle(top, given.get("vehicle"), drives and not map.is_grid)
            self.site = Site(map, vehicle, stations, traffic)
        except SettingError as error:
            raise given["vehicle"].blame(error.parameter, error.reason) from None
        if vehicle.turn_rate < 7:
            notify(
                f"{top.file}: turn_rate is in degrees a second; is {vehicle.turn_rate:g} in "
                "radians?"
            )
        if radius is not None:
            self.site = replace(self.site, vehicle=replace(vehicle, radius=radius))

    def route(self, task: Entry, unit: float) -> Route:
        """Return the route of a task that has ``from`` and ``to``."""
        source, target = (self._named(task, key) for key in ("from", "to"))
        name = task.fields().get("name")
        return Route(self.site, source, target, unit, name=name.text() if name else "")

    def check(self, routes: Sequence[tuple[Entry, Route]]) -> None:
        """Refuse the first place or task that is wrong."""
        from swarmsplit.tasks.transport.roadmap import roadmap_of, route_ends

        for fault in self.faults([(route.source, route.target) for _, route in routes]):
            raise fault
        try:
            roadmap_of(self.site)
        except InputError as error:
            raise self._top.error(f"cannot be used: {error}") from None
        for task, route in routes:
            try:
                route_ends(route)
            except InputError as error:
                raise task.error(f"cannot be done: {error}") from None

    def faults(self, groups: Sequence[Sequence[str]]) -> list[InputError]:
        """Name each place that a robot does not fit, or cannot reach from the rest of its group."""
        found, floor = dict[str, InputError](), self.floor
        if not floor.areas.any():
            return [self._top.error(f"has no floor on which a robot of {self._size} fits")]
        for names in [*groups, None]:
            stations = [self.site.station(name) for name in names or ()] or self.site.stations
            region = self.region([station.name for station in stations])
            for station in stations:
                for index, entry in enumerate(self._entries[station.name]):
                    if len(found) < 20 and (
                        fault := self._fault(station, index, region, bool(names))
                    ):
                        found.setdefault(entry.way, entry.error(fault))
        return list(found.values())

    @property
    def floor(self) -> "Floor":
        from swarmsplit.tasks.transport.floor import floor_of

        return floor_of(self.site.map, self.site.vehicle.radius)

    def region(self, names: Sequence[str]) -> int:
        """Return the largest of the regions in which most of these stations have a place."""
        areas = self.floor.areas
        present = sum((self.floor.shares(self.site.station(name)) > 0 for name in names), 0 * areas)
        # A pocket behind a shelf is not what is meant, even if a station lies in it.
        counts = present * ((present > 1) | (areas > areas.max() / 10))
        return int(np.lexsort((areas, counts))[-1])

    @property
    def _size(self) -> str:
        return f"radius {self.site.vehicle.radius:g} m"

    def _fault(self, station: Station, index: int, region: int, must_connect: bool) -> str:
        floor = self.floor
        if station.area:
            x0, y0, x1, y1 = station.area
            place, shares = ((x0 + x1) / 2, (y0 + y1) / 2), floor.shares(station)
            if shares[region] or (shares.any() and not must_connect):
                return ""
            cause = f"has no place that a robot of {self._size} can reach"
        else:
            point = floor.snap(place := station.places[index])
            if point is not None and (floor.region(point) == region or not must_connect):
                return ""
            cause = "is [{:g}, {:g}], which ".format(*place) + (
                f"lies {self._ground(place)}"
                if point is None
                else f"a robot of {self._size} cannot reach from the other places"
            )
        x, y = floor.nearest(place, region)
        return f"{cause}; the nearest place that can be reached is [{x}, {y}]"

    def _ground(self, place: Point) -> str:
        map = self.site.map
        column, row = np.floor((np.array(place) - map.origin) / map.resolution).astype(int)
        if not (0 <= column < map.size[0] and 0 <= row < map.size[1]):
            return "outside the map (x {:g} to {:g}, y {:g} to {:g})".format(*map.extent)
        pixel = map.pixels()[row, column]
        return (
            f"too near an obstacle for a robot of {self._size}" if pixel == FREE else _LIES[pixel]
        )

    def _named(self, task: Entry, key: str) -> str:
        if key not in task.fields():
            raise task.error(f"has no {key}; a transport task needs from and to")
        entry, names = task.fields()[key], list(self._entries)
        for name in names:
            if fold(name) == fold(entry.text()):
                return name
        known = f"its stations are {listed(map(quoted, names), 'and')}" if names else "it has none"
        raise entry.wrong(f"the site has no such station{suggestion(entry.text(), names)}; {known}")

    def _station(self, name: str, entry: Entry) -> Station:
        if fault := name_fault(name):
            raise InputError(f"{entry.file}:{entry.line}: the station {quoted(name)}: {fault}")
        if entry.is_mapping and (area := entry.fields(["area"]).get("area")):
            x0, y0, x1, y1 = numbers(area, "x0", "y0", "x1", "y1")
            self._entries[name] = [area]
            return Station(name, area=(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))
        if not entry.is_list or not entry.items():
            raise entry.wrong("expected [x, y], a list of those, or {area: [x0, y0, x1, y1]}")
        self._entries[name] = entries = entry.items() if entry.items()[0].is_list else [entry]
        pairs = (numbers(each, "x", "y") for each in entries)
        return Station(name, tuple((x, y) for x, y in pairs))


def _read_vehicle(top: Entry, entry: Entry | None, is_needed: bool) -> Vehicle:
    values = read_values(entry, {field.name: float for field in fields(Vehicle)}) if entry else {}
    if is_needed and (missing := [key for key in ("radius", "speed") if key not in values]):
        raise top.error(
            f"needs the robot's {listed(missing, 'and')}, as in 'vehicle: "
            f"{{radius: 0.3, speed: 1.0}}'"
        )
    return Vehicle(**values)
