"""The hardware body: one step of the robot's rules at each tick of the wall clock."""

import math
from collections import deque

from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.body import Pose
from swarmsplit.nodes.robot.hardware.navigation import Navigation
from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.nodes.robot.hardware.wheels import Wheels
from swarmsplit.records.roster import Position
from swarmsplit.ros.node import FleetNode, Scale

_VOTE_EVERY = 10  # Steps. Repeats keep positions current, and inform a restarted monitor.


class HardwareBody:
    """Moves only while it has an assignment, fresh sensors and no emergency stop."""

    real = True

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._scale = Scale.of(node)
        self._sensors = Sensors(node)
        self._wheels = Wheels(node, fleet)
        self._navigation = Navigation(node, self._sensors)
        self._work: Assignment | None = None
        self._was_at: Position | None = None
        self._decided: deque[tuple[int, int, str]] = deque(maxlen=topics.OUTCOMES.kept)
        node.listen(topics.OUTCOMES, self._on_outcome, join(fleet, topics.OUTCOMES.name))
        node.every(self._scale.seconds, self._tick)

    def take(self, work: Assignment | None) -> None:
        # After a break in the network, the team's outcome may come before its plan.
        if work and work.key in self._decided:
            work = None
        self._work, self._was_at = work, None
        if work:
            self._navigation.go_to(work.team.task.position)
        else:
            self._navigation.cancel()

    def heard(self) -> None:
        """The wall clock sets the pace, not the votes."""

    def state(self) -> tuple[int, str]:
        if self._wheels.locked:
            return msg.Heartbeat.STOPPED, "emergency stop"
        if self._work is None:
            return msg.Heartbeat.IDLE, "idle"
        if self._navigation.under_way:
            return msg.Heartbeat.TRAVELLING, "waiting for its arrival or a call to start"
        if stale := self._sensors.stale():
            return msg.Heartbeat.STOPPED, f"stale sensors: {', '.join(stale)}"
        return msg.Heartbeat.WORKING, "working"

    def pose(self) -> Pose | None:
        return self._sensors.pose

    def halt(self) -> None:
        self._work = None
        self._wheels.halt()

    def _on_outcome(self, outcome: msg.Outcome) -> None:
        work, key = self._work, (outcome.planner, outcome.round, outcome.task)
        self._decided.append(key)
        if work and key == work.key:
            self.take(None)

    def _tick(self) -> None:
        if not self._wheels.locked:
            self._navigation.proceed()
        work, pose = self._work, self._sensors.pose
        if work and pose and self.state()[0] == msg.Heartbeat.WORKING:
            self._step(work, pose[:2])
        else:
            self._was_at = None
            self._wheels.rest()

    def _step(self, work: Assignment, here: Position) -> None:
        metres, model = self._scale.metres, work.model
        is_last = work.steps + 1 >= model.timeout
        move = work.step(
            blocked=self._sensors.clearance <= model.sensor_range * metres,
            on_white=self._sensors.on_white,
            heard=lambda: work.heard_from(here, model.radio_range * metres),
            travelled=math.dist(here, self._was_at or here) / metres,
            position=here,
            repeat=is_last or work.steps % _VOTE_EVERY == 0,
        )
        self._was_at = here
        self._wheels.drive(*self._scale.velocities(*move))
        if is_last:
            self.take(None)
