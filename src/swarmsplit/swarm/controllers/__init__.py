"""The paper's three controllers. A new one is a file here and a line in ``CONTROLLERS``."""

from collections.abc import Callable
from dataclasses import dataclass

from swarmsplit.swarm.belief import Belief, Poll
from swarmsplit.swarm.controllers import centralized, decentralized, iterative
from swarmsplit.swarm.model import RobotModel, SettingError


@dataclass(frozen=True)
class Controller:
    """A way for a team to turn its members' observations into one decision."""

    vote: Callable[[Belief, Poll, RobotModel], None]
    """``vote(belief, heard, model)`` runs when the first exploration ends and then at each step
    ``belief.due``, which it must move on, by itself or through ``explore``."""
    local: bool
    """Whether a robot hears only those in radio range. If not, it hears the whole team, and its
    vote is put off for as long as any member is silent."""
    ignores: tuple[str, ...] = ()
    """The settings of the model that have no effect on it."""


_POLLING = ("vote_interval", "polls_per_vote")
CONTROLLERS = {
    "centralized": Controller(centralized.vote, False, ("radio_range", "message_loss", *_POLLING)),
    "decentralized": Controller(decentralized.vote, True),
    "iterative": Controller(iterative.vote, True, _POLLING),
}


def controller_named(name: str) -> Controller:
    """Return a controller, or refuse the name with the choices."""
    if name not in CONTROLLERS:
        raise SettingError("controller", f"is {name!r}; choose from {', '.join(CONTROLLERS)}")
    return CONTROLLERS[name]
