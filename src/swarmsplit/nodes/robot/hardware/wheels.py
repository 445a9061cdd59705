"""``cmd_vel``, and the emergency stop that overrules it."""

from functools import partial

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Bool

from swarmsplit.messages.names import join
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

_STOPS = 5  # How often a stop is said, as a base may listen best-effort.
# Between them, these hear a stop that was latched earlier, and a live one of either reliability.
_EVERY_PUBLISHER = (
    QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL),
    QoSProfile(depth=10),
    QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT),
)


class Wheels:
    """Drives, or stops and then falls silent, so that Nav2 or a joystick can have the base."""

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._node = node
        self._stamped = node.setting(parameters.STAMPED)
        self._frame = node.setting(parameters.BASE_FRAME)
        kind = TwistStamped if self._stamped else Twist
        self._publisher = node.create_publisher(kind, "cmd_vel", 1)
        self._stops_owed = 0
        self._emergencies: set[str] = set()
        for topic in {join(space, "emergency_stop") for space in (fleet, node.get_namespace())}:
            for qos in _EVERY_PUBLISHER:
                node.create_subscription(Bool, topic, partial(self._on_emergency, topic), qos)

    @property
    def locked(self) -> bool:
        """Whether an emergency stop holds. Each of its topics must release its own."""
        return bool(self._emergencies)

    def drive(self, linear: float, angular: float) -> None:
        self._stops_owed = _STOPS
        self._send(linear, angular)

    def rest(self) -> None:
        """Call this instead of :meth:`drive` at each step."""
        if self._stops_owed or self.locked:
            self._stops_owed = max(self._stops_owed - 1, 0)
            self._send(0.0, 0.0)

    def halt(self) -> None:
        """Stop, and give the message a moment to leave this process."""
        self._send(0.0, 0.0)
        self._publisher.wait_for_all_acked(Duration(seconds=0.2))

    def _on_emergency(self, topic: str, message: Bool) -> None:
        if message.data:
            self._emergencies.add(topic)
            self._send(0.0, 0.0)
        else:
            self._emergencies.discard(topic)

    def _send(self, linear: float, angular: float) -> None:
        command = TwistStamped()
        command.header.stamp = self._node.get_clock().now().to_msg()
        command.header.frame_id = self._frame
        command.twist.linear.x, command.twist.angular.z = linear, angular
        self._publisher.publish(command if self._stamped else command.twist)
