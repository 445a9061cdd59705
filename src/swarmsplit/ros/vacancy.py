"""Refuse to start a second base in a namespace. The launch files run this as a command."""

import os
import sys
import time

from swarmsplit.errors import InputError
from swarmsplit.ros.startup import check_middleware

_DISCOVERY = 2.5  # Seconds in which a running planner is found.


def main() -> None:
    check_middleware()
    check_vacant(sys.argv[1])


def check_vacant(namespace: str) -> None:
    """Listen for a planner in ``namespace``, and raise :class:`InputError` if there is one."""
    import rclpy

    from swarmsplit.ros.live_planners import LivePlanners
    from swarmsplit.ros.node import FleetNode
    from swarmsplit.ros.shutdown import running_rclpy

    with running_rclpy([]):
        node = FleetNode(f"console_{os.getpid()}", namespace=namespace, quiet=True)
        planners, end = LivePlanners(node, namespace), time.monotonic() + _DISCOVERY
        while not (is_taken := bool(planners.ids())) and time.monotonic() < end:
            rclpy.spin_once(node, timeout_sec=0.05)
    if is_taken:
        raise InputError(
            f"a base is already running in the namespace {namespace} of ROS_DOMAIN_ID "
            f"{os.environ.get('ROS_DOMAIN_ID', '0')}; end it first, or give this fleet another "
            "namespace"
        )
