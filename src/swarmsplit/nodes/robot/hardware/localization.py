"""Where a robot is on the fleet's map: its odometry, from a given origin or a localizer's fix."""

import cmath
import math
from collections import deque

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Pose as PoseMessage
from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data

from swarmsplit.nodes.robot.body import Pose
from swarmsplit.nodes.robot.hardware.feed import Unusable, checked_topic
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

_AT_REST = 0.02  # Metres, or radians, a second.
_SHIFT, _TWIST = 0.01, 0.05  # Metres and radians by which a standing robot's odometry may stray.
_AT_ZERO, _JUMP = 0.02, 0.25  # Metres. Odometry that jumps to zero has been reset.
_LATEST_FIX = 2.0  # Seconds. A fix that is older than this is taken to hold for the present pose.


class Localization:
    """AMCL sends a pose only now and then, so each one just moves the odometry's origin."""

    def __init__(self, node: FleetNode) -> None:
        origin = node.setting(parameters.ODOM_ORIGIN)
        if len(origin) != 3 or not all(map(math.isfinite, origin)):
            raise node.wrong("odom_origin", "it must be [x, y, yaw]")
        self._log, self._now = node.get_logger(), node.now
        self._origin, self._turn = complex(*origin[:2]), origin[2]
        self.source = "odom_origin" if node.is_given(parameters.ODOM_ORIGIN) else ""
        """What has placed the robot on the map, if anything."""
        self.pose: Pose | None = None
        self.at_rest = False
        self.moved_at = -math.inf
        """When the odometry's velocities or its pose last showed motion."""
        self._stood = 0j, 0.0
        self.driven = 0.0
        """Metres so far, by odometry alone."""
        self.stamp = 0.0
        """That of the latest odometry, in seconds."""
        self._recent: deque[tuple[float, complex, float]] = deque(maxlen=200)
        self._fix: PoseWithCovarianceStamped | None = None
        name = node.setting(parameters.POSE_TOPIC)
        self.topic = checked_topic(node, parameters.POSE_TOPIC, name)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        for qos in (latched, qos_profile_sensor_data):
            node.create_subscription(PoseWithCovarianceStamped, self.topic, self._on_fix, qos)

    def on_odom(self, odom: Odometry) -> None:
        if (flat := _flat(odom.pose.pose)) is None:
            raise Unusable("gives a pose that is not a number; check the base's driver")
        (point, yaw), twist = flat, odom.twist.twist
        if self.pose and abs(point) < _AT_ZERO and abs(self._recent[-1][1]) > _JUMP:
            self._log.warning("the odometry was reset; going on from the last pose on the map")
            self._place(point, yaw, complex(*self.pose[:2]), self.pose[2])
            self._recent.clear()
        self.driven += abs(point - self._recent[-1][1]) if self._recent else 0.0
        self.stamp = _seconds(odom.header.stamp)
        self._recent.append((self.stamp, point, yaw))
        if self._fix:
            self._apply(self._fix)
        place = self._origin + point * cmath.rect(1, self._turn)
        self.pose = place.real, place.imag, yaw + self._turn
        self.at_rest = abs(twist.linear.x) < _AT_REST and abs(twist.angular.z) < _AT_REST
        turned = abs(math.remainder(yaw - self._stood[1], math.tau))
        if not self.at_rest or abs(point - self._stood[0]) > _SHIFT or turned > _TWIST:
            self.moved_at, self._stood = self._now(), flat

    def _on_fix(self, fix: PoseWithCovarianceStamped) -> None:
        self._fix = fix

    def _apply(self, fix: PoseWithCovarianceStamped) -> None:
        self._fix, when = None, _seconds(fix.header.stamp)
        if (flat := _flat(fix.pose.pose)) is None:
            return
        then = min(reversed(self._recent), key=lambda odom: abs(odom[0] - when))
        _, point, yaw = then if abs(then[0] - when) < _LATEST_FIX else self._recent[-1]
        self._place(point, yaw, *flat)
        self.source = self.topic

    def _place(self, point: complex, yaw: float, on_map: complex, heading: float) -> None:
        self._turn = heading - yaw
        self._origin = on_map - point * cmath.rect(1, self._turn)


def _flat(pose: PoseMessage) -> tuple[complex, float] | None:
    """Return a pose's point in the plane and its heading, unless they are impossible."""
    q, x, y = pose.orientation, pose.position.x, pose.position.y
    yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
    return (complex(x, y), yaw) if abs(x) + abs(y) + abs(yaw) < 1e9 else None


def _seconds(stamp: Time) -> float:
    return stamp.sec + stamp.nanosec / 1e9
