"""What a robot with its own software is told."""

from typing import NamedTuple


class Job(NamedTuple):
    """A robot's task in one round."""

    task: str
    round: int
    team: tuple[str, ...]
    """The robots that are at it now, this one among them."""
    position: tuple[float, float] | None
    area: tuple[float, float] | None
