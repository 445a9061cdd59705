"""What a robot has seen and heard, and the rules that all controllers share."""

import math
from dataclasses import dataclass

from swarmsplit.tasks.random_numbers import BELIEFS, FAULTS, TIE, branch, draw, uniform
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import BLACK, NONE, WHITE

_ROUNDING = 1 - 1e-9  # ten steps of 0.1 must count as one unit


@dataclass(slots=True)
class Belief:
    """One robot's evidence and opinions."""

    seed: int = 0
    draws: int = 0
    team_coin: int = NONE
    """The colour that wins a tie of the whole team; all members hold the same."""
    due: int = 0
    """The step at which its controller next acts. An exploration lasts until then."""
    exploring: bool = False
    driven: float = 0.0
    """Units since its last sample."""
    black: int = 0
    white: int = 0
    latest: int = 0
    """A bit for each of its last samples, the newest lowest; 1 is white."""
    observation: int = NONE
    """The result of its latest exploration."""
    samples: int = 0
    """How many samples its first opinion rests on."""
    first_opinion: int = NONE
    opinion: int = NONE
    polls: int = 0
    """How often it has listened since its last vote, for a controller that pools what it hears."""
    heard_black: int = 0
    heard_white: int = 0
    settled: bool = False
    """Whether its opinion counts towards the team's consensus."""
    sending: bool = False
    """Whether its rule has sent a message at this tick."""
    faulty: bool = False
    sensor_error: float = 0.0
    """Its own, which counts only if the model's is above 0."""
    misled: int = NONE
    """The colour that its sensor always shows, unless its arena sees to that."""


@dataclass(slots=True)
class Poll:
    """How many of the robots within hearing hold, and first held, each opinion."""

    black: int = 0
    white: int = 0
    first_black: int = 0
    first_white: int = 0
    silent: int = 0
    """Those that are still on their first exploration."""


def start_belief(belief: Belief, seed: int, seat: int, model: RobotModel) -> None:
    """Start a robot's first exploration in the trial with this seed."""
    belief.seed = branch(branch(seed, BELIEFS), seat)
    belief.team_coin = _coin(uniform(seed, TIE))
    belief.sensor_error = model.sensor_error
    belief.faulty = is_faulty(seed, seat, model.faulty)
    # Without any sample it would toss a coin, so a faulty robot takes one before it moves.
    belief.driven = model.sample_spacing if belief.faulty else 0.0
    explore(belief, model)


def is_faulty(seed: int, seat: int, share: float) -> bool:
    """Faulty seats are evenly spaced from a random start, so a team has its share, rounded."""
    start = uniform(seed, FAULTS)
    return int((seat + 1) * share + start) > int(seat * share + start)


def explore(belief: Belief, model: RobotModel) -> None:
    """Start an exploration of random length, with the next vote at its end."""
    belief.exploring = True
    belief.black = belief.white = 0
    belief.due += model.explore_min + int(
        draw(belief) * (model.explore_max - model.explore_min + 1)
    )


def observe(belief: Belief, travelled: float, on_white: bool, model: RobotModel) -> None:
    """Sample the floor, if the robot is exploring and far enough from its last sample."""
    if belief.exploring:
        belief.driven += travelled
        if belief.driven >= model.sample_spacing * _ROUNDING:
            belief.driven = 0.0
            if model.faulty + model.sensor_error > 0:  # One test, as this runs for every sample.
                on_white = _misread(belief, on_white)
            belief.white += on_white
            belief.black += not on_white
            belief.latest = (2 * belief.latest + on_white) & (1 << 61) - 1


def _misread(belief: Belief, on_white: bool) -> bool:
    if belief.misled != NONE:
        return belief.misled == WHITE
    return on_white != (not belief.faulty and happens(belief, belief.sensor_error))


def happens(belief: Belief, chance: float) -> bool:
    """Toss a coin. One that cannot come up draws no number, and so changes nothing else."""
    return chance > 0 and draw(belief) < chance


def insist(belief: Belief) -> None:
    """Undo a faulty robot's change of mind."""
    if belief.faulty:
        belief.opinion = belief.first_opinion


def steps_to_sample(belief: Belief, model: RobotModel) -> int:
    """Return how many steps ahead an exploring robot drives before ``observe`` samples."""
    return max(1, math.ceil((model.sample_spacing * _ROUNDING - belief.driven) / model.speed))


def conclude(belief: Belief) -> None:
    """End an exploration, if one is under way. The first gives the robot its opinion."""
    if belief.exploring:
        belief.exploring = False
        belief.observation = majority(belief.black, belief.white, _coin(draw(belief)))
        if belief.first_opinion == NONE:
            belief.first_opinion = belief.opinion = belief.observation
            belief.samples = belief.black + belief.white


def count(poll: Poll, opinion: int, first_opinion: int, robots: int) -> None:
    """Add to a poll that many robots with this ballot."""
    poll.black += robots * (opinion == BLACK)
    poll.white += robots * (opinion == WHITE)
    poll.first_black += robots * (first_opinion == BLACK)
    poll.first_white += robots * (first_opinion == WHITE)
    poll.silent += robots * (first_opinion == NONE)


def majority(black: int, white: int, tie: int) -> int:
    """Return the colour with the higher count, or else ``tie``."""
    return BLACK if black > white else WHITE if white > black else tie


def follow_neighbours(belief: Belief, black: int, white: int, own_vote: int) -> None:
    """Adopt the majority of these votes and one of the robot's own. A tie changes nothing."""
    black, white = black + (own_vote == BLACK), white + (own_vote == WHITE)
    belief.opinion = majority(black, white, belief.opinion)


def _coin(toss: float) -> int:
    return BLACK if toss < 0.5 else WHITE
