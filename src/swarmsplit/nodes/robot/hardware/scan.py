"""A laser scan of any shape, reduced to the one thing that the robot's rules ask of it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.swarm.model import RAY_ANGLES

if TYPE_CHECKING:
    from sensor_msgs.msg import LaserScan

_SECTOR = RAY_ANGLES[-1] + 0.01  # Radians either side of ahead: the outer rays, and some rounding.


def nearest_ahead(scan: LaserScan, mounted: float = 0.0) -> float | None:
    """Return the metres to the nearest obstacle ahead: inf if clear, ``None`` if the scan is blind.

    ``mounted`` is the angle from the robot's front to the scanner's zero. As in REP 117, +inf is
    clear, −inf is too close to measure, and NaN says nothing. So does a reading below
    ``range_min``, such as the 0 that some scanners give for no echo.
    """
    ranges = np.asarray(scan.ranges, dtype=float)
    with np.errstate(invalid="ignore"):
        angles = mounted + scan.angle_min + scan.angle_increment * np.arange(len(ranges))
        ahead = ranges[np.abs((angles + math.pi) % math.tau - math.pi) <= _SECTOR]
    if np.isneginf(ahead).any():
        return 0.0
    valid = ahead[(ahead >= scan.range_min) & (ahead > 0)]
    if not len(valid):
        return None
    nearest = float(valid.min())
    return math.inf if nearest > scan.range_max > 0 else nearest
