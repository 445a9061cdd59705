"""What stays put for a round: floors and walls."""

import math
from collections.abc import Iterator

import numpy as np

from swarmsplit.nodes.viewer.fleet_state import FloorTiles
from swarmsplit.nodes.viewer.layout import SceneLayout, Site
from swarmsplit.nodes.viewer.shapes import (
    BLACK_TILE,
    IDLE,
    WALL,
    WHITE_TILE,
    Shape,
    lines,
    outline,
    rectangles,
)

_FINEST = 100  # Tiles along a side. A larger floor is sampled, to keep messages small.


def draw_floors(layout: SceneLayout) -> Iterator[Shape]:
    for site in layout.sites:
        if site.floor:
            yield from _tiles(site, site.floor, depth=layout.side / 100)
        yield lines(
            "walls", WALL if site.floor else IDLE, layout.side / 120, outline(site.box, 0.0)
        )


def _tiles(site: Site, floor: FloorTiles, depth: float) -> Iterator[Shape]:
    """Yield a black floor, and just above it a rectangle for each run of white tiles in a row."""
    rows, columns = (_sampled(length) for length in floor.tiles.shape)
    edges = np.diff(floor.tiles[np.ix_(rows, columns)].astype(int), prepend=0, append=0)
    (row, first), (_, end) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    size = site.width / len(columns), site.height / len(rows)
    runs = np.column_stack([first, row, end, row + 1]) * np.tile(size, 2) + np.tile(site.corner, 2)
    yield rectangles("floors", BLACK_TILE, [site.box], -2 * depth)
    yield rectangles("floors", WHITE_TILE, runs.tolist(), -depth)


def _sampled(length: int) -> list[int]:
    count = min(length, _FINEST)
    return [math.floor((index + 0.5) * length / count) for index in range(count)]
