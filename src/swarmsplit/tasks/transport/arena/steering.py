"""How a robot follows its right of way. It needs no memory, and no simulator."""

import math
from collections.abc import Sequence

_ALIGNED, _THERE = 1e-5, 1e-7  # radians and metres


def steer(
    pose: Sequence[float], ranges: Sequence[float], way: Sequence[float], far: float, sharp: float
) -> tuple[float, float]:
    """Return the metres to drive and the radians to turn in one step: ``far``, ``sharp`` at most.

    ``way`` holds the x and y to head for, and the metres that are the robot's. It turns on the
    spot, and stands while its rays see anything within those metres.
    """
    (x, y, heading), (to_x, to_y, metres) = pose, way
    if math.hypot(to_x - x, to_y - y) < _THERE:
        return 0.0, 0.0
    bearing = math.remainder(math.atan2(to_y - y, to_x - x) - heading, math.tau)
    is_clear = abs(bearing) < _ALIGNED and min(ranges) >= metres
    return min(metres, far) * is_clear, min(max(bearing, -sharp), sharp)
