"""Neighbour lists from a grid of cells, in time linear in the size of the team."""

import math

from swarmsplit.sim.batch.state import Bodies, Neighbours


def list_neighbours(lists: Neighbours, bodies: Bodies, distance: float) -> None:
    """List for each robot the others within ``distance``."""
    robots = len(lists.counts)
    height, width = bodies.tiles.shape
    # No more cells than robots, and none narrower than the distance.
    side = max(distance, math.sqrt(width * height / robots))
    columns = min(max(1, int(width / side)), robots)
    rows = min(max(1, int(height / side)), robots // columns)
    _sort_by_cell(lists, bodies, columns, rows)
    for seat in range(robots):
        row, column = lists.cells[seat] // columns, lists.cells[seat] % columns
        left, right = max(column - 1, 0), min(column + 2, columns)
        x, y, count = bodies.x[seat], bodies.y[seat], 0
        for near in range(max(row - 1, 0) * columns, min(row + 2, rows) * columns, columns):
            for index in range(lists.starts[near + left], lists.starts[near + right]):
                other = lists.by_cell[index]
                dx, dy = bodies.x[other] - x, bodies.y[other] - y
                lists.seats[seat, count] = other
                count += (dx * dx + dy * dy < distance * distance) & (other != seat)
        lists.counts[seat] = count


def _sort_by_cell(lists: Neighbours, bodies: Bodies, columns: int, rows: int) -> None:
    """Counting sort: cell c holds ``by_cell[starts[c]:starts[c + 1]]``."""
    height, width = bodies.tiles.shape
    for cell in range(columns * rows + 1):
        lists.starts[cell] = 0
    for seat in range(len(lists.cells)):
        row, column = int(bodies.y[seat] * (rows / height)), int(bodies.x[seat] * (columns / width))
        lists.cells[seat] = row * columns + column
        lists.starts[lists.cells[seat]] += 1
    for cell in range(columns * rows):
        lists.starts[cell + 1] += lists.starts[cell]
    for seat in range(len(lists.cells)):
        lists.starts[lists.cells[seat]] -= 1
        lists.by_cell[lists.starts[lists.cells[seat]]] = seat
