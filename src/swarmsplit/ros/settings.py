"""Parameters that several nodes have, declared in one way."""

from dataclasses import dataclass
from functools import cache

from rclpy.logging import get_logger

from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.roster import MAX_FLEET
from swarmsplit.ros.node import FleetNode

_load = cache(load_mission)  # The nodes of one process share it.


def mission(node: FleetNode) -> Mission:
    path = node.setting("mission", "", "A mission file, or the name of a shipped one.")
    if not path:
        raise node.wrong("mission", "name a mission file, as in --ros-args -p mission:=demo")
    loaded = _load(path, notify=_say)
    if loaded.robots > MAX_FLEET:
        raise node.wrong("mission", f"a running fleet has at most {MAX_FLEET:,} robots")
    return loaded


def exit_when_finished(node: FleetNode) -> bool:
    return node.setting("exit_when_finished", False, "Exit once the mission's last round is over.")


def stamped(node: FleetNode) -> bool:
    return node.setting("stamped", False, "Whether cmd_vel is a TwistStamped, not a Twist.")


def optional_list(node: FleetNode, name: str, description: str) -> list[str]:
    """Declare a list of names. ROS cannot type an empty list, so ``[""]`` stands for one."""
    return [item for item in node.setting(name, [""], description) if item]


@dataclass(frozen=True)
class Scale:
    """From the paper's units and steps to metres and seconds."""

    metres: float
    seconds: float

    @classmethod
    def of(cls, node: FleetNode) -> "Scale":
        return cls(
            node.quantity("metres_per_unit", 0.1, "The side of a floor tile, in metres."),
            node.quantity("seconds_per_step", 0.1, "The length of one step, in seconds."),
        )

    def velocities(self, forward: float, turn: float) -> tuple[float, float]:
        """Return a step's move in metres and radians a second."""
        return forward * (self.metres / self.seconds), turn / self.seconds

    def move(self, linear: float, angular: float) -> tuple[float, float]:
        """Return velocities in units and radians a step."""
        return linear * (self.seconds / self.metres), angular * self.seconds


def _say(text: str) -> None:
    get_logger("mission").warning(text)
