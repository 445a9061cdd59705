"""Four rectangles, with the same colour in opposite corners."""

import math

import numpy as np

from swarmsplit.tasks.vote.floors.pattern import Tiles


def paint(tiles: Tiles, white: int, seed: int) -> None:
    """Cut both sides at the share c for which the majority covers c² + (1 − c)² of the floor."""
    height, width = tiles.shape
    majority = max(white, tiles.size - white)
    cut = (1 + math.sqrt(2 * majority / tiles.size - 1)) / 2
    cut_x, cut_y = math.ceil(cut * width), math.ceil(cut * height)
    y, x = np.indices(tiles.shape)
    tiles[:] = (x < cut_x) == (y < cut_y)
    # Rounding the cuts up leaves a few tiles too many: take them from along the level cut.
    nearest_first = np.argsort(np.abs(y - cut_y + 0.75), axis=None, kind="stable")
    covered = nearest_first[tiles.flat[nearest_first]]
    tiles.flat[covered[: len(covered) - majority]] = False
    if white < majority:
        tiles[:] = ~tiles
