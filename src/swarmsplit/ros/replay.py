"""Publish a bag's messages again."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import rclpy
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from swarmsplit.errors import InputError
from swarmsplit.ros.bags.playlist import Playlist
from swarmsplit.ros.catalogue import STORY, Address, ros_class
from swarmsplit.ros.node import qos
from swarmsplit.ros.shared_memory import clear_empty_ports
from swarmsplit.ros.topics import PLAN

_DISCOVERY = 1.0  # Seconds without news after which all that are there have been found.
_FAREWELL = 10.0  # Seconds that subscribers get to take the last messages.


def replay(
    playlist: Playlist, namespace: str, *, rate: float, wait: float, notify: Callable[[str], None]
) -> int:
    """Publish under ``namespace``, once subscribers had ``wait`` seconds. Return the count."""
    with _node(namespace) as node:
        publishers = {
            address: node.create_publisher(
                kind, address.name, qos(address.topic, playlist.depth(address))
            )
            for address in playlist.addresses
            if (kind := ros_class(address.topic))
        }
        if not _await_subscribers(publishers, wait):
            notify(f"nothing subscribes under {namespace} yet")
        # A live monitor would take the recorded plans for news, and store them.
        if node.count_publishers(PLAN.name) > 1:
            raise InputError(
                f"a planner or another replay is running under {namespace}; "
                "name another --namespace"
            )
        count = _play(playlist, publishers, rate)
        deadline = time.monotonic() + _FAREWELL
        for address, publisher in publishers.items():
            left = Duration(seconds=max(deadline - time.monotonic(), 0.01))
            if not publisher.wait_for_all_acked(left) and address.topic in STORY:
                notify(f"a subscriber has not taken all of {publisher.topic_name}")
        return count


@contextmanager
def _node(namespace: str) -> Iterator[Node]:
    # ROS's own default is the whole subnet; for us, leaving this machine is a choice.
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    try:
        clear_empty_ports()
        rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
        node = Node("replay", namespace=namespace, start_parameter_services=False)
    except RuntimeError as error:
        raise InputError(f"ROS refuses its settings, such as ROS_DOMAIN_ID: {error}") from None
    try:
        yield node
    finally:
        node.destroy_node()
        rclpy.try_shutdown()


def _await_subscribers(publishers: dict[Address, Any], seconds: float) -> bool:
    """Wait until subscribers have stopped coming, or for ``seconds`` if none comes."""
    started = changed = time.monotonic()
    count = 0
    while (now := time.monotonic()) < started + max(seconds, _DISCOVERY):
        matched = sum(publisher.get_subscription_count() for publisher in publishers.values())
        if matched != count:
            count, changed = matched, now
        if count and now > changed + _DISCOVERY:
            break
        time.sleep(0.05)
    return count > 0


def _play(playlist: Playlist, publishers: dict[Address, Any], rate: float) -> int:
    count, started = 0, None
    for seconds, message in playlist:
        if publisher := publishers.get(message.address):
            # The pace counts from the end of the search for the start, which may take a while.
            if seconds and started is None:
                started = time.monotonic()
            if started and (early := started + seconds / rate - time.monotonic()) > 0:
                time.sleep(early)
            publisher.publish(message.data)
            count += 1
    return count
