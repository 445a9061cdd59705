"""The latest of ``scan``, ``odom`` and ``ground``, and whether they are fresh."""

import math
import time

from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, LaserScan

from swarmsplit.messages import decode
from swarmsplit.nodes.robot.body import Pose
from swarmsplit.nodes.robot.hardware.scan import nearest_ahead
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

_AT_REST = 0.02  # Metres, or radians, a second.


class Sensors:
    """Freshness goes by when a reading arrives, never by its stamp, so clocks need not agree."""

    def __init__(self, node: FleetNode) -> None:
        self._timeout = node.setting(parameters.SENSOR_TIMEOUT)
        self._mounted = node.setting(parameters.SCAN_YAW)
        self._rim = node.setting(parameters.SCAN_OFFSET)
        self._threshold = node.setting(parameters.GROUND_THRESHOLD)
        self._inverted = node.setting(parameters.GROUND_INVERTED)
        origin = node.setting(parameters.ODOM_ORIGIN)
        if len(origin) != 3 or not all(map(math.isfinite, origin)):
            raise node.wrong("odom_origin", "it must be [x, y, yaw]")
        self._origin = origin

        self.clearance = 0.0
        """Metres from the rim to the nearest obstacle ahead."""
        self.on_white = False
        self.pose: Pose | None = None
        self.at_rest = False
        self._arrived = dict.fromkeys(("scan", "odom", "ground"), -math.inf)
        qos = qos_profile_sensor_data
        node.create_subscription(LaserScan, "scan", node.guarded(self._on_scan), qos)
        node.create_subscription(Odometry, "odom", node.guarded(self._on_odom), qos)
        node.create_subscription(Illuminance, "ground", node.guarded(self._on_ground), qos)

    def stale(self) -> list[str]:
        """Return the topics that have had no usable reading for too long."""
        oldest = time.monotonic() - self._timeout
        return [topic for topic, arrived in self._arrived.items() if arrived < oldest]

    def _on_scan(self, scan: LaserScan) -> None:
        nearest = nearest_ahead(scan, self._mounted)
        if nearest is None:
            raise Dropped(Reason.IMPOSSIBLE, "a scan with no reading ahead")
        self.clearance, self._arrived["scan"] = nearest - self._rim, time.monotonic()

    def _on_odom(self, odom: Odometry) -> None:
        (x, y), q = decode.position(odom.pose.pose.position), odom.pose.pose.orientation
        yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
        if not math.isfinite(yaw):
            raise Dropped(Reason.IMPOSSIBLE, "odometry with no heading")
        x0, y0, turn = self._origin
        cos, sin, twist = math.cos(turn), math.sin(turn), odom.twist.twist
        self.pose = x0 + x * cos - y * sin, y0 + x * sin + y * cos, yaw + turn
        self.at_rest = abs(twist.linear.x) < _AT_REST and abs(twist.angular.z) < _AT_REST
        self._arrived["odom"] = time.monotonic()

    def _on_ground(self, ground: Illuminance) -> None:
        if not math.isfinite(ground.illuminance):
            raise Dropped(Reason.IMPOSSIBLE, f"a ground reading of {ground.illuminance}")
        self.on_white = (ground.illuminance >= self._threshold) != self._inverted
        self._arrived["ground"] = time.monotonic()
