"""``swarmsplit map``: the floor that a robot can reach, and what is wrong with the stations."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.api.result import Result
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.text import Notify
from swarmsplit.files.tree import Node
from swarmsplit.files.wording import amount, count
from swarmsplit.mission.mission_file import locate
from swarmsplit.mission.site.entry import is_transport
from swarmsplit.printing.text import Text, TextTable
from swarmsplit.tasks.transport.site import Vehicle
from swarmsplit.tasks.transport.site_file import SiteFile

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MapResult(Result):
    """It is made even if stations are wrong, as the picture is how to mend them."""

    def __init__(self, name: str, radius: float | None, notify: Notify) -> None:
        path, tasks = locate(Path(name)), list[Entry]()
        if radius is not None:
            Vehicle(radius)
        top = read_document(path) if path.suffix.lower() in (".yaml", ".yml", ".json", "") else None
        keys = top.fields() if top and top.is_mapping else {}
        if "tasks" in keys and "site" not in keys:
            raise InputError(f"{path}: this mission has no site, and so no map")
        if top and keys.keys() & {"site", "map", "stations", "vehicle"}:
            read = SiteFile(keys.get("site", top), notify, radius)
            tasks = [*filter(is_transport, keys["tasks"].items() if "tasks" in keys else ())]
        else:
            words = [Node(1, word, quoted=True) for word in ("map", path.name)]
            read = SiteFile(
                Entry(Node(1, is_mapping=True, children=words), path, 1),
                notify,
                radius,
                drives=False,
            )
        groups: list[tuple[str, ...]] = [
            (route.source, route.target) for route in (read.route(task, 1) for task in tasks)
        ]
        groups = groups or [tuple(station.name for station in read.site.stations)]
        self._name, self._site, self._floor = name, read.site, read.floor
        self._regions = sorted({read.region(names) for names in groups} - {0})
        self.warnings = tuple(map(str, read.faults(groups)))

    def plot(self) -> "Figure":
        from swarmsplit.report.site_plot import floor_figure

        title = f"{self._name}, for a robot of radius {self._site.vehicle.radius:g} m"
        return floor_figure(self._site, self._regions, title)

    def _inputs(self) -> tuple[Path, ...]:
        return self._site.map.files

    def _rows(self) -> list[dict[str, object]]:
        rows: list[dict[str, object]] = []
        for each in self._site.stations:
            shares = int(self._floor.shares(each)[self._regions].sum())
            area, places = f"{amount(shares * self._floor.step**2)} m²", count(shares, "place")
            rows.append({"station": each.name, "reachable": area if each.area else places})
        return rows

    def _document(self) -> Mapping[str, object]:
        left, right, bottom, top = self._site.map.extent
        return {
            "version": 1,
            "x": [left, right],
            "y": [bottom, top],
            "resolution": self._site.map.resolution,
            "radius": self._site.vehicle.radius,
            "reachable": float(self._floor.areas[self._regions].sum()),
            "faults": list(self.warnings),
        }

    def _text(self) -> Text:
        site, areas = self._site, self._floor.areas
        yield "x runs from {:.10g} to {:.10g} m, and y from {:.10g} to {:.10g} m.".format(
            *site.map.extent
        )
        reached, radius = areas[self._regions].sum(), site.vehicle.radius
        yield f"The centre of a robot of radius {radius:g} m can reach {amount(reached)} m²."
        if (rest := areas.sum() - reached) >= 0.05:
            yield f"It also fits on {amount(round(rest, 1))} m² that are cut off."
        if rows := self._rows():
            yield ""
            yield TextTable(
                ("Station", "Reachable"), ([str(cell) for cell in row.values()] for row in rows)
            )
