"""The paper's three controllers. They act seldom, which lets the batch engine skip ahead."""

from collections.abc import Callable
from dataclasses import dataclass

from swarmsplit.tasks.vote.belief import Belief, Poll
from swarmsplit.tasks.vote.controllers import centralized, decentralized, iterative
from swarmsplit.tasks.vote.model import RobotModel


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


def is_local(controller: str) -> bool:
    """Whether a robot hears only those in radio range, as with every ``Rule``."""
    return controller not in CONTROLLERS or CONTROLLERS[controller].local


def ignored_by(controller: str) -> tuple[str, ...]:
    """Return the settings of the model that have no effect on it."""
    if controller in CONTROLLERS:
        return (*CONTROLLERS[controller].ignores, "tick_interval")
    return (*_POLLING, "explore_min", "explore_max")
