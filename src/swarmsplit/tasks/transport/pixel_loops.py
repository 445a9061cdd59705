"""Compiled loops over the points of a floor. Distances are in points, and arrays go by y and x."""

import math

from numpy.typing import NDArray

from swarmsplit.tasks.compiler import entry_point, inlined

Array = NDArray


@entry_point
def measure_clearance(blocked: Array, reach: int, clearance: Array, row: Array) -> None:
    """Find each point's squared distance from a blocked one, exactly up to ``reach``."""
    height, width = blocked.shape
    for y in range(height):
        for x in range(width):
            clearance[y, x] = 0 if blocked[y, x] else min(clearance[y - 1, x] + 1, reach)
    for y in range(height - 2, -1, -1):
        for x in range(width):
            clearance[y, x] = min(clearance[y, x], clearance[y + 1, x] + 1)
    for y in range(height):
        for x in range(width):
            row[x] = clearance[y, x] ** 2
        for x in range(width):
            best, step = row[x], 1
            while step * step < best:  # The border is blocked, so this stays within the row.
                best = min(best, step * step + min(row[x - step], row[x + step]))
                step += 1
            clearance[y, x] = best


@entry_point
def pick_apart(points: Array, spacing: float, covered: Array, picked: Array) -> None:
    """Pick each of ``points`` that is not covered, and cover all within ``spacing`` of it."""
    height, width = covered.shape
    reach = int(spacing) + 1
    for index in range(len(points)):
        x, y = points[index, 0], points[index, 1]
        if picked[index] or not covered[y, x]:
            picked[index] = True
            for row in range(max(y - reach, 0), min(y + reach + 1, height)):
                for column in range(max(x - reach, 0), min(x + reach + 1, width)):
                    if (row - y) ** 2 + (column - x) ** 2 < spacing * spacing:
                        covered[row, column] = True


@inlined
def _is_clear(clearance: Array, radius: float, ax: int, ay: int, bx: int, by: int) -> bool:
    height, width = clearance.shape
    dx, dy = bx - ax, by - ay
    squared = dx * dx + dy * dy
    # A wall between two blocked points is that much nearer than they are.
    needed = radius * radius + 0.25
    if min(clearance[ay, ax], clearance[by, bx]) >= radius * radius + squared / 4:
        return True
    reach = math.ceil(radius) + 1
    for y in range(max(min(ay, by) - reach, 0), min(max(ay, by) + reach + 1, height)):
        for x in range(max(min(ax, bx) - reach, 0), min(max(ax, bx) + reach + 1, width)):
            if clearance[y, x] == 0:
                along = min(max(((x - ax) * dx + (y - ay) * dy) / squared, 0.0), 1.0)
                if (ax + along * dx - x) ** 2 + (ay + along * dy - y) ** 2 < needed:
                    return False
    return True


@entry_point
def check_lines(clearance: Array, radius: float, starts: Array, ends: Array, clear: Array) -> None:
    """Find whether a disc can drive from each start straight to its end."""
    for k in range(len(clear)):
        clear[k] = _is_clear(clearance, radius, starts[k, 0], starts[k, 1], ends[k, 0], ends[k, 1])


@entry_point
def flood(owner: Array, steps: Array, queue: Array, count: int, moves: Array) -> None:
    """Spread the owners of the first ``count`` points in ``queue`` over those whose owner is -1.

    The arrays are flat, and ``moves`` lead to a point's neighbours.
    """
    head = 0
    while head < count:
        here = queue[head]
        head += 1
        for move in range(len(moves)):
            there = here + moves[move]
            if owner[there] == -1:
                owner[there], steps[there], queue[count] = owner[here], steps[here] + 1, there
                count += 1
