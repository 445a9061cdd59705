"""A building's map: where a robot may be, pixel by pixel."""

import hashlib
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

MAX_PIXELS = 4096 * 4096
FREE, WALL, UNKNOWN, KEEPOUT = range(4)

Pixels = NDArray[np.uint8]


@dataclass(frozen=True)
class Map:
    size: tuple[int, int]
    """Pixels across and up."""
    resolution: float
    """Metres a pixel."""
    origin: tuple[float, float]
    """The lower left corner."""
    is_grid: bool
    """Whether robots move from cell to cell, along rows and columns."""
    digest: str
    packed: bytes = field(repr=False, compare=False)
    files: tuple[Path, ...] = field(default=(), repr=False, compare=False)
    """The pictures that it was read from, which no output may replace."""

    @classmethod
    def of(
        cls, pixels: Pixels, resolution: float, origin: tuple[float, float], is_grid: bool = False
    ) -> "Map":
        """``pixels`` go by row and column, with the lowest row first."""
        data, (rows, columns) = pixels.astype(np.uint8).tobytes(), pixels.shape
        digest = hashlib.sha256(data).hexdigest()[:24]
        return cls((columns, rows), resolution, origin, is_grid, digest, zlib.compress(data))

    def pixels(self) -> Pixels:
        return np.frombuffer(zlib.decompress(self.packed), np.uint8).reshape(self.size[::-1])

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top, in metres."""
        (x, y), (width, height) = self.origin, self.size
        return x, x + width * self.resolution, y, y + height * self.resolution

    def without(self, mask: "Map") -> "Map":
        """Return the map with the walls of a keepout ``mask``, which has a frame of its own."""
        inside, cells = [], []
        for axis in (1, 0):
            centres = self.origin[axis] + (np.arange(self.size[axis]) + 0.5) * self.resolution
            index = np.floor((centres - mask.origin[axis]) / mask.resolution)
            inside.append((index >= 0) & (index < mask.size[axis]))
            cells.append(np.clip(index, 0, mask.size[axis] - 1).astype(np.intp))
        barred = (mask.pixels()[np.ix_(*cells)] == WALL) & np.outer(*inside)
        pixels = self.pixels().copy()
        pixels[barred & (pixels == FREE)] = KEEPOUT
        found = Map.of(pixels, self.resolution, self.origin, self.is_grid)
        return replace(found, files=self.files + mask.files)
