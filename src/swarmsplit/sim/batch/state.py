"""The engine's arrays. Records stand in for the rules' dataclasses, field for field."""

import math
from collections import namedtuple
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.swarm.floors.pattern import Tiles
from swarmsplit.swarm.mind import Mind, Poll
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.walk import Walk

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Seats = NDArray[np.uint16]
Records = NDArray[Any]

MIND, POLL, WALK = (
    np.dtype([(field.name, field.type) for field in fields(state)], align=True)
    for state in (Mind, Poll, Walk)
)
Settings = namedtuple("Settings", [field.name for field in fields(RobotModel)])  # type: ignore[misc]
"""A ``RobotModel`` as compiled code can read it."""

LONGEST_TURN = 64
"""The most steps of turning that are taken in one jump."""

_LANES = 16  # a loop of a multiple of this many rounds is all vector instructions


class Team(NamedTuple):
    """The robots of the trial under way, by seat."""

    minds: Records
    walks: Records
    ballots: Records
    """Each mind as it was after the previous step, which is what others hear."""
    due: Integers
    """The step of each robot's next vote."""
    clock: Integers
    """The step up to which each robot's mind and walk have been brought."""
    voters: Integers
    """The seats that vote at this step."""


class Bodies(NamedTuple):
    """The arena and the poses in it. A heading is its cosine and sine."""

    tiles: Tiles
    radius: float
    turns: Floats
    """Row k holds the cosine and sine of k steps of turning."""
    x: Floats
    y: Floats
    cos: Floats
    sin: Floats


class Crowd(NamedTuple):
    """What robots with interference need besides."""

    motion: Floats
    wake: Integers
    """The step at which a robot must steer again even if its sensors stay the same."""
    blocked: Integers
    """Whether it was blocked when it last steered."""
    sees: Integers
    """Whether it is blocked now."""
    suspect: Seats
    """The robot that last blocked it, or else itself."""
    suspect_x: Floats
    suspect_y: Floats
    shortlist: Seats


class Neighbours(NamedTuple):
    """For each robot, those that could come within its sight soon."""

    seats: Seats
    counts: Seats
    cells: Seats
    starts: Seats
    by_cell: Seats


def new_team(robots: int) -> Team:
    """Allocate a team, with a blank mind and walk after the last seat."""
    minds, walks, ballots = (np.zeros(robots + 1, state) for state in (MIND, WALK, MIND))
    return Team(minds, walks, ballots, *np.zeros((3, robots), np.int64))


def new_bodies(tiles: Tiles, robots: int, radius: float, model: RobotModel) -> Bodies:
    """Allocate the poses of a team."""
    angles = math.radians(model.turn_rate) * np.arange(LONGEST_TURN + 1)
    turns = np.column_stack([np.cos(angles), np.sin(angles)])
    return Bodies(tiles, radius, turns, *np.zeros((4, _padded(robots))))


def new_crowd(robots: int) -> Crowd:
    """Allocate a crowd."""
    motion, suspect_x, suspect_y = np.zeros((3, _padded(robots)))
    wake, blocked, sees = np.zeros((3, _padded(robots)), np.int64)
    suspect, shortlist = np.zeros((2, _padded(robots)), np.uint16)
    return Crowd(motion, wake, blocked, sees, suspect, suspect_x, suspect_y, shortlist)


def new_neighbours(robots: int) -> Neighbours:
    """Allocate neighbour lists. Each could hold the whole team, but only its head is touched."""
    counts, cells, by_cell = np.zeros((3, robots), np.uint16)
    seats = np.empty((robots, robots + 1), np.uint16)
    return Neighbours(seats, counts, cells, np.zeros(robots + 2, np.uint16), by_cell)


def _padded(robots: int) -> int:
    return -(-robots // _LANES) * _LANES
