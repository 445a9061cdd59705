"""Floors and snapshots of arenas, checked: a viewer draws nothing that is impossible."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from swarmsplit.errors import InputError
from swarmsplit.swarm.model import RAY_ANGLES
from swarmsplit.swarm.opinion import Opinion

_LARGEST = 1e9  # metres or seconds


@dataclass(frozen=True, eq=False)
class Ground:
    """One round's floor."""

    round: int
    tiles: NDArray[np.bool_]
    """By y and x; true is white."""
    tile_size: float

    @classmethod
    def of(cls, floor: Any) -> "Ground":
        fits = 0 < len(floor.tiles) == floor.width * floor.height
        if not (fits and 0 < floor.tile_size < _LARGEST):
            raise InputError(f"the floor of {floor.task!r} does not match its size")
        tiles = np.asarray(floor.tiles, dtype=bool).reshape(floor.height, floor.width)
        return cls(floor.round, tiles, floor.tile_size)

    @property
    def size(self) -> tuple[float, float]:
        """Metres along x and y."""
        rows, columns = self.tiles.shape
        return columns * self.tile_size, rows * self.tile_size


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An arena's robots at one step. Lengths are in metres, from the floor's lower left corner."""

    round: int
    step: int
    time: float
    robots: tuple[str, ...]
    poses: NDArray[np.float64]
    """By robot: x, y and heading."""
    opinions: NDArray[np.uint8]
    ranges: NDArray[np.float64]
    """By robot and ray; infinite where clear."""
    body_radius: float
    sensor_range: float
    radio_range: float

    @classmethod
    def of(cls, state: Any) -> "Snapshot":
        count, columns = len(state.robots), (state.x, state.y, state.heading)
        if {*map(len, columns), len(state.opinions), len(state.ranges) / 3} != {count}:
            raise InputError(f"the arrays of arena {state.task!r} differ in length")
        poses, opinions = np.array(columns, dtype=float).T, np.asarray(state.opinions, np.uint8)
        ranges = np.array(state.ranges, dtype=float).reshape(count, len(RAY_ANGLES))
        lengths = state.body_radius, state.sensor_range
        if not (
            (np.abs(poses) < _LARGEST).all()
            and (opinions < len(Opinion)).all()
            and (ranges >= 0).all()
            and all(0 <= value < _LARGEST for value in (state.time, *lengths))
            and not math.isnan(state.radio_range)
        ):
            raise InputError(f"arena {state.task!r} has impossible values")
        about = state.round, state.step, state.time, tuple(state.robots)
        return cls(*about, poses, opinions, ranges, *lengths, state.radio_range)
