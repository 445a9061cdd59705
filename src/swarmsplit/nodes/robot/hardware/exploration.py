"""A real robot at its task: its sensors go into the rules, and velocities come out."""

from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.hardware.area import Area
from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.ros.node import Scale

_VOTE_EVERY = 10  # Steps. Repeats keep positions current, and inform a restarted monitor.
_BESIDE = 1.0  # Units. Robots on courses that slowly meet never see each other ahead.
_JAMMED = 250  # Steps in which it does not get from one sample to the next.
_SAME_GROUND = 30.0  # Units driven while the ground reading does not change at all.


class Exploration:
    """Keeps the robot inside ``area``, and notices when it gathers no evidence."""

    def __init__(self, work: Assignment, sensors: Sensors, scale: Scale, area: Area | None) -> None:
        self._work, self._sensors, self._scale, self._area = work, sensors, scale, area
        self._driven, self._forward = sensors.place.driven, False
        self._ground, self._same_for = sensors.ground, 0.0
        self._advance, self._still_for = 0.0, 0

    def step(self) -> tuple[float, float]:
        """Return the velocities, in metres and radians a second."""
        work, sensors, metres, area = self._work, self._sensors, self._scale.metres, self._area
        model, pose = work.model, sensors.place.pose or (0.0, 0.0, 0.0)
        here, reach = pose[:2], model.sensor_range * metres
        # The odometry of a robot that turns on the spot still jitters.
        travelled = (sensors.place.driven - self._driven) / metres * self._forward
        self._driven = sensors.place.driven
        self._watch(travelled)
        rim = model.radius(work.team.task.interference) * metres
        move = work.step(
            blocked=sensors.clearance <= reach
            or sensors.beside <= min(_BESIDE * metres, reach / 2)
            or (area is not None and area.blocks(pose, rim + reach)),
            on_white=sensors.on_white,
            heard=lambda: work.heard_from(here, model.radio_range * metres),
            travelled=travelled if area is None or area.holds(*here) else 0.0,
            position=here,
            repeat=work.steps + 1 >= model.timeout or work.steps % _VOTE_EVERY == 0,
        )
        self._forward = move[0] > 0
        return self._scale.velocities(*move)

    def doubt(self) -> str | None:
        """Return what seems to be wrong, with the remedy."""
        if self._still_for >= _JAMMED:
            return (
                "the robot gets nowhere, and casts no vote without a sample; free it, and check "
                "that it does not see itself (scan_offset, scan_yaw). If its odometry has drifted "
                "in a walled area, set walls:=true"
            )
        if self._same_for >= _SAME_GROUND:
            return "the ground reading never changes; check the sensor, unless the floor is plain"
        return None

    def _watch(self, travelled: float) -> None:
        is_same, self._ground = self._sensors.ground == self._ground, self._sensors.ground
        self._same_for = self._same_for + travelled if is_same else 0.0
        self._advance, self._still_for = self._advance + travelled, self._still_for + 1
        if self._advance >= self._work.model.sample_spacing:
            self._advance, self._still_for = 0.0, 0
