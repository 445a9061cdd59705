"""A body in a lockstep arena: one Senses in, one Drive out."""

import math
from typing import Any

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.duty import Duty
from swarmsplit.ros import encode, topics
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.settings import Scale
from swarmsplit.swarm.robot import Ballot
from swarmsplit_interfaces import msg

_ABSENT, _IN_RANGE = msg.Senses.ABSENT, msg.Senses.IN_RANGE


class SimulatedBody:
    """Answers each Senses once it has the plan and every vote that was cast before."""

    real = False

    def __init__(self, node: FleetNode) -> None:
        self._scale = Scale.of(node)
        self._duty: Duty | None = None
        self._senses: Any = None
        self._counted: Any = None  # The last votes_cast whose votes had all come.
        self._drive = msg.Drive()  # Reused: this is the lockstep's inner loop.
        self._drives = node.offer(topics.DRIVE)
        node.listen(topics.SENSES, self._on_senses)

    def take(self, duty: Duty | None) -> None:
        self._duty, self._counted = duty, None
        if duty:
            self._drive = msg.Drive(planner=duty.planner, round=duty.round)
            self.heard()

    def heard(self) -> None:
        duty, senses = self._duty, self._senses
        if not (duty and senses and (senses.planner, senses.round) == (duty.planner, duty.round)):
            return
        if senses.votes_cast != self._counted:
            if not len(senses.votes_cast) == len(senses.links) == len(duty.team.robots):
                self._senses = None
                raise Dropped(Reason.IMPOSSIBLE, "senses for a team of another size")
            if not duty.box.has_all(senses.votes_cast):
                return
            self._counted = senses.votes_cast
        self._senses = None
        self._step(duty, senses)

    def state(self) -> tuple[int, str]:
        return (msg.Heartbeat.WORKING, "working") if self._duty else (msg.Heartbeat.IDLE, "idle")

    def pose(self) -> None:
        return None

    def halt(self) -> None:
        self._duty = None

    def _on_senses(self, senses: Any) -> None:
        duty = self._duty
        if duty and senses.planner == duty.planner:
            if senses.round < duty.round:
                raise Dropped(Reason.OTHER_ROUND, f"senses of round {senses.round}")
            if senses.round == duty.round and senses.step != duty.steps + 1:
                raise Dropped(Reason.REPEATED, f"senses of step {senses.step}")
        self._senses = senses
        self.heard()

    def _step(self, duty: Duty, senses: Any) -> None:
        def heard() -> list[Ballot]:
            return [
                duty.box.ballot(seat, senses.votes_cast[seat])
                for seat, link in enumerate(senses.links)
                if link == _IN_RANGE or (link != _ABSENT and not duty.local)
            ]

        blocked = min(senses.ranges.tolist()) < math.inf
        move = duty.step(blocked=blocked, on_white=senses.on_white, heard=heard)
        drive = self._drive
        drive.step = duty.steps
        drive.linear, drive.angular = self._scale.velocities(*move)
        if drive.votes_cast != duty.votes_cast:
            drive.votes_cast, drive.samples = duty.votes_cast, duty.robot.samples
            drive.ballot = encode.ballot(msg, duty.robot.ballot)
        self._drives.publish(drive)
