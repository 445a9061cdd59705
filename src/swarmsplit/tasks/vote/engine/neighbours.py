"""Finding the robots nearest to one robot's rays, at a cost that does not grow with the team.

A robot searches only its own list of neighbours. It makes that list from a grid of cells, wide
enough to stay complete for a number of steps.
"""

import math

from swarmsplit.tasks.vote.engine.lanes import (
    WIDTH,
    gather,
    head,
    load,
    lowest_bit,
    spread,
    store,
    swapped,
    tagged,
)
from swarmsplit.tasks.vote.engine.rays import miss_squared
from swarmsplit.tasks.vote.engine.state import BLOCK, Bodies, Neighbours, unsigned


def sort_into_cells(near: Neighbours, bodies: Bodies) -> None:
    """Counting sort: cell c holds the seats ``by_cell[starts[c]:starts[c + 1]]``."""
    for cell in range(len(near.starts)):
        near.starts[cell] = 0
    for seat in range(len(near.cells)):
        row, column = _cell(near, bodies.x[seat], bodies.y[seat])
        near.cells[seat] = row * near.columns + column
        near.starts[near.cells[seat]] += 1
    for cell in range(1, len(near.starts)):
        near.starts[cell] += near.starts[cell - 1]
    for seat in range(len(near.cells)):
        near.starts[near.cells[seat]] -= 1
        near.by_cell[near.starts[near.cells[seat]]] = seat


def note_positions(near: Neighbours, bodies: Bodies) -> None:
    """Copy the positions in the order of the cells, so that a row of cells is read in one sweep."""
    for entry in range(0, len(near.cells), WIDTH):
        store(near.x, entry, gather(bodies.x, near.by_cell, entry))
        store(near.y, entry, gather(bodies.y, near.by_cell, entry))


def list_neighbours(
    near: Neighbours, bodies: Bodies, seat: int, distance: float, drift: float
) -> None:
    """List the robots noted within ``distance``. None is over ``drift`` outside its cell."""
    x, y, span = bodies.x[seat], bodies.y[seat], distance + drift
    count = 0
    if len(near.cells) <= BLOCK:
        count = _append(near, seat, count, 0, len(near.cells), (x, y, distance))
    else:
        bottom, left = _cell(near, x - span, y - span)
        top, right = _cell(near, x + span, y + span)
        for row in range(bottom, top + 1):
            start = near.starts[unsigned(row * near.columns + left)]
            end = near.starts[unsigned(row * near.columns + right + 1)]
            while start < end:
                count = _append(near, seat, count, start, min(end - start, BLOCK), (x, y, distance))
                start += BLOCK
    near.counts[seat] = count
    for lane in range(WIDTH):
        near.lists[seat, unsigned(count + lane)] = len(near.counts)  # the seat of nobody


def nearest_to_rays(
    near: Neighbours, bodies: Bodies, seat: int, reach: float
) -> tuple[int, float, float]:
    """Return the neighbour nearest to the rays, its squared distance, and that of the next."""
    x, y, cos, sin = bodies.x[seat], bodies.y[seat], bodies.cos[seat], bodies.sin[seat]
    listed = near.lists[seat]
    best = second = spread(math.inf)
    for entry in range(0, max(near.counts[seat], 1), WIDTH):
        dx, dy = gather(bodies.x, listed, entry) - x, gather(bodies.y, listed, entry) - y
        miss = tagged(miss_squared(dx, dy, cos, sin, bodies.radius, reach), entry)
        best, second = min(best, miss), min(second, max(best, miss))
    best, second = _least_two(best, second, swapped(best, 4), swapped(second, 4))
    best, second = _least_two(best, second, swapped(best, 2), swapped(second, 2))
    best, second = _least_two(best, second, swapped(best, 1), swapped(second, 1))
    miss, entry = head(best)
    return listed[entry], miss, head(second)[0]


def _append(
    near: Neighbours, seat: int, count: int, start: int, size: int, circle: tuple[float, ...]
) -> int:
    """Add to a list those of one block of entries that lie in a circle; return its length."""
    x, y, radius = circle
    close = 0
    for lane in range(0, BLOCK, WIDTH):
        dx, dy = load(near.x, start + lane) - x, load(near.y, start + lane) - y
        close |= (dx * dx + dy * dy < radius * radius) << lane
    close &= (1 << size) - 1
    while close:
        other = near.by_cell[unsigned(start + lowest_bit(close))]
        near.lists[seat, unsigned(count)] = other
        count += other != seat
        close &= close - 1
    return count


def _least_two(a: float, above_a: float, b: float, above_b: float) -> tuple[float, float]:
    return min(a, b), min(max(a, b), min(above_a, above_b))


def _cell(near: Neighbours, x: float, y: float) -> tuple[int, int]:
    row = min(max(y * near.rows_a_unit, 0.0), near.rows - 1.0)
    column = min(max(x * near.columns_a_unit, 0.0), near.columns - 1.0)
    return int(row), int(column)
