"""The three proximity rays, in closed form and without trigonometry or branches.

The rays are alike but for their direction, so only the one that points most nearly at an obstacle
can be the first to reach it.
"""

import math

from swarmsplit.swarm.model import RAY_ANGLES

_COS, _SIN = math.cos(RAY_ANGLES[-1]), math.sin(RAY_ANGLES[-1])


def along_rays(ahead: float, aside: float) -> float:
    """Return the length of a vector, given in the robot's frame, along the ray nearest to it."""
    return max(ahead, _COS * ahead + _SIN * abs(aside))


def room(position: float, side: float, along: float, across: float, reach: float) -> float:
    """Return the gap from the rays' tips to the nearer wall across one axis, negative if past it.

    ``along`` and ``across`` are the heading's components, ``reach`` is from centre to tip.
    """
    return min(
        side - position - reach * along_rays(along, across),
        position - reach * along_rays(-along, across),
    )


def sees_wall(
    x: float, y: float, cos: float, sin: float, width: float, height: float, reach: float
) -> bool:
    """Return whether a ray reaches a wall."""
    return min(room(x, width, cos, sin, reach), room(y, height, sin, cos, reach)) < 0


def sees_robot(dx: float, dy: float, cos: float, sin: float, radius: float, reach: float) -> bool:
    """Return whether a ray from the rim reaches a disc at this offset. None sees its own body."""
    along = along_rays(dx * cos + dy * sin, dy * cos - dx * sin)
    nearest = min(max(along, radius), reach)
    return dx * dx + dy * dy + nearest * (nearest - 2 * along) < radius * radius


def turned(cos: float, sin: float, by_cos: float, by_sin: float) -> tuple[float, float]:
    """Return a heading turned by an angle."""
    return cos * by_cos - sin * by_sin, sin * by_cos + cos * by_sin
