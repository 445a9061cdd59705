"""Whether a real robot has a planner, and only one."""

from collections.abc import Callable

from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.ros import parameters
from swarmsplit.ros.live_planners import SILENCE, LivePlanners
from swarmsplit.ros.node import FleetNode


class PlannerWatch:
    """Passes plans to ``follow``, but keeps to one planner for as long as that is running.

    A planner that never sends ``planner_alive`` counts as there while it offers plans.
    """

    def __init__(self, node: FleetNode, fleet: str, follow: Callable[[msg.Plan], None]) -> None:
        self._node, self._fleet, self._follow = node, fleet, follow
        self._timeout = node.setting(parameters.BASE_TIMEOUT)
        self._heard, self._pulses = node.now(), False
        self._followed = 0
        self._put_off: msg.Plan | None = None
        self._planners = LivePlanners(node, fleet, self._on_alive)
        node.listen(topics.PLAN, self._on_plan, join(fleet, topics.PLAN.name))

    @property
    def is_silent(self) -> bool:
        """Whether the base seems to be gone, though perhaps not yet for ``base_timeout``."""
        return self._silence() > SILENCE

    def problem(self) -> str | None:
        if len(self._planners.ids()) > 1:
            return f"two bases are running in {self._fleet}; end one of them"
        if self._silence() <= self._timeout:
            return None
        clock = " and use_sim_time" * self._node.on_sim_time
        return (
            f"no planner was heard in {self._fleet} for {self._timeout:g} s; check that the base "
            f"runs, and that both have the same namespace, ROS_DOMAIN_ID, network{clock}"
        )

    def _silence(self) -> float:
        node = self._node
        if not self._pulses and node.count_publishers(join(self._fleet, topics.PLAN.name)):
            self._heard = node.now()
        return node.now() - self._heard

    def _on_plan(self, plan: msg.Plan) -> None:
        if plan.planner != self._followed and self._followed in self._planners.ids():
            self._put_off = plan
            return
        if self._put_off and self._put_off.planner == plan.planner:
            self._put_off = None
        self._follow(plan)
        self._followed = plan.planner

    def _on_alive(self, planner: int) -> None:
        self._heard, self._pulses = self._node.now(), True
        if self._put_off and self._put_off.planner == planner:
            self._on_plan(self._put_off)
