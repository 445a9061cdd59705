"""Whether a robot should be charging."""

import math

from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import BatteryState

from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode


class Battery:
    """``is_low`` holds from ``battery_low`` until ``battery_full``."""

    def __init__(self, node: FleetNode, topic: str = "battery_state") -> None:
        self._node, self._low = node, node.setting(parameters.BATTERY_LOW)
        self._full = node.setting(parameters.BATTERY_FULL)
        if not self._low < self._full <= 1:
            raise node.wrong("battery_full", "it is a share, above battery_low and at most 1")
        self._whole = 1.0
        self.is_low = self.is_charging = False
        self.current = math.nan
        self.share: float | None = None
        node.create_subscription(BatteryState, topic, self._on_state, qos_profile_sensor_data)

    def _on_state(self, state: BatteryState) -> None:
        self.is_charging = state.power_supply_status == BatteryState.POWER_SUPPLY_STATUS_CHARGING
        self.current = state.current
        if not math.isfinite(state.percentage):  # It is not measured.
            return
        if state.percentage > 1.5:  # The message asks for 0 to 1, but a TurtleBot3 gives 0 to 100.
            self._whole = 100.0
        share = state.percentage / self._whole
        self.share = min(max(share, 0.0), 1.0)
        is_full = share >= self._full - 1e-6 or (
            state.power_supply_status == BatteryState.POWER_SUPPLY_STATUS_FULL
        )
        if self.is_low != (not is_full and (self.is_low or share < self._low)):
            self.is_low = not self.is_low
            doing = "leaving to charge" if self.is_low else "back for work"
            self._node.get_logger().info(f"the battery is at {share:.0%}; {doing}")
