"""Explore once, then keep taking the majority of the neighbourhood until all agree."""

from swarmsplit.swarm.mind import Mind, Poll, follow_neighbours
from swarmsplit.swarm.model import RobotModel


def vote(mind: Mind, heard: Poll, model: RobotModel) -> None:
    """Listen several times in each interval, and at its end follow all that was heard.

    The one or two robots in range at any moment are too small a sample: following only them, a
    team often talks itself out of the opinion that most of it began with.
    """
    polls = min(model.polls_per_vote, model.vote_interval)
    if mind.settled:
        mind.polls += 1
        mind.heard_black += heard.black
        mind.heard_white += heard.white
    if mind.polls == polls:
        follow_neighbours(mind, mind.heard_black, mind.heard_white, mind.opinion)
        mind.polls = mind.heard_black = mind.heard_white = 0
    mind.settled = True
    # Spread evenly, such that the waits add up to the interval.
    mind.due += (mind.polls + model.vote_interval) // polls
