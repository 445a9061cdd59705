"""Explore once, then take the majority of the whole team: Condorcet's jury."""

from swarmsplit.swarm.mind import Mind, Poll, majority
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.opinion import BLACK, WHITE


def vote(mind: Mind, heard: Poll, model: RobotModel) -> None:
    """Count everyone's first opinion, and again at the next step in case a member has left."""
    black = heard.first_black + (mind.first_opinion == BLACK)
    white = heard.first_white + (mind.first_opinion == WHITE)
    mind.opinion = majority(black, white, mind.team_coin)
    mind.settled = True
    mind.due += 1
