"""Explore again and again, and weigh each new observation against the neighbours' opinions."""

from swarmsplit.swarm.mind import Mind, Poll, explore, follow_neighbours
from swarmsplit.swarm.model import RobotModel


def vote(mind: Mind, heard: Poll, model: RobotModel) -> None:
    """Spread the first opinion for one exploration; after that, vote with the latest finding."""
    if mind.settled:
        follow_neighbours(mind, heard.black, heard.white, mind.observation)
    mind.settled = True
    explore(mind, model)
