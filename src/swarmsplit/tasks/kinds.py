"""The kinds of task, and which of them a task's ``controller`` stands for."""

from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.transport.kind import CONTROLLER, Transport
from swarmsplit.tasks.vote.kind import Vote


class External(Kind):
    """Its robots run their own software, and report how they did."""

    is_simulated = False
    read_world = Vote.read_world  # Only other people's simulators use the floor.


KINDS: dict[str, type[Kind]] = {"external": External, CONTROLLER: Transport}
"""By controller. Any other controller is a way to vote."""


def kind_of(controller: str) -> type[Kind]:
    return KINDS.get(controller, Vote)


def all_settings() -> dict[str, float]:
    """Return every setting that a study can vary, each with a usual value."""
    kinds: list[type[Kind]] = [*KINDS.values(), Vote]
    return {name: value for kind in kinds for name, value in kind.all_settings().items()}
