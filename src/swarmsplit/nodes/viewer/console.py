"""The node through which the ``fleet`` commands hear a fleet, and call its planner."""

import os
import time
from collections.abc import Callable

import rclpy
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.client import Client
from rclpy.qos import QoSProfile, ReliabilityPolicy
from std_srvs.srv import Trigger
from swarmsplit_interfaces import msg

from swarmsplit.messages import encode, topics
from swarmsplit.messages.names import join
from swarmsplit.messages.topics import ARENAS, SITE_STATE
from swarmsplit.nodes.viewer.overview import Overview
from swarmsplit.records.workloads import Workload
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.startup import start_rclpy


def open_console(namespace: str) -> "Console":
    start_rclpy([])
    return Console(namespace)


class Console(FleetNode):
    def __init__(self, namespace: str) -> None:
        super().__init__(f"console_{os.getpid()}", namespace=namespace, quiet=True)
        self.overview = view = Overview()
        self._base = {join(namespace, name): name for name in ("planner", "monitor", "stations")}
        self.listen(topics.PLAN, view.hear_plan)
        self.listen(topics.OUTCOMES, view.hear_outcome)
        self.listen(topics.HEARTBEATS, lambda beat: view.hear_robot(beat, time.monotonic()))
        self.create_subscription(DiagnosticArray, "/diagnostics", self._on_diagnostics, 1000)

    def follow_the_action(self) -> None:
        """Also hear what only a picture needs. Arenas never wait for this listener."""
        view, loose = self.overview, QoSProfile(depth=50, reliability=ReliabilityPolicy.BEST_EFFORT)
        self.listen(topics.CURVES, view.hear_curves)
        self.listen(topics.FLOORS, view.hear_floor)
        self.listen(topics.SITE_MAP, view.hear_site_map)
        self.listen(topics.SITE, view.hear_site_layout)
        self.create_subscription(msg.ArenaState, ARENAS.name, self.guarded(view.hear_arena), loose)
        self.create_subscription(
            msg.SiteState, SITE_STATE.name, self.guarded(view.hear_site), loose
        )
        self.every(1.0, self._follow_votes)

    def wait(self, is_over: Callable[[], object], seconds: float) -> bool:
        """Listen until ``is_over``, but no longer than ``seconds``. Return whether it is."""
        end, look = time.monotonic() + seconds, 0.0
        while (now := time.monotonic()) < end:
            if now >= look and is_over():
                return True
            look = now + 0.05 if now >= look else look
            rclpy.spin_once(self, timeout_sec=0.05)
        return bool(is_over())

    def call(self, service: str, seconds: float) -> Trigger.Response | None:
        """Return the planner's answer, if it gives one in time."""
        client: Client = self.create_client(Trigger, service)
        end = time.monotonic() + seconds
        # An answer is lost if the planner has not yet discovered us, and asking twice does no harm.
        while self.wait(client.service_is_ready, end - time.monotonic()) and time.monotonic() < end:
            answer = client.call_async(Trigger.Request())
            if self.wait(answer.done, 2.0):
                return answer.result()
        return None

    def report(self, report: Workload, is_heard: Callable[[], object], seconds: float) -> bool:
        """Repeat ``report`` until it ``is_heard``, but no longer than ``seconds``."""
        publisher, end = self.offer(topics.WORKLOAD), time.monotonic() + seconds
        self.wait(publisher.get_subscription_count, seconds)
        while time.monotonic() < end:
            publisher.publish(encode.workload(msg, report))
            self.wait(lambda: False, 1.1)  # The planner's diagnostics come once a second.
            if is_heard():
                return True
        return False

    def _on_diagnostics(self, array: DiagnosticArray) -> None:
        for status in array.status:
            if status.name in self._base:
                values, well = {v.key: v.value for v in status.values}, DiagnosticStatus.OK
                about = self._base[status.name], status.level == well, status.message, values
                self.overview.hear_node(*about, time.monotonic())

    def _follow_votes(self) -> None:
        view = self.overview
        if view.plan and not view.is_simulated:  # Arenas tell the opinions themselves.
            for team in view.plan.teams:
                self.follow_votes(team.task.name, view.hear_vote)
