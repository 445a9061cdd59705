"""Which planners are running in a namespace. There should be exactly one."""

import time
from collections.abc import Callable

from std_msgs.msg import UInt64

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.ros.node import FleetNode

SILENCE = 3.0
"""Seconds after which a planner, which sends its id each second, counts as gone."""


class LivePlanners:
    """Goes by ``planner_alive``, which no bag holds. ``heard`` is called with each id."""

    def __init__(
        self, node: FleetNode, fleet: str, heard: Callable[[int], None] = lambda _: None
    ) -> None:
        self._heard = heard
        self._times: dict[int, float] = {}
        node.listen(topics.PLANNER_ALIVE, self._on_alive, join(fleet, topics.PLANNER_ALIVE.name))

    def ids(self) -> set[int]:
        now = time.monotonic()
        self._times = {key: at for key, at in self._times.items() if now - at < SILENCE}
        return set(self._times)

    def _on_alive(self, message: UInt64) -> None:
        self._times[message.data] = time.monotonic()
        self._heard(message.data)
