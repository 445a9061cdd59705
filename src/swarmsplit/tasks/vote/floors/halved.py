"""White on the left, black on the right."""

import numpy as np

from swarmsplit.tasks.vote.floors.pattern import Tiles


def paint(tiles: Tiles, white: int, seed: int) -> None:
    """Fill column after column from the left; the last may be white only part of the way up."""
    tiles.T.flat[:] = np.arange(tiles.size) < white
