"""RViz's configuration for one mission or bag, with views that hold the whole scene."""

import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from swarmsplit.errors import InputError
from swarmsplit.files.paths import shipped
from swarmsplit.files.text import ignore
from swarmsplit.messages.site import read_grid
from swarmsplit.messages.topics import FLOOR_MARKERS, MARKERS, SITE_MAP
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.nodes.viewer.fleet_state import FloorTiles
from swarmsplit.nodes.viewer.layout import lay_out
from swarmsplit.nodes.viewer.shapes import Box, text_width
from swarmsplit.records.rounds import Plan
from swarmsplit.ros.parameters import FRAME, METRES_PER_UNIT

VIEW = 1120, 800
"""The pixels that the window of mission.rviz leaves for the scene."""
_MARGIN = 1.06
_SAMPLES = 20  # Pictures of a bag that are measured.


def main() -> None:
    """Print the configuration for a launch file, which asks in JSON."""
    print(yaml.safe_dump(configuration(**json.loads(sys.argv[1]))))


def configuration(
    *, mission: str = "", simulated: bool = False, params_file: str = "", bag: str = ""
) -> dict[str, Any]:
    """Return mission.rviz, fitted to a ``bag`` or else to a ``mission``."""
    config = yaml.safe_load((shipped("config") / "mission.rviz").read_text(encoding="utf-8"))
    manager = config["Visualization Manager"]
    if bag:
        box, has_site = _recorded_box(Path(bag))
    else:
        given = _marker_parameters(params_file)
        metres = float(given.get(METRES_PER_UNIT.name, METRES_PER_UNIT.default))
        loaded = load_mission(mission, needs_worlds=simulated)
        box, has_site = _planned_box(loaded, simulated, metres), bool(loaded.site_tasks)
        manager["Global Options"]["Fixed Frame"] = given.get(FRAME.name, FRAME.default)
        if not simulated:  # Its operator may add scans and the like, which need the robots' TF.
            del manager["Transformation"]
    if not has_site:  # It would warn that no map has come.
        manager["Displays"] = [each for each in manager["Displays"] if each["Name"] != "Map"]
    if box:
        _aim(manager["Views"], box)
    return config


def _aim(views: dict[str, Any], box: Box) -> None:
    left, bottom, right, top = box
    scale = min(VIEW[0] / (right - left), VIEW[1] / (top - bottom)) / _MARGIN  # Pixels a metre.
    centre = {"X": (left + right) / 2, "Y": (bottom + top) / 2}
    above, (slanted,) = views["Current"], views["Saved"]
    slanted["Distance"] *= above["Scale"] / scale
    slanted["Focal Point"] |= centre
    above |= {"Scale": scale, **centre}


def _planned_box(mission: Mission, simulated: bool, metres: float) -> Box:
    floors = {
        task.name: FloorTiles(1, np.zeros(task.world.size[::-1], dtype=bool), metres)
        for task in mission.tasks
        if simulated and task.kind.votes and task.world
    }
    maps = (task.world.site.map.extent for task in mission.site_tasks)
    map = next(((left, bottom, right, top) for left, right, bottom, top in maps), None)
    return lay_out(Plan(1, (), unserved=mission.tasks), floors, map).whole


def _marker_parameters(file: str) -> dict[str, Any]:
    """Return what a parameter file sets for all nodes, or for the markers node."""

    def given(name: str, section: object) -> Iterator[tuple[str, Any]]:
        for key, value in section.items() if isinstance(section, dict) else ():
            if key != "ros__parameters":
                yield from given(str(key), value)
            elif name.rpartition("/")[2] in ("**", "*", "markers"):
                yield from value.items()

    with suppress(OSError, ValueError, yaml.YAMLError):  # The nodes say what is wrong with it.
        return dict(given("", yaml.safe_load(Path(file).read_bytes())))
    return {}


def _recorded_box(path: Path) -> tuple[Box | None, bool]:
    """Return the box around a bag's pictures, which any release may have laid out, and its map.

    The second value says whether it has a map.
    """
    from swarmsplit.bags.codec import deserialize
    from swarmsplit.bags.fleet import open_fleet

    bag, pictures = open_fleet(path, None, (), ignore), {}
    for message in bag.messages():
        if (topic := message.address.topic) in (MARKERS, FLOOR_MARKERS, SITE_MAP):
            part = (message.time - bag.start) * _SAMPLES // (bag.end - bag.start + 1)
            pictures[topic, part] = message.data
    points: list[tuple[float, float]] = []
    for (topic, _), data in pictures.items():
        with suppress(InputError):
            content = deserialize(topic, data)
            if topic is SITE_MAP:
                points += np.reshape(read_grid(content).extent, (2, 2)).tolist()
            else:
                points += (point for marker in content.markers for point in _outline(marker))
    has_map = any(topic is SITE_MAP for topic, _ in pictures)
    if not (points and np.isfinite(points).all() and np.ptp(points, axis=0).all()):
        return None, has_map
    return [*np.min(points, axis=0).tolist(), *np.max(points, axis=0).tolist()], has_map


def _outline(marker: Any) -> Iterator[tuple[float, float]]:
    yield from ((point.x, point.y) for point in marker.points)
    if marker.text:
        centre, half = marker.pose.position, marker.scale.z / 2
        for reach in (-half, half):
            yield centre.x + reach * text_width(marker.text), centre.y + reach
