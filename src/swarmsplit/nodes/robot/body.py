"""All that a robot node needs of its body."""

from typing import Protocol

from swarmsplit.nodes.robot.assignment import Assignment

Pose = tuple[float, float, float]
"""x and y in metres on the fleet's map, and the heading in radians."""


class Body(Protocol):
    """Reads sensors, calls ``Assignment.step`` when it is time, and moves as that says."""

    real: bool
    """A real body moves only for a plan that carries the robot's own token."""

    def take(self, work: Assignment | None) -> None:
        """Start on ``work``, or stand still."""

    def heard(self) -> None:
        """A vote has come."""

    def state(self) -> tuple[int, str]:
        """Return the state as a heartbeat numbers it, and in words."""

    def pose(self) -> Pose | None:
        """Return where the robot is, if that is known."""

    def halt(self) -> None:
        """Stop for good: the process is ending."""
