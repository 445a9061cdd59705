"""Publish a bag's messages again."""

import time
from collections.abc import Callable

from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.publisher import Publisher

from swarmsplit.bags.playlist import Playlist
from swarmsplit.errors import InputError
from swarmsplit.messages.topics import HISTORY, PLAN, Address, is_installed, ros_class
from swarmsplit.ros.node import qos
from swarmsplit.ros.shutdown import destroy_at_stop, running_rclpy

_DISCOVERY = 1.0  # Seconds without news after which all that are there have been found.
_DELIVERY_WAIT = 10.0  # Seconds that subscribers get to take the last messages.


def replay(
    playlist: Playlist, namespace: str, *, rate: float, wait: float, notify: Callable[[str], None]
) -> int:
    """Publish under ``namespace``, once subscribers had ``wait`` seconds. Return the count."""
    with running_rclpy([]):
        node = Node("replay", namespace=namespace, start_parameter_services=False)
        destroy_at_stop(node)
        publishers = {
            address: node.create_publisher(
                ros_class(address.topic), address.name, qos(address.topic, playlist.depth(address))
            )
            for address in playlist.addresses
            if is_installed(address.topic)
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
        deadline = time.monotonic() + _DELIVERY_WAIT
        for address, publisher in publishers.items():
            left = Duration(seconds=max(deadline - time.monotonic(), 0.01))
            if not publisher.wait_for_all_acked(left) and address.topic in HISTORY:
                notify(f"a subscriber has not taken all of {publisher.topic_name}")
        return count


def _await_subscribers(publishers: dict[Address, Publisher], seconds: float) -> bool:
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


def _play(playlist: Playlist, publishers: dict[Address, Publisher], rate: float) -> int:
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
