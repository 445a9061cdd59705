"""What a robot with its own software is told, and what its node needs of it."""

from typing import NamedTuple, Protocol


class Job(NamedTuple):
    """A robot's task in one round."""

    task: str
    round: int
    team: tuple[str, ...]
    """The robots that are at it now, this one among them."""
    position: tuple[float, float] | None
    area: tuple[float, float] | None


class Worker(Protocol):
    name: str
    type: str
    pose: tuple[float, float, float] | None

    def work(self, job: Job) -> None: ...

    def charge(self) -> None: ...

    def halt(self) -> None: ...
