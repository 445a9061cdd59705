"""Explore once, then keep taking the majority of the neighbourhood until all agree."""

from swarmsplit.tasks.vote.belief import Belief, Poll, follow_neighbours
from swarmsplit.tasks.vote.model import RobotModel


def vote(belief: Belief, heard: Poll, model: RobotModel) -> None:
    """Listen several times in each interval, and at its end follow all that was heard.

    The one or two robots in range at any moment are too small a sample: following only them, a
    team often talks itself out of the opinion that most of it began with.
    """
    polls = min(model.polls_per_vote, model.vote_interval)
    if belief.settled:
        belief.polls += 1
        belief.heard_black += heard.black
        belief.heard_white += heard.white
    if belief.polls == polls:
        follow_neighbours(belief, belief.heard_black, belief.heard_white, belief.opinion)
        belief.polls = belief.heard_black = belief.heard_white = 0
    belief.settled = True
    # Spread evenly, such that the waits add up to the interval.
    belief.due += (belief.polls + model.vote_interval) // polls
