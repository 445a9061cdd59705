"""Explore once, then take the majority of the whole team: Condorcet's jury."""

from swarmsplit.tasks.vote.belief import Belief, Poll, majority
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import BLACK, WHITE


def vote(belief: Belief, heard: Poll, model: RobotModel) -> None:
    """Count everyone's first opinion, and again at the next step in case a member has left."""
    black = heard.first_black + (belief.first_opinion == BLACK)
    white = heard.first_white + (belief.first_opinion == WHITE)
    belief.opinion = majority(black, white, belief.team_coin)
    belief.settled = True
    belief.due += 1
