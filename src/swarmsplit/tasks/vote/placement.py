"""Where the robots of a trial start, and how many an arena holds."""

import math

import numpy as np
from numpy.typing import NDArray

from swarmsplit.errors import InputError
from swarmsplit.tasks.random_numbers import PLACEMENT, branch, uniform
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.world import World

MAX_TEAM = 10_000

Poses = NDArray[np.float64]
"""A row for each robot: x, y, and the heading in radians from the x axis."""

_TRIES = 200


def capacity(world: World, model: RobotModel) -> int:
    """Return how many robots with bodies can be placed, side by side in rows."""
    width, height = world.size
    return min(MAX_TEAM, _abreast(width, model.body_radius) * _abreast(height, model.body_radius))


def check_room(world: World, robots: int, model: RobotModel, interference: bool) -> None:
    """Refuse a team that cannot be placed."""
    if interference and robots > (most := capacity(world, model)):
        raise InputError(
            f"a team of {robots:,} does not fit: with interference, an arena of {world.size[0]} × "
            f"{world.size[1]} holds at most {most:,} robots of radius {model.body_radius:g}; "
            "use fewer robots, a larger world or a smaller body_radius"
        )
    if not 1 <= robots <= MAX_TEAM:
        raise InputError(f"a simulated team has 1 to {MAX_TEAM:,} robots, not {robots:,}")


def place(poses: Poses, width: int, height: int, radius: float, seed: int) -> None:
    """Fill in uniform random poses, clear of the walls and of each other."""
    stream = branch(seed, PLACEMENT)
    if not _scatter(poses, width, height, radius, branch(stream, 0)):
        _line_up(poses, width, height, radius, branch(stream, 1))
    for seat in range(len(poses)):
        poses[seat, 2] = 2 * math.pi * uniform(branch(stream, 2), seat)


def _scatter(poses: Poses, width: int, height: int, radius: float, seed: int) -> bool:
    """Drop the robots one by one on free spots. This jams once they cover half of the floor."""
    for seat in range(len(poses)):
        stream = branch(seed, seat)
        for attempt in range(_TRIES):
            poses[seat, 0] = radius + (width - 2 * radius) * uniform(stream, 2 * attempt)
            poses[seat, 1] = radius + (height - 2 * radius) * uniform(stream, 2 * attempt + 1)
            if radius == 0 or _is_free(poses, seat, radius):
                break
        else:
            return False
    return True


def _is_free(poses: Poses, seat: int, radius: float) -> bool:
    for other in range(seat):
        dx, dy = poses[other, 0] - poses[seat, 0], poses[other, 1] - poses[seat, 1]
        if dx * dx + dy * dy < 4 * radius * radius:
            return False
    return True


def _line_up(poses: Poses, width: int, height: int, radius: float, seed: int) -> None:
    """Put the robots in randomly chosen cells of the finest grid whose cells hold one each."""
    columns, rows = _abreast(width, radius), _abreast(height, radius)
    cells, seat = columns * rows, 0
    for cell in range(cells):
        if int(uniform(seed, cell) * (cells - cell)) < len(poses) - seat:
            poses[seat, 0] = (cell % columns + 0.5) * width / columns
            poses[seat, 1] = (cell // columns + 0.5) * height / rows
            seat += 1


def _abreast(side: int, radius: float) -> int:
    return int(side / (2 * radius))
