"""Where tasks and their TF frames lie: arenas side by side, and real sites where they are."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from swarmsplit.messages.names import token
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.viewer.fleet_state import FleetState, FloorTiles
from swarmsplit.nodes.viewer.shapes import Box
from swarmsplit.records.rounds import Plan, Team

LINE = 0.068
"""The height of a line of text, in sides."""
_USUAL_SIDE = 3.6  # Metres: the paper's arena.
_GAP, _HEADROOM = 0.14, 0.42  # Between sites, and above each for its label, in sides.
_CAPTIONS, _POOL = 4.5, 5.0  # Above the sites for title and legend, and below them, in lines.
_NARROWEST = 26  # Lines: what a title and a legend need.
_MOST_LINES = 80  # Across a scene, or half as many down it. Smaller captions could not be read.


@dataclass(frozen=True)
class Site:
    """One task's place. Lengths are in metres."""

    task: Task
    team: Team | None
    floor: FloorTiles | None
    x: float
    y: float
    """Its centre."""
    width: float
    height: float
    on_map: bool
    """Whether it lies at its task's position, where others may adjoin it on any side."""

    @property
    def corner(self) -> tuple[float, float]:
        """The lower left one."""
        return self.x - self.width / 2, self.y - self.height / 2

    @property
    def box(self) -> Box:
        return *self.corner, self.x + self.width / 2, self.y + self.height / 2


@dataclass(frozen=True)
class SceneLayout:
    """The sites, and the box around them and their labels."""

    sites: tuple[Site, ...]
    side: float
    """That of the largest site, by which robots and labels are scaled."""
    left: float
    right: float
    bottom: float
    top: float

    @property
    def line(self) -> float:
        """The height of a line of the captions, which belong to no site."""
        extent = max(self.right - self.left, 2 * (self.top - self.bottom))
        return max(LINE * min(self.side, extent / 4), extent / _MOST_LINES)

    @property
    def whole(self) -> Box:
        """The box that also holds the captions above, and the idle pool below."""
        line, middle = self.line, (self.left + self.right) / 2
        half = max(self.right - self.left, _NARROWEST * line) / 2
        return middle - half, self.bottom - _POOL * line, middle + half, self.top + _CAPTIONS * line


def lay_out(plan: Plan, floors: Mapping[str, FloorTiles], map: Box | None = None) -> SceneLayout:
    """Place the tasks of ``plan``. Simulated arenas ignore positions, at which they may overlap.

    With a building's ``map``, transport needs no place of its own, and arenas lie below that.
    """
    tasks = [*((team.task, team) for team in plan.teams), *((t, None) for t in plan.unserved)]
    tasks = [(task, team) for task, team in tasks if not (map and task.kind.on_site)]
    floors = {task.name: floors[task.name] for task, _ in tasks if task.name in floors}
    areas = {task.name: task.area or (_USUAL_SIDE, _USUAL_SIDE) for task, _ in tasks if not floors}
    sizes = [*areas.values(), *(floor.size for floor in floors.values())]
    side = max((max(size) for size in sizes), default=_USUAL_SIDE)
    centres = {task.name: task.position for task, _ in tasks if task.position and not floors}
    loose = [task.name for task, _ in tasks if task.name not in centres]
    below = min([*(y for _, y in centres.values()), *(map[1:2] if map else ())], default=None)
    centres |= zip(loose, _grid(len(loose), side, below), strict=True)

    sites, boxes = [], [map] if map else []
    for task, team in tasks:
        floor = floors.get(task.name) if team else None
        size = floor.size if floor else areas.get(task.name, (side, side))
        (x, y), half = centres[task.name], side / 2
        sites.append(site := Site(task, team, floor, x, y, *size, on_map=task.name not in loose))
        with_label = x - half, y - half, x + half, y + half + _HEADROOM * side
        boxes.append(site.box if site.on_map else with_label)
    lefts, bottoms, rights, tops = zip(*(boxes or [(-side / 2, 0.0, side / 2, 0.0)]), strict=True)
    return SceneLayout(tuple(sites), side, min(lefts), max(rights), min(bottoms), max(tops))


def _grid(count: int, side: float, below: float | None) -> list[tuple[float, float]]:
    """Return centres in rows about twice as wide as high, around the origin or ``below`` a y."""
    columns = max(1, min(count, max(4, math.ceil(math.sqrt(2 * count)))))
    across, down = side * (1 + _GAP), side * (1 + _HEADROOM)
    top = (math.ceil(count / columns) - 1) * down / 2 if below is None else below - down
    places = (divmod(index, columns) for index in range(count))
    return [((column - (columns - 1) / 2) * across, top - row * down) for row, column in places]


class Frame(NamedTuple):
    """A pose in the scene's frame. A robot changes arenas, so none is another's parent."""

    name: str
    x: float
    y: float
    heading: float


def frames(fleet: FleetState, layout: SceneLayout) -> Iterator[Frame]:
    """Yield the lower left corner of each arena, and each robot in one or on a simulated site."""
    if fleet.site and fleet.is_simulated:
        for robot, pose in zip(fleet.site.robots, fleet.site.poses.tolist(), strict=True):
            yield Frame(f"{token(robot)}/base_link", *pose)
    for site in layout.sites:
        snapshot = fleet.snapshot(site.task.name)
        # Until it starts the new round, an arena shows robots that may be elsewhere by now.
        if site.floor and snapshot and fleet.plan and snapshot.round == fleet.plan.round:
            left, bottom = site.corner
            yield Frame(f"tasks/{token(site.task.name)}", left, bottom, 0.0)
            for robot, (x, y, heading) in zip(
                snapshot.robots, snapshot.poses.tolist(), strict=True
            ):
                yield Frame(f"{token(robot)}/base_link", left + x, bottom + y, heading)
