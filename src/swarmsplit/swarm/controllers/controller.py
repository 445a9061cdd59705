"""What a controller is."""

from collections.abc import Callable
from dataclasses import dataclass

from swarmsplit.swarm.mind import Mind, Poll
from swarmsplit.swarm.model import RobotModel


@dataclass(frozen=True)
class Controller:
    """A way for a team to turn its members' observations into one decision."""

    vote: Callable[[Mind, Poll, RobotModel], None]
    """``vote(mind, heard, model)`` runs when the first exploration ends and then at each step
    ``mind.due``, which it must move on, by itself or through ``explore``."""
    local: bool
    """Whether a robot hears only those in radio range. If not, it hears the whole team, and its
    vote is put off for as long as any member is silent."""
