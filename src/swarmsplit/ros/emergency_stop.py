"""The topic ``emergency_stop``, which anyone may publish with any quality of service."""

from collections.abc import Callable

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Bool

from swarmsplit.messages.names import join

# Between them, these hear a stop that was latched earlier, and a live one of either reliability.
_EVERY_PUBLISHER = (
    QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL),
    QoSProfile(depth=10),
    QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT),
)


class EmergencyStop:
    """That of one namespace. ``changed`` is called when it is engaged or released."""

    def __init__(self, node: Node, namespace: str, changed: Callable[[], object]) -> None:
        self.topic = join(namespace, "emergency_stop")
        self.engaged = False
        self._changed = changed
        for qos in _EVERY_PUBLISHER:
            node.create_subscription(Bool, self.topic, self._on_message, qos)

    def _on_message(self, message: Bool) -> None:
        if message.data != self.engaged:
            self.engaged = message.data
            self._changed()
