"""Whether the planner is still there."""

from std_msgs.msg import UInt64

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode


class PlannerWatch:
    """Goes by ``planner_alive``. A planner that never sends that is there while it offers plans."""

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._node, self._fleet = node, fleet
        self._timeout = node.setting(parameters.BASE_TIMEOUT)
        self._heard, self._pulses = node.now(), False
        node.listen(topics.PLANNER_ALIVE, self._on_alive, join(fleet, topics.PLANNER_ALIVE.name))

    def problem(self) -> str | None:
        node = self._node
        if not self._pulses and node.count_publishers(join(self._fleet, topics.PLAN.name)):
            self._heard = node.now()
        if 0 <= node.now() - self._heard <= self._timeout:
            return None
        clock = " and use_sim_time" * node.on_sim_time
        return (
            f"no planner was heard in {self._fleet} for {self._timeout:g} s; check that the base "
            f"runs, and that both have the same namespace, ROS_DOMAIN_ID, network{clock}"
        )

    def _on_alive(self, _: UInt64) -> None:
        self._heard, self._pulses = self._node.now(), True
