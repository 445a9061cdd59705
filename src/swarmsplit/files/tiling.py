"""Find the tiles in a picture of a floor, which is often scaled up to be seen."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.bool_]

_SMALL = 64
"""Up to this many pixels a side, a picture is never taken for an enlargement."""
_USUAL = 36
"""Tiles along the side of the paper's floors."""
_TELLING = 10
"""This many borders on one grid are no coincidence."""


def count_tiles(white: Pixels) -> tuple[int, int]:
    """Return the tiles across and down that ``white`` shows; if it shows no grid, its pixels."""
    height, width = white.shape
    if max(width, height) <= _SMALL:
        return width, height
    # How many changes of colour there are along each line between two columns or rows of pixels.
    changes = np.concatenate(
        [(white[:, 1:] != white[:, :-1]).sum(0), (white[1:] != white[:-1]).sum(1)]
    )
    places = np.concatenate([np.arange(1, width), np.arange(1, height)])[changes > 0]
    block = int(np.gcd.reduce([width, height, *places]))
    if block == 1:
        return _uneven_grid(white, places, changes[changes > 0]) or (width, height)
    if len(places) < _TELLING:
        # A few large shapes fit many grids: take the one most like the usual floor.
        divisors = [side for side in range(1, block + 1) if block % side == 0]
        block = min(divisors, key=lambda side: abs(np.log(max(width, height) / side / _USUAL)))
    return width // block, height // block


def resample(white: Pixels, size: tuple[int, int]) -> Pixels:
    """Return ``size`` tiles, across and down, each in the colour of most of its pixels."""
    picture = Image.fromarray(white).convert("L")
    return np.asarray(picture.resize(size, Image.Resampling.BOX)) >= 128


def _uneven_grid(
    white: Pixels, places: NDArray[np.intp], changes: NDArray[np.intp]
) -> tuple[int, int] | None:
    """Return the coarsest grid that explains a picture enlarged unevenly, blurred or ruled."""
    # By chance, two changes in five would lie near a grid's lines.
    height, width = white.shape
    for across in range(2, min(width // 4, 1024) + 1):
        side = width / across
        down = round(height / side)
        lines = np.round(places / side)
        near = np.abs(places - lines * side) <= side / 5
        if (
            down >= 1
            and abs(down * side - height) <= 1.5
            and changes[near].sum() >= 0.75 * changes.sum()
            and len(set(lines[near])) >= _TELLING
        ):
            redrawn = resample(resample(white, (across, down)), (width, height))
            if (redrawn == white).mean() >= 0.85:
                return across, down
    return None
