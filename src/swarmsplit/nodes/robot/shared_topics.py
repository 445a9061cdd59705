"""One publisher and one subscription for each topic, for all the simulated robots of a process."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from rcl_interfaces.msg import ParameterEvent
from rclpy.publisher import Publisher
from rclpy.qos import qos_profile_parameter_events

from swarmsplit.messages.topics import M, Topic, ros_class
from swarmsplit.ros.node import FleetNode, qos

PARAMETER_EVENTS = "/parameter_events"
_KEPT = 5_000  # A latched topic keeps the last votes of a whole team, not of one robot.


class SharedTopics:
    """Messages still go through DDS, also to a robot of the same process.

    A robot that starts to listen gets no earlier message. In lockstep it has missed none, as no
    vote is cast before every member has taken its first step.
    """

    def __init__(self, host: FleetNode) -> None:
        self._host, self.guarded = host, host.guarded
        self.parameter_events = host.create_publisher(
            ParameterEvent, PARAMETER_EVENTS, qos_profile_parameter_events
        )
        self._publishers: dict[str, Publisher] = {}
        self._listeners: dict[str, list[Callable[..., None]]] = {}

    def offer(self, topic: Topic[M], name: str) -> Publisher[M]:
        if name not in self._publishers:
            kind, profile = ros_class(topic), qos(topic, _KEPT)
            self._publishers[name] = self._host.create_publisher(kind, name, profile)
        return self._publishers[name]

    def listen(self, topic: Topic[M], callback: Callable[[M], None], name: str) -> Any:
        def hand_on(message: M) -> None:
            for listener in list(self._listeners[name]):
                listener(message)

        if name not in self._listeners:
            self._listeners[name] = []
            self._host.listen(topic, hand_on, name)
        self._listeners[name].append(listener := self.guarded(callback))
        return name, listener

    def destroy_publisher(self, publisher: Publisher) -> None:
        """It stays, for the next robot."""

    def destroy_subscription(self, subscription: tuple[str, Callable[..., None]]) -> None:
        self._listeners[subscription[0]].remove(subscription[1])
