"""The robot node: follows the plan, and knows only its own sensors and the votes that it hears."""

import secrets
from typing import Any

from swarmsplit_interfaces import msg

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.duty import Duty
from swarmsplit.mission.mission import EXTERNAL
from swarmsplit.mission.records import Team
from swarmsplit.mission.revisions import Revisions
from swarmsplit.ros import decode, settings, topics
from swarmsplit.ros.body import Body
from swarmsplit.ros.harness import Harness
from swarmsplit.ros.names import join
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.radio import Radio
from swarmsplit.ros.simulated_body import SimulatedBody


def nodes() -> list[FleetNode]:
    return [RobotNode()]


class RobotNode(FleetNode):
    """One robot, in a namespace of its own. With a ``harness``, it is simulated by default."""

    def __init__(self, harness: Harness | None = None, **options: Any) -> None:
        super().__init__("robot", **options)
        parent, _, own = self.get_namespace().rpartition("/")
        self._name = self.setting("name", own, "Its name in plans; by default its namespace's.")
        if not self._name:
            raise self.wrong("name", "give the robot a name, or a namespace of its own")
        fleet = self.setting("fleet", parent or "/", "The namespace of the planner's topics.")
        fleet = self.checked_namespace("fleet", fleet)
        usual = "simulated" if harness else "hardware"
        kind = self.setting("body", usual, "What it drives.", "simulated", "hardware")
        period = self.quantity("heartbeat_period", 1.0, "Seconds between heartbeats.")
        self._exit = settings.exit_when_finished(self)

        self._token = secrets.randbits(63) + 1
        self._revisions = Revisions()
        self._duty: Duty | None = None
        self._begun: dict[int, int] = {}  # By planner, the last round that this robot began.
        self._body = self._make_body(kind, fleet, harness)
        self._radio = Radio(self, fleet, self._body.heard)
        self._heartbeats = self.offer(topics.HEARTBEATS, join(fleet, topics.HEARTBEATS.name))
        self.listen(topics.PLAN, self._on_plan, join(fleet, topics.PLAN.name))
        self.every(period, self._beat)

    def status(self) -> tuple[bool, str, dict[str, Any]]:
        (state, words), duty = self._body.state(), self._duty
        task, step = (duty.team.task.name, duty.steps) if duty else ("", 0)
        return state != msg.Heartbeat.STOPPED, words, {"task": task, "step": step}

    def finish(self) -> None:
        self._body.halt()

    def _make_body(self, kind: str, fleet: str, harness: Harness | None) -> Body:
        if kind == "simulated":
            return SimulatedBody(harness or Harness(self, fleet))
        from swarmsplit.ros.hardware.body import HardwareBody

        return HardwareBody(self, fleet)

    def _beat(self) -> None:
        beat = msg.Heartbeat(robot=self._name, token=self._token, state=self._body.state()[0])
        if pose := self._body.pose():
            beat.has_pose, (beat.x, beat.y, beat.heading) = True, pose
        self._heartbeats.publish(beat)

    def _on_plan(self, plan: Any) -> None:
        team, model, duty = self._own_team(plan), decode.model(plan), self._duty
        if duty and plan.planner != duty.planner and not (team or self._token in plan.heard):
            raise Dropped(Reason.OTHER_ROUND, "a plan of another mission")
        followed = plan.planner in self._revisions
        self._revisions.admit(plan.planner, plan.revision)
        self.done = self._exit and followed and plan.finished
        if team and duty and (plan.planner, plan.round) == (duty.planner, duty.round):
            duty.lost = team.lost
        elif team and plan.round > self._begun.get(plan.planner, 0):
            self._begun[plan.planner] = plan.round
            about = {"planner": plan.planner, "round": plan.round, "team": team, "model": model}
            self._take(Duty(name=self._name, send=self._radio.send, **about))
        elif duty:
            self._take(None)

    def _own_team(self, plan: Any) -> Team | None:
        """Return the voting team that ``plan`` puts this robot in."""
        message = next((team for team in plan.teams if self._name in team.robots), None)
        if message is None:
            return None
        team = decode.team(message)
        # No recording can hold the token, which this process drew when it started.
        if self._body.real and team.tokens[team.robots.index(self._name)] != self._token:
            return None
        return None if team.task.controller == EXTERNAL else team

    def _take(self, duty: Duty | None) -> None:
        self._duty = duty
        self._body.take(None)
        self._radio.tune(duty)
        self._body.take(duty)
