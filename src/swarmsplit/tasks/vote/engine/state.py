"""The engine's arrays. Records stand in for the rules' dataclasses, field for field."""

import math
from collections import namedtuple
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.tasks.vote.belief import Belief, Poll
from swarmsplit.tasks.vote.engine.lanes import WIDTH
from swarmsplit.tasks.vote.floors.pattern import Tiles
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules.rule import MESSAGE_LENGTH
from swarmsplit.tasks.vote.walk import Walk

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Seats = NDArray[np.uint16]
Records = NDArray[Any]

unsigned: Any = np.uint32
"""Marks an index as not negative, which spares compiled code the test for counting from the end."""

BELIEF, POLL, WALK = (
    np.dtype([(field.name, field.type) for field in fields(state)], align=True)
    for state in (Belief, Poll, Walk)
)
Settings = namedtuple("Settings", [field.name for field in fields(RobotModel)])  # type: ignore[misc]
"""A ``RobotModel`` as compiled code can read it."""

LONGEST_TURN = 64
"""The most steps of turning that are taken in one jump."""

BLOCK = 32
"""How many robots share one integer as its bits."""

_FAR = 1e50


class TeamState(NamedTuple):
    """The robots of the trial under way, by seat."""

    beliefs: Records
    walks: Records
    ballots: Records
    """What others hear of each belief: its opinions and flags after the previous step."""
    due: Integers
    """The step of each robot's next vote."""
    clock: Integers
    """The step up to which each robot's belief and walk have been brought."""
    voters: Integers
    """The seats that vote at this step."""
    speakers: Integers
    """The seats that may be heard at this step."""


class RuleLink(NamedTuple):
    """How the engine calls a ``Rule``, which is compiled on its own or is plain Python."""

    address: int
    """That of the C function which ticks one robot; 0 for one of the paper's controllers."""
    states: NDArray[np.uint8]
    """A blank state, and then that of each seat."""
    senders: Integers
    """The seats that the robot hears at this tick."""
    messages: Floats
    """By seat, what was sent at the even ticks, and at the odd ones."""


class Bodies(NamedTuple):
    """The arena and the poses in it. A heading is its cosine and sine.

    The seats after the last, which fill up the lanes, are nobody's and far away.
    """

    tiles: Tiles
    radius: float
    turns: Floats
    """Row k holds the cosine and sine of k steps of turning."""
    x: Floats
    y: Floats
    cos: Floats
    sin: Floats
    marks: Floats
    """Room for the ``Marks`` of a trial's tracks; none, unless those are wanted."""
    marked: Integers
    """Holds one number: how many marks were made."""


class Crowd(NamedTuple):
    """What robots with interference need besides."""

    motion: Floats
    wake: Floats
    """The step at which a robot must steer again even if its sensors stay the same."""
    next_miss: Floats
    """At its last search, the squared distance from its rays to any robot but the suspect."""
    horizon: Floats
    """Only robots that were within this distance of its rays then can be in sight now."""
    suspect: Seats
    blocked: Integers
    """For each block, the robots that were blocked at the previous step."""
    turning: Integers
    """For each block, the robots in a random turn, which heed no obstacle."""


class Neighbours(NamedTuple):
    """A grid of cells over the arena, and for each robot a list of those near it."""

    rows: int
    columns: int
    rows_a_unit: float
    columns_a_unit: float
    cells: Seats
    starts: Integers
    by_cell: Seats
    x: Floats
    y: Floats
    lists: Seats
    counts: Seats
    expiry: Integers
    """The step from which a list may be incomplete."""


def new_team(robots: int) -> TeamState:
    """Allocate a team, with a blank belief and walk after the last seat."""
    beliefs, walks, ballots = (np.zeros(robots + 1, state) for state in (BELIEF, WALK, BELIEF))
    return TeamState(beliefs, walks, ballots, *np.zeros((4, robots), np.int64))


def new_link(robots: int, address: int = 0, blank: bytes = b"") -> RuleLink:
    """Allocate what a rule with this function and this ``blank`` state needs."""
    states = np.frombuffer(blank * (robots + 1), np.uint8).copy()
    senders, messages = np.zeros(robots, np.int64), np.zeros((2, robots, MESSAGE_LENGTH))
    return RuleLink(address, states, senders, messages)


def new_bodies(
    tiles: Tiles, robots: int, radius: float, model: RobotModel, marks: int = 0
) -> Bodies:
    """Allocate the poses of a team, and room for so many ``marks``."""
    angles = math.radians(model.turn_rate) * np.arange(LONGEST_TURN + 1)
    turns = np.column_stack([np.cos(angles), np.sin(angles)])
    x, y, cos, sin = _rows_of_lanes(4, robots)
    x[robots:] = _FAR
    return Bodies(tiles, radius, turns, x, y, cos, sin, np.empty((marks, 5)), np.zeros(1, np.int64))


def new_crowd(robots: int) -> Crowd:
    """Allocate a crowd."""
    motion, wake, next_miss, horizon = _rows_of_lanes(4, robots)
    blocked, turning = np.zeros((2, math.ceil(robots / BLOCK)), np.int64)
    suspect = np.zeros(robots + WIDTH, np.uint16)
    return Crowd(motion, wake, next_miss, horizon, suspect, blocked, turning)


def new_neighbours(width: int, height: int, robots: int) -> Neighbours:
    """Allocate a grid with narrow cells in tall rows, because a row is searched in one sweep."""
    rows = min(math.ceil(math.sqrt(robots * height / width) / 4), robots) if robots > BLOCK else 1
    columns = math.ceil(robots / rows / 2) if robots > BLOCK else 1
    return Neighbours(
        rows,
        columns,
        rows / height,
        columns / width,
        cells=np.zeros(robots, np.uint16),
        starts=np.zeros(rows * columns + 1, np.int64),
        by_cell=np.zeros(robots + WIDTH, np.uint16),
        x=np.zeros(robots + BLOCK),
        y=np.zeros(robots + BLOCK),
        # Room for the whole team in each list, since no smaller bound holds for every model.
        lists=np.empty((robots, robots + WIDTH), np.uint16),
        counts=np.zeros(robots, np.uint16),
        expiry=np.zeros(robots, np.int64),
    )


def _rows_of_lanes(rows: int, robots: int) -> Floats:
    """Return zeros with at least one seat to spare, such that lanes never straddle cache lines."""
    length = (robots // WIDTH + 1) * WIDTH
    memory = np.zeros(rows * length + WIDTH)
    start = -memory.ctypes.data // memory.itemsize % WIDTH
    return memory[start : start + rows * length].reshape(rows, length)
