"""What stays put for a round: floors and walls."""

import math
from collections.abc import Iterator

import numpy as np

from swarmsplit.nodes.viewer.fleet_state import FloorTiles
from swarmsplit.nodes.viewer.layout import SceneLayout, Site
from swarmsplit.nodes.viewer.shapes import BLACK_TILE, IDLE, WALL, WHITE_TILE, Kind, Shape, lines

_FINEST = 100  # Tiles along a side. A larger floor is sampled, to keep messages small.


def draw_floors(layout: SceneLayout) -> Iterator[Shape]:
    for site in layout.sites:
        if site.floor:
            yield from _tiles(site, site.floor, thickness=layout.side / 200)
        (left, bottom), width = site.corner, layout.side / 120
        right, top = left + site.width, bottom + site.height
        corners = [(left, bottom, 0.0), (right, bottom, 0.0), (right, top, 0.0), (left, top, 0.0)]
        ends = [corners[index] for index in (0, 1, 1, 2, 2, 3, 3, 0)]
        yield lines("walls", WALL if site.floor else IDLE, width, ends)


def _tiles(site: Site, floor: FloorTiles, thickness: float) -> Iterator[Shape]:
    """Yield both colours as lists of flat cubes, which RViz shades alike."""
    rows, columns = (_sampled(length) for length in floor.tiles.shape)
    tiles = floor.tiles[np.ix_(rows, columns)]
    size = np.array([site.width / len(columns), site.height / len(rows)])
    for colour, chosen in ((BLACK_TILE, ~tiles), (WHITE_TILE, tiles)):
        centres = (np.argwhere(chosen.T) + 0.5) * size + site.corner
        points = [(x, y, -thickness) for x, y in centres.tolist()]
        yield Shape("floors", Kind.CUBE_LIST, colour, (*size.tolist(), thickness), points=points)


def _sampled(length: int) -> list[int]:
    count = min(length, _FINEST)
    return [math.floor((index + 0.5) * length / count) for index in range(count)]
