"""The three proximity rays, in closed form: no trigonometry and no branches, so also on lanes.

The rays are alike but for their direction, so only the one that points most nearly at an obstacle
can be the first to reach it. ``reach`` is the distance from a robot's centre to a ray's tip.
"""

import math

_SLANT = math.sqrt(0.5)  # the cosine, and the sine, of the outer rays' 45°


def along_rays(ahead: float, aside: float) -> float:
    """Return the length of a vector, given in the robot's frame, along the ray nearest to it."""
    return max(ahead, _SLANT * (ahead + abs(aside)))


def sees_wall(
    x: float, y: float, cos: float, sin: float, width: float, height: float, reach: float
) -> bool:
    """Return whether a ray's tip lies outside the arena."""
    dx, dy = reach * cos, reach * sin
    slant_x, slant_y = _SLANT * dx, _SLANT * dy
    left, right = x + min(dx, slant_x - abs(slant_y)), x + max(dx, slant_x + abs(slant_y))
    bottom, top = y + min(dy, slant_y - abs(slant_x)), y + max(dy, slant_y + abs(slant_x))
    return (min(left, bottom) < 0.0) | (width < right) | (height < top)


def miss_squared(
    dx: float, dy: float, cos: float, sin: float, radius: float, reach: float
) -> float:
    """Return the squared distance from the point at this offset to the nearest ray.

    Rays start at the rim. Another robot is seen if they miss its centre by less than its radius.
    """
    along = along_rays(dx * cos + dy * sin, dy * cos - dx * sin)
    nearest = min(max(along, radius), reach)
    return dx * dx + dy * dy + nearest * (nearest - (along + along))


def turned(cos: float, sin: float, by_cos: float, by_sin: float) -> tuple[float, float]:
    """Return a heading turned by an angle."""
    return cos * by_cos - sin * by_sin, sin * by_cos + cos * by_sin
