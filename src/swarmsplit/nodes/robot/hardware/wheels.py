"""``cmd_vel``."""

from geometry_msgs.msg import Twist, TwistStamped
from rclpy.duration import Duration
from rclpy.node import Node

_STOPS = 5  # How often a stop is said, as a base may listen best-effort.


def mismatch(node: Node, topic: str, stamped: bool) -> str | None:
    """Return why the base would not hear our commands, with the remedy."""
    listeners = node.get_subscriptions_info_by_topic(topic)
    kinds = {info.topic_type.rpartition("/")[2] for info in listeners}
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

    @property
    def may_turn(self) -> bool:
        """Whether the base may still be following a command of ours."""
        return self._stops_owed > 0

    def problem(self) -> str | None:
        if self._publisher.get_subscription_count():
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

    def _send(self, linear: float, angular: float) -> None:
        command = TwistStamped()
        command.header.stamp = self._node.get_clock().now().to_msg()
        command.header.frame_id = self._frame
        command.twist.linear.x, command.twist.angular.z = linear, angular
        self._publisher.publish(command if self._stamped else command.twist)
