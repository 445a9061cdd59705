"""Laser scans and range sensors, reduced to the distance of the nearest obstacle."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.tasks.vote.model import RAY_ANGLES

if TYPE_CHECKING:
    from sensor_msgs.msg import LaserScan, Range

_ROUNDING = 0.01  # radians


def nearest_ahead(
    scan: LaserScan, mounted: float = 0.0, sector: float = RAY_ANGLES[-1]
) -> float | None:
    """Return the metres to the nearest obstacle: inf if clear, ``None`` if no beam looks there.

    It looks ``sector`` radians either side of ahead; ``mounted`` is the angle from there to the
    scanner's zero. −inf is too close to measure. All else outside the scanner's range is a beam
    without an echo, for which drivers give +inf, NaN, 0, ``range_max`` or a value of their own.
    """
    ranges = np.asarray(scan.ranges, dtype=float)
    with np.errstate(invalid="ignore"):
        angles = mounted + scan.angle_min + scan.angle_increment * np.arange(len(ranges))
        ahead = ranges[np.abs((angles + math.pi) % math.tau - math.pi) <= sector + _ROUNDING]
    if not len(ahead):
        return None
    if np.isneginf(ahead).any():
        return 0.0
    nearest = ahead[(ahead >= scan.range_min) & (ahead > 0)].min(initial=math.inf)
    return _within(float(nearest), scan.range_max)


def distance(reading: Range) -> float | None:
    """Return the metres to an obstacle: inf if clear, ``None`` if the reading is NaN.

    Drivers say "clear" with +inf, ``max_range``, 0 or −1.
    """
    if math.isnan(reading.range):
        return None
    if reading.range <= 0:
        return 0.0 if math.isinf(reading.range) else math.inf
    return _within(reading.range, reading.max_range)


def _within(metres: float, reach: float) -> float:
    return math.inf if metres >= reach * (1 - 1e-6) > 0 else metres
