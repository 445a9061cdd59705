"""Explore again and again, and weigh each new observation against the neighbours' opinions."""

from swarmsplit.tasks.vote.belief import Belief, Poll, explore, follow_neighbours
from swarmsplit.tasks.vote.model import RobotModel


def vote(belief: Belief, heard: Poll, model: RobotModel) -> None:
    """Spread the first opinion for one exploration; after that, vote with the latest finding."""
    if belief.settled:
        follow_neighbours(belief, heard.black, heard.white, belief.observation)
    belief.settled = True
    explore(belief, model)
