"""Which processes make up a mission. ``swarmsplit run`` and the launch files both start these."""

import json
import os
import sys
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any

from swarmsplit.errors import InputError, RunError, missing
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.ros.names import arena_node, token

MAX_SIMULATED_ROBOTS = 1_000
"""Each robot node takes memory, and discovery grows with the square of their number."""

# Discovery on loopback reaches 32 processes, and the user's own tools need some of those.
_MOST_ARENA_PROCESSES = 16
_FEW_ARENAS = 4  # So many get a process each, however few cores there are.
_MOST_ROBOT_PROCESSES = 4


@dataclass(frozen=True)
class Process:
    """One executable of the swarmsplit package."""

    name: str
    executable: str
    parameters: dict[str, Any] = field(default_factory=dict)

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
        ]


def require(*modules: str) -> None:
    """Fail now, and not later in a child process, if one of ``modules`` is missing."""
    for module in modules:
        spec = find_spec(module)
        # In a checkout, the messages' sources pass for a namespace package.
        if spec is None or (module == "swarmsplit_interfaces" and spec.origin is None):
            raise RunError(missing(module))


def check_view(real_time_factor: float, gui: bool) -> None:
    """Refuse a window with no display, and a pace that could not be told from a stall."""
    if gui and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise InputError("PyBullet's window needs a display, but DISPLAY is not set")
    if not (real_time_factor == 0 or 0.01 <= real_time_factor <= 1e6):
        raise InputError(
            f"the real-time factor is {real_time_factor:g}; "
            "use 0.01 to 1,000,000, or 0 for as fast as it can"
        )


def simulation(
    mission: Mission, folder: RunFolder, *, record: bool, real_time_factor: float, gui: bool
) -> list[Process]:
    """Return the processes of a mission in PyBullet arenas."""
    filed = {"mission": str(folder.mission_file.absolute())}
    pace = {**filed, "real_time_factor": real_time_factor, "gui": gui}
    tasks = [task.name for task in mission.tasks]
    # A process can open only one window.
    room = _MOST_ARENA_PROCESSES if gui else min(max(_cores(), _FEW_ARENAS), _MOST_ARENA_PROCESSES)
    if len(tasks) <= room:
        arenas = [Process(arena_node(t), "arena", {**pace, "task": token(t)}) for t in tasks]
    else:
        arenas = _shared("arenas", room, {**pace, "gui": False})
    robots = _shared("robots", min(_cores(), _MOST_ROBOT_PROCESSES, mission.robots), filed)
    audience = ["monitor", *map(arena_node, tasks), *["recorder"] * record]
    return [*_command_post(folder, {"wait_for": audience}, "arenas", record), *arenas, *robots]


def fleet(folder: RunFolder, *, record: bool) -> list[Process]:
    """Return the processes that command a real fleet."""
    audience = ["monitor", *["recorder"] * record]
    planner = {"roster": "heartbeats", "wait_for": audience, "exit_when_finished": True}
    return _command_post(folder, planner, "fleet", record)


MARKERS = Process("markers", "markers")


def _command_post(
    folder: RunFolder, planner: dict[str, Any], source: str, record: bool
) -> list[Process]:
    folder = RunFolder(folder.path.absolute())
    filed, ends = {"mission": str(folder.mission_file)}, {"exit_when_finished": True}
    monitor = {**filed, **ends, "out": str(folder.path), "source": source}
    return [
        Process("planner", "planner", {**filed, **planner, "state": str(folder.planner_state)}),
        Process("monitor", "monitor", monitor),
        *[Process("recorder", "recorder", {**ends, "bag": str(folder.bag)})] * record,
    ]


def _shared(executable: str, parts: int, parameters: dict[str, Any]) -> list[Process]:
    return [
        Process(f"{executable}_{part}", executable, {**parameters, "part": part, "parts": parts})
        for part in range(1, parts + 1)
    ]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
