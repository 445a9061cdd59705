"""The topic ``emergency_stop``, which anyone may publish with any quality of service."""

import os
from collections.abc import Callable

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Bool

from swarmsplit.messages.names import join
from swarmsplit.ros.shutdown import destroy_at_stop
from swarmsplit.ros.startup import start_rclpy

# Between them, these hear a stop that was latched earlier, and a live one of either reliability.
_EVERY_PUBLISHER = (
    QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL),
    QoSProfile(depth=10),
    QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT),
)


def send_stop(namespace: str) -> None:
    """Stop the robots directly, which works without a planner.

    The stop is latched, so each robot gets it as it is discovered, while this process goes on.
    """
    start_rclpy([])
    name = f"stop_{os.getpid()}"
    node = Node(name, namespace=namespace, start_parameter_services=False, enable_rosout=False)
    destroy_at_stop(node)
    node.create_publisher(Bool, "emergency_stop", _EVERY_PUBLISHER[0]).publish(Bool(data=True))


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
