"""The hardware body: one step of the robot's rules at each tick of the wall clock."""

import math
from collections import deque
from typing import Any

from swarmsplit_interfaces.msg import Heartbeat

from swarmsplit.mission.duty import Duty
from swarmsplit.mission.roster import Position
from swarmsplit.ros import topics
from swarmsplit.ros.body import Pose
from swarmsplit.ros.hardware.journey import Journey
from swarmsplit.ros.hardware.sensors import Sensors
from swarmsplit.ros.hardware.wheels import Wheels
from swarmsplit.ros.names import join
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.settings import Scale

_VOTE_EVERY = 10  # Steps. Repeats keep positions current, and inform a restarted monitor.


class HardwareBody:
    """Moves only while it has a duty, fresh sensors and no emergency stop."""

    real = True

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._scale = Scale.of(node)
        self._sensors = Sensors(node)
        self._wheels = Wheels(node, fleet)
        self._journey = Journey(node, self._sensors)
        self._duty: Duty | None = None
        self._was_at: Position | None = None
        self._decided: deque[tuple[int, int, str]] = deque(maxlen=topics.OUTCOMES.kept)
        node.listen(topics.OUTCOMES, self._on_outcome, join(fleet, topics.OUTCOMES.name))
        node.every(self._scale.seconds, self._tick)

    def take(self, duty: Duty | None) -> None:
        # After a break in the network, the team's outcome may come before its plan.
        if duty and (duty.planner, duty.round, duty.team.task.name) in self._decided:
            duty = None
        self._duty, self._was_at = duty, None
        if duty:
            self._journey.set_out(duty.team.task.position)
        else:
            self._journey.cancel()

    def heard(self) -> None:
        """The wall clock sets the pace, not the votes."""

    def state(self) -> tuple[int, str]:
        if self._wheels.locked:
            return Heartbeat.STOPPED, "emergency stop"
        if self._duty is None:
            return Heartbeat.IDLE, "idle"
        if self._journey.under_way:
            return Heartbeat.TRAVELLING, "waiting for its arrival or a call to start"
        if stale := self._sensors.stale():
            return Heartbeat.STOPPED, f"stale sensors: {', '.join(stale)}"
        return Heartbeat.WORKING, "working"

    def pose(self) -> Pose | None:
        return self._sensors.pose

    def halt(self) -> None:
        self._duty = None
        self._wheels.halt()

    def _on_outcome(self, outcome: Any) -> None:
        duty, key = self._duty, (outcome.planner, outcome.round, outcome.task)
        self._decided.append(key)
        if duty and key == (duty.planner, duty.round, duty.team.task.name):
            self.take(None)

    def _tick(self) -> None:
        if not self._wheels.locked:
            self._journey.proceed()
        duty, pose = self._duty, self._sensors.pose
        if duty and pose and self.state()[0] == Heartbeat.WORKING:
            self._step(duty, pose[:2])
        else:
            self._was_at = None
            self._wheels.rest()

    def _step(self, duty: Duty, here: Position) -> None:
        metres, model = self._scale.metres, duty.model
        is_last = duty.steps + 1 >= model.timeout
        move = duty.step(
            blocked=self._sensors.clearance <= model.sensor_range * metres,
            on_white=self._sensors.on_white,
            heard=lambda: duty.heard_from(here, model.radio_range * metres),
            travelled=math.dist(here, self._was_at or here) / metres,
            position=here,
            repeat=is_last or duty.steps % _VOTE_EVERY == 0,
        )
        self._was_at = here
        self._wheels.drive(*self._scale.velocities(*move))
        if is_last:
            self.take(None)
