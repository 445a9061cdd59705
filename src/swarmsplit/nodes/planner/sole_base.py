"""The planner's sign of life, and whether a second planner sends one in the same namespace."""

import time

from std_msgs.msg import UInt64
from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.ros.live_planners import SILENCE, LivePlanners
from swarmsplit.ros.node import FleetNode


class SoleBase:
    def __init__(self, node: FleetNode, planner: Planner) -> None:
        self._node, self._planner, self._namespace = node, planner, node.get_namespace()
        self._hears_plans = False
        self._echoes_due = 0
        self._other_heard = -SILENCE
        LivePlanners(node, self._namespace, self._on_alive)
        self._alive = node.offer(topics.PLANNER_ALIVE)
        self._pulse()
        node.pulse(1.0, self._pulse)

    def problem(self) -> str:
        """Say so if another planner is running."""
        if time.monotonic() - self._other_heard >= SILENCE or self._planner.finished:
            return ""
        return (
            f"a second base is running in the namespace {self._namespace}, so all robots stand "
            "still; end one of the two, or give each a namespace of its own"
        )

    def _pulse(self) -> None:
        # A planner whose mission is over makes way for the next.
        if not (self._planner.finished and self._other_heard > 0):
            self._echoes_due += 1
            self._alive.publish(UInt64(data=self._planner.id))

    def _on_alive(self, planner: int) -> None:
        # A base that runs from a copy of our run folder has our id, and only the count tells.
        if planner == self._planner.id and self._echoes_due:
            self._echoes_due -= 1
            return
        self._other_heard = time.monotonic()
        if planner == self._planner.id and not self._hears_plans:
            self._hears_plans = True
            self._node.listen(topics.PLAN, self._on_plan)

    def _on_plan(self, plan: msg.Plan) -> None:
        if plan.planner == self._planner.id:
            self._planner.outrank(plan.revision)
