"""The paper's checkerboard: single tiles placed at random."""

from swarmsplit.tasks.random_numbers import uniform
from swarmsplit.tasks.vote.floors.pattern import Tiles


def paint(tiles: Tiles, white: int, seed: int) -> None:
    """Scatter the white tiles so that every arrangement is equally likely (selection sampling)."""
    height, width = tiles.shape
    left = height * width
    for y in range(height):
        for x in range(width):
            chosen = int(uniform(seed, left) * left) < white
            tiles[y, x] = chosen
            white -= chosen
            left -= 1
