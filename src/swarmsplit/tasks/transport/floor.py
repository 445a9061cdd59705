"""Where the centre of a robot can be, and which of those places are connected."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from swarmsplit.tasks.transport.map import FREE, Map
from swarmsplit.tasks.transport.site import Point, Station

MARGIN = 1e-4
"""Metres that are added to a robot's radius, so that no rounding lets it touch anything."""

Points = NDArray[np.int64]
"""Rows of x and y, as indices of a floor's arrays."""


@dataclass(frozen=True, eq=False)
class Floor:
    """Its points are a grid map's cells, or else lie half a pixel apart.

    That is where the middle of a door is, whether it is an odd or an even number of pixels wide.
    """

    map: Map
    origin: Point
    step: float
    """Metres between two points."""
    radius: float
    """The robot's, in points."""
    clearance: NDArray[np.int32]
    """Each point's squared distance from a wall, in points."""
    regions: NDArray[np.int32]
    """Points that a robot can drive between have the same number. Where it does not fit, 0."""

    def metres(self, points: ArrayLike) -> NDArray[np.float64]:
        return np.asarray(points) * self.step + self.origin

    def region(self, points: Points) -> NDArray[np.int32]:
        return self.regions[points[..., 1], points[..., 0]]

    @cached_property
    def areas(self) -> NDArray[np.float64]:
        """The square metres of each region."""
        counts = sum(np.bincount(row, minlength=self._count) for row in self._bands)
        return np.where(np.arange(self._count) > 0, counts * self.step**2, 0.0)

    def snap(self, place: Point) -> Points | None:
        """Return the point that stands for a place, if a robot fits there."""
        (x, y), reach = place, self.step * (0.5 if self.map.is_grid else 1)
        # A place on the line between two cells belongs to the upper or the right one.
        x, y = (x + 1e-6, y + 1e-6) if self.map.is_grid else place
        near = self.within((x - reach, y - reach, x + reach, y + reach))
        return near[np.hypot(*(self.metres(near) - place).T).argmin()] if len(near) else None

    def within(self, area: tuple[float, ...]) -> Points:
        """Return the points in x0, y0, x1, y1 at which a robot fits."""
        corners = (np.reshape(area, (2, 2)) - self.origin) / self.step
        low = np.maximum(np.ceil(corners[0] - 1e-9), 0).astype(np.int64)
        high = np.maximum(np.floor(corners[1] + 1e-9) + 1, 0).astype(np.int64)
        return np.argwhere(self.regions[low[1] : high[1], low[0] : high[0]].T) + low

    def shares(self, station: Station) -> NDArray[np.int64]:
        """Return how many of a station's points lie in each region."""
        snapped = [point for point in map(self.snap, station.places) if point is not None]
        points = self.within(station.area) if station.area else np.array(snapped, np.int64)
        return np.bincount(self.region(points.reshape(-1, 2)), minlength=self._count)

    def nearest(self, place: Point, region: int) -> Point:
        """Return the nearest place in a region, with as few digits as will do."""
        inside = self.regions == region
        rim = self.metres(np.argwhere((inside & ~ndimage.binary_erosion(inside)).T))
        x, y = rim[np.hypot(*(rim - place).T).argmin()].tolist()
        for digits in range(1 if self.map.is_grid else 2, 6):
            rounded = round(x, digits) + 0.0, round(y, digits) + 0.0
            if (point := self.snap(rounded)) is not None and self.region(point) == region:
                break
        return rounded

    @cached_property
    def _count(self) -> int:
        return int(self.regions.max()) + 1

    @property
    def _bands(self) -> list[NDArray[np.int32]]:  # Counting all at once would copy them.
        return np.array_split(self.regions.ravel(), 1 + self.regions.size // 2**22)


@lru_cache(maxsize=2)
def floor_of(map: Map, radius: float) -> Floor:
    free = map.pixels() == FREE
    # Most of a map that SLAM made is unknown. One blocked pixel around the rest is enough.
    rows, columns = (np.flatnonzero(free.any(axis=axis)) for axis in (1, 0))
    left, bottom = (int(each[0]) if len(each) else 0 for each in (columns, rows))
    free = free[bottom : rows.max(initial=0) + 1, left : columns.max(initial=0) + 1]
    corner = np.array([left, bottom]) * map.resolution + map.origin
    if map.is_grid:
        free = np.pad(free, 1)
        x, y = (corner - 0.5).tolist()
        return Floor(map, (x, y), 1.0, radius, free.astype(np.int32), ndimage.label(free)[0])

    from swarmsplit.tasks.transport.pixel_loops import measure_clearance

    step, (height, width) = map.resolution / 2, free.shape
    blocked = np.ones((2 * height + 1, 2 * width + 1), np.bool_)
    blocked[1:-1, 1:-1] = False
    for up, across in np.ndindex(3, 3):
        blocked[up : up + 2 * height : 2, across : across + 2 * width : 2] |= ~free
    size, clearance = (radius + MARGIN) / step, np.zeros(blocked.shape, np.int32)
    reach = min(math.ceil(3 * size) + 2, 30_000)
    measure_clearance(blocked, reach, clearance, np.zeros(blocked.shape[1], np.int32))
    # With this much room at both ends, the diagonal between two neighbours is clear as well.
    regions = ndimage.label(clearance >= size**2 + 0.5, np.ones((3, 3)))[0]
    return Floor(map, (float(corner[0]), float(corner[1])), step, size, clearance, regions)
