"""A site: its stations with their queues, and its robots by task and load. RViz draws the map."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.labels import legible
from swarmsplit.nodes.viewer.layout import SceneLayout
from swarmsplit.nodes.viewer.shapes import Shape, balls, lines, outline, rectangles, text_width
from swarmsplit.records.site import SiteState
from swarmsplit.tasks.transport.site import Activity, Station


def draw_site(fleet: FleetState, scene: SceneLayout) -> Iterator[Shape]:
    if not (fleet.site_layout and fleet.site_map):
        return
    layout, state = fleet.site_layout, fleet.site
    size = max(2 * layout.radius, scene.line)
    queues = state.queues(layout) if state else [""] * len(layout.stations)
    for station, queue in zip(layout.stations, queues, strict=True):
        yield from _station(station, queue, size, scene)
    if state:
        yield from _robots(state, size)


def _station(station: Station, queue: str, size: float, scene: SceneLayout) -> Iterator[Shape]:
    boxes, line = station.boxes(1.4 * size), 1.1 * scene.line
    ends = [end for box in boxes for end in outline(box, size / 20)]
    yield lines("stations", shapes.STATION, size / 8, ends)
    words = f"{legible(station.name)}: {queue}".removesuffix(": ")
    left, _, right, top = max(boxes, key=lambda box: box[3])
    half = (text_width(words) + 0.6) * line / 2
    x = min(max((left + right) / 2, scene.left + half), scene.right - half)
    y = min(top + 0.8 * line, scene.top - 0.7 * line)
    plate = x - half, y - 0.65 * line, x + half, y + 0.65 * line
    yield rectangles("stations", shapes.STATION, [plate], size / 10)
    yield shapes.text("stations", words, shapes.TEXT, (x, y, 2 * size), line)


def _robots(state: SiteState, size: float) -> Iterator[Shape]:
    places = np.column_stack([state.poses[:, :2], np.full(len(state.robots), size / 2)])
    is_stopped = state.states == Activity.STOPPED
    yield balls("lost or stopped", shapes.TROUBLE, size, places[is_stopped].tolist())
    for task in np.unique(state.tasks).tolist():
        own = places[(state.tasks == task) & ~is_stopped].tolist()
        colour = shapes.team_colour(task) if task >= 0 else shapes.IDLE
        yield balls("haulers" if task >= 0 else "idle", colour, size, own)
    centres, half = places[state.loaded, :2], size / 4
    loads = np.hstack([centres - half, centres + half]).tolist()
    yield rectangles("loads", shapes.TEXT, loads, 1.05 * size)
