"""Which processes make up a mission. ``swarmsplit run`` and the launch files both start these."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.machine import cores
from swarmsplit.messages.names import arena_node, token

if TYPE_CHECKING:
    from swarmsplit.mission.mission import Mission
    from swarmsplit.records.run_folder import RunFolder

Parameters = Mapping[str, object]

RESTARTS = 5
"""How often a node at a real fleet's base is started again."""

# Discovery on loopback reaches 32 processes, and the user's own tools need some of those.
_MOST_ARENA_PROCESSES = 16
_FEW_ARENAS = 4  # So many get a process each, however few cores there are.
_MOST_ROBOT_PROCESSES = 4
_MANY_ROBOTS = 200  # Their heartbeats, which here serve only viewers, would outnumber the steps.


@dataclass(frozen=True)
class Process:
    """One executable of the swarmsplit package."""

    name: str
    executable: str
    parameters: Parameters = field(default_factory=dict)
    files: Sequence[str] = ()
    """Parameter files, which take precedence."""

    @property
    def ends_by_itself(self) -> bool:
        """The mission is over when all such processes have exited. The others are then stopped."""
        return bool(self.parameters.get("exit_when_finished"))

    def parameter_arguments(self) -> list[str]:
        """Return the parameters as ROS arguments. JSON is YAML in which text stays text."""
        return [
            argument
            for name, value in self.parameters.items()
            for argument in ("-p", f"{name}:={json.dumps(value, ensure_ascii=False)}")
        ] + [argument for file in self.files for argument in ("--params-file", file)]


def read_pose(text: str) -> list[float]:
    """Return ``X,Y,YAW`` as the parameter ``odom_origin`` takes it."""
    with suppress(ValueError):
        pose = [float(part) for part in text.strip("[]() ").replace(",", " ").split()]
        if len(pose) == 3 and all(map(math.isfinite, pose)):
            return pose
    raise InputError(f"pose is {text!r}; give X,Y,YAW in metres and radians, as in 1.5,-2,3.14")


def simulation(
    mission: Mission,
    folder: RunFolder,
    record: bool,
    real_time_factor: float,
    gui: bool,
    rules: Sequence[Path | str] = (),
) -> list[Process]:
    """Return the processes of a mission in PyBullet arenas."""
    named = {"mission": str(folder.mission_file.absolute())}
    pace = {**named, "real_time_factor": real_time_factor, "gui": gui}
    tasks = [task.name for task in mission.tasks if not task.kind.on_site]
    # A process can open only one window.
    room = _MOST_ARENA_PROCESSES if gui else min(max(cores(), _FEW_ARENAS), _MOST_ARENA_PROCESSES)
    if len(tasks) <= room:
        arenas = [Process(arena_node(t), "arena", {**pace, "task": token(t)}) for t in tasks]
    else:
        arenas = _shared("arenas", min(cores(), room), {**pace, "gui": False})
    if mission.site_tasks:
        arenas.append(Process("site", "site", {**pace, "out": str(folder.path.absolute())}))
    own = {"rule": [str(Path(rule).expanduser().absolute()) for rule in rules]} if rules else {}
    beats = {"heartbeat_period": 2.0} if mission.robots > _MANY_ROBOTS else {}
    # On a site a robot has so little to work out that another process costs more than it saves.
    useful = mission.robots if tasks else math.ceil(mission.robots / _MANY_ROBOTS)
    parts = min(cores(), _MOST_ROBOT_PROCESSES, useful)
    robots = _shared("robots", parts, {**named, **own, **beats})
    awaited = ["monitor", *map(arena_node, tasks), *["recorder", MARKERS.name] * record]
    awaited += ["site"] * bool(mission.site_tasks)
    return [*_base(folder, {"wait_for": awaited}, "arenas", record), *arenas, *robots]


def fleet(
    mission: Mission, folder: RunFolder, record: bool, max_bag_size: float = 0.0
) -> list[Process]:
    """Return the processes that command a real fleet."""
    awaited = ["monitor", *["recorder"] * record, *["stations"] * bool(mission.site_tasks)]
    planner = {"roster": "heartbeats", "wait_for": awaited, "exit_when_finished": True}
    stations = Process("stations", "stations", {"mission": str(folder.mission_file.absolute())})
    base = _base(folder, planner, "fleet", record, max_bag_size)
    return [*base, *[stations] * bool(mission.site_tasks)]


MARKERS = Process("markers", "markers")


def _base(
    folder: RunFolder, planner: Parameters, source: str, record: bool, max_bag_size: float = 0.0
) -> list[Process]:
    """Return the planner, the monitor and, if wanted, the recorder."""
    named, ends = {"mission": str(folder.mission_file.absolute())}, {"exit_when_finished": True}
    state = {"state": str(folder.planner_state.absolute())}
    monitor = {**named, **ends, **state, "out": str(folder.path.absolute()), "source": source}
    cap = {"max_size": max_bag_size} if max_bag_size else {}
    bag = {**ends, "bag": str(folder.bag.absolute()), **cap}
    return [
        Process("planner", "planner", {**named, **planner, **state}),
        Process("monitor", "monitor", monitor),
        *[Process("recorder", "recorder", bag)] * record,
    ]


def _shared(executable: str, parts: int, parameters: Parameters) -> list[Process]:
    return [
        Process(f"{executable}_{part}", executable, {**parameters, "part": part, "parts": parts})
        for part in range(1, parts + 1)
    ]
