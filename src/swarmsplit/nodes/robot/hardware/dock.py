"""A robot's dock: whether it is on it, and the actions that drive it on and off."""

import math
from typing import Any

from builtin_interfaces.msg import Time
from rclpy.qos import qos_profile_sensor_data

from swarmsplit.nodes.robot.hardware.action import Action, installed_type
from swarmsplit.nodes.robot.hardware.feed import Unusable, checked_topic
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

# Those of Nav2's docking server, and of the Create 3. They drive the base by themselves.
_ACTIONS = ("dock_robot", "undock_robot", "dock", "undock")
_TRY_AGAIN = 5.0  # seconds
_SCANNER_START = 15.0  # Seconds that a scanner gets to start after the robot has left its dock.


class DockStatus:
    """Reads ``docked_topic``, whose type is the driver's. It only listens."""

    def __init__(self, node: FleetNode) -> None:
        self._node, name = node, node.setting(parameters.DOCKED_TOPIC)
        self._awaited = name and checked_topic(node, parameters.DOCKED_TOPIC, name)
        self._docked_at = -math.inf
        self.is_docked = False
        self.problem: str | None = None
        if name:
            node.every(0.5, self._find)

    @property
    def explains_a_silent_scanner(self) -> bool:
        return self.is_docked or self._node.now() - self._docked_at < _SCANNER_START

    def _find(self) -> None:
        topic = self._awaited
        for info in self._node.get_publishers_info_by_topic(topic)[:1] if topic else ():
            try:
                kind = installed_type(info.topic_type)
                if not (hasattr(kind, "is_docked") or info.topic_type == "std_msgs/msg/Bool"):
                    raise Unusable("must be a Bool, or have the field is_docked; set docked_topic")
            except Unusable as error:
                self.problem = f"{topic} {error}"
                return
            self._node.create_subscription(kind, topic, self._on_status, qos_profile_sensor_data)
            self._awaited, self.problem = "", None

    def _on_status(self, status: Any) -> None:
        self._docked_at = self._node.now() if self.is_docked else self._docked_at
        self.is_docked = status.is_docked if hasattr(status, "is_docked") else status.data


class Dock:
    """Watches every docking action, and starts those that the parameters name."""

    def __init__(self, node: FleetNode) -> None:
        self._node = node
        own = [
            name and checked_topic(node, parameter, name)
            for parameter in (parameters.DOCK_ACTION, parameters.UNDOCK_ACTION)
            for name in [node.setting(parameter)]
        ]
        names = dict.fromkeys([*map(node.resolve_topic_name, _ACTIONS), *filter(None, own)])
        self._actions = {name: Action(node, name) for name in names}
        self.on, self.off = map(self._actions.get, own)
        """The actions with which this node docks and undocks, if it does."""
        self._started, self._tries = -math.inf, 0
        self._last: Action | None = None
        self.problem: str | None = None

    @property
    def is_driving(self) -> bool:
        """Whether the robot is docking or undocking, whoever asked for that."""
        return any(action.is_running for action in self._actions.values())

    @property
    def may_have_ours(self) -> bool:
        is_recent = self._node.now() - self._started < _TRY_AGAIN
        return bool(self._last and (is_recent or self._last.is_running))

    @property
    def navigates_since(self) -> Time | None:
        """When Nav2's docking server, which sends Nav2 goals of its own, began."""
        action = next(iter(self._actions.values()))
        return action.began if action.is_running else None

    def pursue(self, action: Action) -> None:
        """Start :attr:`on` or :attr:`off`, and again if it comes to nothing. Call at each step."""
        now = self._node.now()
        if action is not self._last:
            self._last, self._started, self._tries, self.problem = action, -math.inf, 0, None
        if now - action.succeeded_at < _TRY_AGAIN:  # The dock's status may come a little later.
            self._tries, self.problem = 0, None
        if now - max(self._started, action.succeeded_at) < _TRY_AGAIN:
            return
        try:
            if not action.start():
                self.problem = f"nothing offers the action {action.name}; start its driver"
                return
        except Unusable as error:
            self.problem = f"the action {action.name} {error}"
            return
        self._started, self._tries, self.problem = now, self._tries + 1, None
        if self._tries > 1:
            hint = "; from `charger` the robot must face its dock" * (action is self.on)
            self.problem = f"the action {action.name} was refused or failed{hint}"

    def cancel(self) -> None:
        for action in self._actions.values():
            action.cancel()
        self._tries = 0
