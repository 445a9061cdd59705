"""All that a robot node needs of its body."""

from typing import NamedTuple, Protocol

from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.records.roster import Hold, State

Pose = tuple[float, float, float]
"""x and y in metres on the fleet's map, and the heading in radians."""


class Condition(NamedTuple):
    """What a body is doing. With ``trouble`` or ``waiting``, the words say why."""

    state: State
    words: str
    trouble: bool = False
    waiting: bool = False
    hold: Hold = Hold.RUNNING
    """The fleet's hold, if it stands still for that."""
    charging: bool = False


class Shift(NamedTuple):
    """A robot's part on a site in one round."""

    robot: str
    planner: int
    round: int
    task: str
    """Empty if it is in no transport team. It then delivers its load, and makes way."""
    unit: float
    """The seconds in which deliveries are counted."""


class Body(Protocol):
    """Reads sensors, calls ``Assignment.step`` when it is time, and moves as that says."""

    real: bool
    """A real body moves only for a plan that carries the robot's own token."""

    hold: Hold
    """What the latest plan says. A simulated body finishes its round regardless."""

    def take(self, work: Assignment | None) -> None:
        """Start on ``work``, or stand still."""

    def haul(self, shift: Shift | None) -> None:
        """Go on with ``shift``, or stop hauling at once."""

    def heard(self) -> None:
        """A vote has come."""

    def condition(self) -> Condition:
        """Return what it is doing now."""

    def pose(self) -> Pose | None:
        """Return where the robot is, if that is known."""

    def charge(self) -> float | None:
        """Return the share of its battery's charge that is left, if that is known."""

    def may_move(self) -> bool:
        """Whether something that it has asked for may still move it."""

    def halt(self) -> None:
        """Stop for good: the process is ending."""
