"""The records that the compiled engine works on. It allocates nothing itself.

Indices are unsigned where they can be, which spares Numba a test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray
NOBODY = -1
ORDER, LOADS, UNLOADS = -1, -2, -3
"""In the log of moves, what a robot does other than drive an edge."""

ROBOT = np.dtype(
    [
        ("at", np.uint32),  # The waypoint at which its moves so far will leave it.
        ("goal", np.uint32),
        ("row", np.uint32),  # The goal's row of distances.
        ("task", np.uint32),
        ("decided", np.int64),  # The latest tick in which its move was settled.
        ("rank", np.float64),  # The lower, the more right of way.
        ("clock", np.float64),  # When it will have made those moves, and loaded.
        ("loading_until", np.float64),
        ("dx", np.float64),
        ("dy", np.float64),
        ("reached", np.float64),  # When it last reached a goal.
        ("ordered", np.float64),  # When its order came.
        ("legs", np.int64),  # Its task's count at that time.
        ("passing", np.int64),  # While it is leaving, the robot that it must get past.
        ("marked", np.int64),  # Its latest row in the tracks.
        ("corridor", np.int64),  # The one that it is about to enter, if any,
        ("side", np.int64),  # from which side,
        ("held", np.bool_),  # and whether it must wait for its turn.
        ("loaded", np.bool_),
        ("queuing", np.bool_),
        ("idle", np.bool_),
        ("evicted", np.bool_),  # It is leaving for the open floor, wherever its goal is.
        ("leaving", np.bool_),  # It has taken the right of way, to get out of a dead end.
    ],
    align=True,
)

TASK = np.dtype(
    [
        ("sources", np.int64),  # Where its places begin in ``Work.places``.
        ("targets", np.int64),
        ("end", np.int64),
        ("hub", np.int64),
        ("next_order", np.int64),
        ("team", np.int64),
        ("legs", np.int64),  # The goals that its robots have reached.
        ("deliveries", np.int64),
        ("begun", np.int64),
        ("waited", np.float64),  # The sums of the seconds from an order until it was begun,
        ("took", np.float64),  # and until it was delivered.
    ]
)

CORRIDOR = np.dtype(
    [
        ("length", np.int64),
        ("inside", np.int64, (2,)),  # Robots, by the side that they drive away from.
        ("coming", np.int64, (2,)),
        ("side", np.int64),  # Whose turn it is.
        ("since", np.int64),  # The tick from which the other side has waited.
        ("first", np.int64),  # The robot that has the best rank of those coming.
        ("doors", np.int64, (2, 2)),  # By side, the waypoints just outside and just inside.
        ("pocket", np.int64, (2,)),  # Where its waypoints begin and end in ``Corridors.pockets``.
        ("room", np.int64),  # The robots that the pocket takes,
        ("free", np.int64),  # and those that it can still take.
        ("is_open", np.bool_),
    ],
    align=True,
)

TRIAL = np.dtype(
    [
        ("speed", np.float64),
        ("pace", np.float64),  # Its inverse.
        ("turn_rate", np.float64),  # Radians a second.
        ("load_time", np.float64),
        ("unload_time", np.float64),
        ("step", np.float64),  # The metres that a robot drives in a tick.
        ("duration", np.float64),  # Time is negative during the warm-up.
        ("frozen_after", np.float64),
        ("stuck_after", np.float64),
        ("now", np.float64),
        ("soon", np.float64),  # The end of this tick.
        ("tick", np.int64),
        ("last_tick", np.int64),  # After this one the engine returns, and can go on; 0 for none.
        ("start", np.float64),  # When tick 0 begins.
        ("moves", np.int64),
        ("latest", np.float64),  # When any robot last reached a goal.
        ("seed", np.int64),
        ("draws", np.int64),
        ("marks", np.int64),
        ("overdue", np.int64),  # The robot that others wait for, if any.
        ("all_wait", np.bool_),
        ("all_waited", np.float64),  # The seconds for which all have waited so.
        ("stalled", np.int64),  # A robot that gets nowhere, if any.
    ],
    align=True,
)


class Work(NamedTuple):
    tasks: Array
    places: Array
    orders: Array
    """The times of all tasks' orders; each task's end with infinity. Empty if work never ends."""
    may: Array
    """By robot and task, whether it may take an order."""


class Fleet(NamedTuple):
    robots: Array
    order: Array
    """The robots by rank."""
    holder: Array
    """By waypoint, the robot that is there or on its way there."""
    not_before: Array
    """By piece, the earliest time at which a robot may set off along it."""
    chain: Array
    """Rows of a robot that is asked to make way, its number of options, and the next to try."""
    options: Array
    scores: Array


class Log(NamedTuple):
    """An array that is empty is not kept."""

    passes: Array
    """By task and edge."""
    waiting: Array
    """Seconds by waypoint."""
    marks: Array
    """Rows of time, robot, x, y and whether it is loaded."""
    moves: Array
    """Rows of a robot, and its edge or else what it does."""
