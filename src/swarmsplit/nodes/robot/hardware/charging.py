"""A whole charge: the way to the charger, onto the dock, and off it again."""

import math
from collections.abc import Callable

from swarmsplit.nodes.robot.battery import Battery
from swarmsplit.nodes.robot.body import Condition, Pose
from swarmsplit.nodes.robot.hardware.dock import Dock
from swarmsplit.nodes.robot.hardware.nav2 import Nav2
from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.nodes.robot.hardware.travel import NEAR
from swarmsplit.records.roster import State
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

_AROUND = 2.0  # Metres from `charger` within which its dock lies. Nav2 stages 0.7 m from a dock.


class Charging:
    def __init__(self, node: FleetNode, sensors: Sensors, nav2: Nav2) -> None:
        self._sensors, self._nav2 = sensors, nav2
        self.battery, self.dock = Battery(node), Dock(node)
        given = node.setting(parameters.CHARGER)
        if len(given) not in (2, 3) or not all(map(math.isfinite, given)):
            raise node.wrong("charger", "it must be [x, y] or [x, y, yaw]")
        self._has_heading = len(given) == 3
        self._charger: Pose | None = None
        if node.is_given(parameters.CHARGER):
            self._charger = given[0], given[1], given[2] if self._has_heading else 0.0
        self.has_charger, self._has_arrived = self._charger is not None, False

    def condition(self) -> Condition:
        """Return the condition of a robot whose battery is low."""
        if self.is_on_dock() or self.dock.is_driving:
            problem = None
        else:
            problem = self.dock.problem if self._has_arrived else self._nav2.problem("")
        return Condition(State.IDLE, problem or "charging", trouble=bool(problem))

    def proceed(self, arm: Callable[[], None]) -> bool:
        """Take a robot whose battery is low towards its dock. Return whether Nav2 should drive.

        ``arm`` is called before anything that may move the robot.
        """
        place, charger = self._sensors.place, self._charger
        if not (charger and place.pose):
            return False
        way, is_there = self._way(), self.is_on_dock() or self.dock.is_driving
        is_turning = self._has_heading and self._nav2.is_driving
        self._has_arrived |= is_there or (way <= NEAR and not is_turning)
        self._has_arrived &= is_there or way <= _AROUND
        if not (self._has_arrived or self._sensors.is_blind):
            arm()
            self._nav2.pursue(lambda _: charger, at_rest=place.at_rest)
            return True
        if self.dock.on and self._has_arrived and not (is_there or self._nav2.is_driving):
            arm()
            self.dock.pursue(self.dock.on)
        return False

    def leaving(self) -> Condition | None:
        """Return the condition of a robot that has work, if its dock still keeps it from that."""
        is_docked, problem = self._sensors.dock.is_docked, self.dock.problem
        if self.dock.is_driving:
            return Condition(State.TRAVELLING, "docking or undocking")
        if is_docked and self.dock.off:
            return Condition(State.TRAVELLING, problem or "undocking", trouble=bool(problem))
        if is_docked and self._sensors.is_blind:
            words = "it is on its dock, where its scanner is off; undock it, or set undock_action"
            return Condition(State.STOPPED, words, trouble=True)
        if self._sensors.is_blind:
            return Condition(State.TRAVELLING, "waiting for the scanner to start")
        return None

    def leave(self) -> None:
        """Call this at each step at which the robot has work, and may move."""
        self._has_arrived = False
        if self.dock.off and self._sensors.dock.is_docked and not self.dock.is_driving:
            self.dock.pursue(self.dock.off)

    def _way(self) -> float:
        pose = self._sensors.place.pose
        return math.dist(pose[:2], self._charger[:2]) if pose and self._charger else math.inf

    def is_on_dock(self) -> bool:
        # Drivers disagree on the sign of the current, so that counts only near the charger.
        is_fed = self.battery.is_charging or (self.battery.current > 0 and self._way() <= _AROUND)
        return is_fed or self._sensors.dock.is_docked
