"""One sensor's topic: whether its readings are fresh, and if not, why not."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress

from rclpy.exceptions import InvalidTopicNameException
from rclpy.qos import qos_profile_sensor_data
from rclpy.subscription import Subscription
from rclpy.validate_topic_name import validate_topic_name

from swarmsplit.files.wording import listed
from swarmsplit.messages.topics import M
from swarmsplit.records.dropped import Reason
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.parameters import Parameter

Readers = Mapping[type, Callable[..., None]]
"""By the class of a message, what reads it."""


def checked_topic(node: FleetNode, parameter: Parameter, name: str) -> str:
    """Return the full name of the topic that ``parameter`` names, or refuse it."""
    try:
        validate_topic_name(name)
    except InvalidTopicNameException:
        raise node.wrong(parameter.name, f"{name!r} is not a topic's name") from None
    return node.resolve_topic_name(name)


class Unusable(Exception):
    """A reading says nothing. The text completes "the topic ...", and gives the remedy."""


class Feed:
    """Subscribes with the first type in ``readers``, and with another if the driver has that.

    Freshness goes by when a reading arrives, never by its stamp, so clocks need not agree.
    """

    def __init__(
        self,
        node: FleetNode,
        parameter: Parameter,
        name: str,
        readers: Readers,
        timeout: float,
    ) -> None:
        self._node, self._parameter, self._timeout = node, parameter.name, timeout
        self._readers = {kind.__name__: (kind, read) for kind, read in readers.items()}
        self.topic = checked_topic(node, parameter, name)
        self.readings = 0
        self.longest_gap = 0.0
        self._arrived = -math.inf
        self._unusable = ""
        self._subscribe(next(iter(self._readers)))

    def problem(self) -> str | None:
        """Return why there is no fresh reading, with the remedy."""
        if 0 <= self._node.now() - self._arrived <= self._timeout:  # A simulator may start again.
            return None
        publishers = self._node.get_publishers_info_by_topic(self.topic)
        kinds = sorted({info.topic_type.rpartition("/")[2] for info in publishers})
        bare = self.topic.removeprefix(self._node.get_namespace())
        if not kinds and bare.startswith("/") and self._node.count_publishers(bare):
            return (
                f"nothing publishes {self.topic}, but there is {bare}; give the driver this "
                f"robot's namespace and -r {bare}:={bare[1:]}, or set {self._parameter}"
            )
        if not kinds:
            return f"nothing publishes {self.topic}; start its driver, or set {self._parameter}"
        if self.kind not in kinds:
            if not (usable := [kind for kind in kinds if kind in self._readers]):
                return (
                    f"{self.topic} is of the type {kinds[0]}; set {self._parameter} to a topic of "
                    f"the type {listed(self._readers)}"
                )
            # A process cannot have a topic with two types, and the executor is slow to let go.
            self._node.destroy_subscription(self._subscription)
            with suppress(RuntimeError):
                self._subscribe(usable[0])
        if self._unusable:
            return f"{self.topic} {self._unusable}"
        return (
            f"{self.topic} has sent nothing for {self._timeout:g} s; check its driver, or raise "
            "sensor_timeout if it is that slow"
        )

    def _subscribe(self, kind: str) -> None:
        callback = self._node.guarded(self._on_reading)
        self._subscription: Subscription = self._node.create_subscription(
            self._readers[kind][0], self.topic, callback, qos_profile_sensor_data
        )
        self.kind: str = kind

    def _on_reading(self, message: M) -> None:
        try:
            self._readers[self.kind][1](message)
        except Unusable as error:
            self._unusable = str(error)
            self._node.dropped[Reason.IMPOSSIBLE] += 1
            return
        now, self._unusable = self._node.now(), ""
        self.longest_gap = max(self.longest_gap, now - self._arrived) if self.readings else 0.0
        self._arrived, self.readings = now, self.readings + 1
