"""Note where robots start and stop, and when they change their minds, if tracks are wanted."""

import math

from swarmsplit.tasks.vote.engine.state import Bodies
from swarmsplit.tasks.vote.walk import AHEAD


def mark(bodies: Bodies, step: int, seat: int, x: float, y: float, opinion: float) -> None:
    """Count a mark, and keep it if there is room."""
    row, marks = bodies.marked[0], bodies.marks
    bodies.marked[0] += 1
    if row < len(marks):
        marks[row, 0], marks[row, 1], marks[row, 4] = step, seat, opinion
        marks[row, 2], marks[row, 3] = x, y


def mark_motion(
    bodies: Bodies, step: int, seat: int, x: float, y: float, before: int, after: int
) -> None:
    if len(bodies.marks) and (before == AHEAD) != (after == AHEAD):
        mark(bodies, step, seat, x, y, math.nan)


def mark_opinion(bodies: Bodies, step: int, seat: int, before: int, after: int) -> None:
    if len(bodies.marks) and before != after:
        mark(bodies, step, seat, math.nan, math.nan, float(after))
