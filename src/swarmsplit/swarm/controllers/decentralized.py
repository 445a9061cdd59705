"""Explore once, then keep taking the majority of the neighbourhood until all agree."""

from swarmsplit.swarm.mind import Mind, Poll, follow_neighbours
from swarmsplit.swarm.model import RobotModel


def vote(mind: Mind, heard: Poll, model: RobotModel) -> None:
    """Spread the first opinion for one interval; after that, vote with the current one."""
    if mind.settled:
        follow_neighbours(mind, heard, mind.opinion, model)
    mind.settled = True
    mind.due += model.vote_interval
