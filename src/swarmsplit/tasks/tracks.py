"""Where the robots of one trial went."""

from dataclasses import dataclass, field
from typing import Any

from swarmsplit.errors import InputError

MOST_ROWS = 1_000_000


@dataclass(frozen=True)
class Tracks:
    """Columns, in the order of time. A robot moves evenly between two of its rows.

    Time and place are in the units of the kind of task, and robots count from 1.
    """

    time: list[float]
    robot: list[int]
    x: list[float]
    y: list[float]
    loaded: list[int]
    states: dict[str, list[str]] = field(default_factory=dict)
    """The kind's own columns, by heading. A value holds until the robot's next row."""

    def columns(self, tasks: list[str]) -> dict[str, list[Any]]:
        """Return all columns by heading, given each row's task."""
        first: dict[str, list[Any]] = {"time": self.time, "robot": self.robot, "task": tasks}
        return {**first, "x": self.x, "y": self.y, "loaded": self.loaded, **self.states}


def check_length(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"the tracks of this trial have more than the limit of {MOST_ROWS:,} rows; take a "
            "smaller team or a shorter trial"
        )
