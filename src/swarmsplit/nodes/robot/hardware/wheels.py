"""``cmd_vel``."""

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data

_STOPS = 5  # How often a stop is said, as a base may listen best-effort.
_ABANDONED = 1.0  # Seconds. Nav2 commands 20 times a second.


def mismatch(node: Node, topic: str, stamped: bool) -> str | None:
    """Return why the base would not hear our commands, with the remedy."""
    kinds = {
        info.topic_type.rpartition("/")[2]
        for info in node.get_subscriptions_info_by_topic(topic)
        if (info.node_namespace, info.node_name) != (node.get_namespace(), node.get_name())
    }
    ours, other = ("TwistStamped", "Twist") if stamped else ("Twist", "TwistStamped")
    if ours in kinds:
        return None
    if other in kinds:
        return f"the base takes {other} on {topic}; set stamped:={str(not stamped).lower()}"
    return f"no base listens on {topic}; start its driver, or set cmd_vel_topic"


class Wheels:
    """Drives, or stops and then falls silent, so that Nav2 or a joystick can have the base."""

    def __init__(self, node: Node, topic: str, stamped: bool, frame: str) -> None:
        self._node, self._topic, self._stamped, self._frame = node, topic, stamped, frame
        self._publisher = node.create_publisher(TwistStamped if stamped else Twist, topic, 1)
        self._stops_owed = 0
        self._driven_at: float | None = None

    def overhear(self) -> None:
        """Listen to the topic too, to know when another driver leaves the base running."""
        kind: type = self._publisher.msg_type
        self._node.create_subscription(kind, self._topic, self._on_command, qos_profile_sensor_data)

    @property
    def is_abandoned(self) -> bool:
        """Whether the last command, from anyone, was to move, and none has followed it."""
        return self._driven_at is not None and self._now() - self._driven_at > _ABANDONED

    @property
    def may_turn(self) -> bool:
        """Whether the base may still be following a command of ours."""
        return self._stops_owed > 0

    def problem(self) -> str | None:
        if self._publisher.get_subscription_count() > 1:  # One is our own.
            return None
        return mismatch(self._node, self._topic, self._stamped)

    def drive(self, linear: float, angular: float) -> None:
        self._stops_owed = _STOPS
        self._send(linear, angular)

    def rest(self) -> None:
        """Call this instead of :meth:`drive` at each step."""
        if self._stops_owed:
            self._stops_owed -= 1
            self.stop()

    def stop(self) -> None:
        self._send(0.0, 0.0)

    def halt(self) -> None:
        """Stop, and give the message a moment to leave this process."""
        self.stop()
        if self._publisher.wait_for_all_acked(Duration(seconds=0.2)):
            self._stops_owed = 0

    def _now(self) -> float:
        return self._node.get_clock().now().nanoseconds / 1e9

    def _on_command(self, command: Twist | TwistStamped) -> None:
        twist = command.twist if isinstance(command, TwistStamped) else command
        self._driven_at = self._now() if twist.linear.x or twist.angular.z else None

    def _send(self, linear: float, angular: float) -> None:
        command = TwistStamped()
        command.header.stamp = self._node.get_clock().now().to_msg()
        command.header.frame_id = self._frame
        command.twist.linear.x, command.twist.angular.z = linear, angular
        self._publisher.publish(command if self._stamped else command.twist)
