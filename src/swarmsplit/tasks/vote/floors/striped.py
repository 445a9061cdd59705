"""Upright bars of alternating colour, four to five tiles wide at an even fill."""

import math

import numpy as np

from swarmsplit.tasks.vote.floors.pattern import Tiles

_PERIOD = 9  # tiles across one white bar and one black


def paint(tiles: Tiles, white: int, seed: int) -> None:
    """Share the columns of each colour evenly among its bars, starting with a white one.

    At 36 tiles and a fill of 0.52 the widths are 5, 4, 5, 4, 5, 4, 4, 5. Individual accuracy is
    sensitive to this order, because robots seldom visit the bars along the walls.
    """
    height, width = tiles.shape
    pairs = max(1, round(width / _PERIOD))
    columns = math.ceil(white / height)
    widths = np.column_stack([_shares(columns, pairs), _shares(width - columns, pairs)[::-1]])
    is_white = np.repeat([True, False] * pairs, widths.ravel())
    tiles[:] = is_white
    if surplus := columns * height - white:
        tiles[-surplus:, np.flatnonzero(is_white)[-1]] = False


def _shares(total: int, parts: int) -> list[int]:
    return [total // parts + (part < total % parts) for part in range(parts)]
