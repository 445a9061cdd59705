"""How soon a robot may set off along one straight piece after another has set off along another.

Both drive at one speed. The earlier robot has come b metres, and the later one a. The lag is the
largest b − a at which they would touch: with at least that lead, they never do.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from swarmsplit.tasks.compiler import entry_point, inlined

Array = NDArray
_AT_ONCE = 20_000


class Lags(NamedTuple):
    """Those of the piece k are at ``first[k]`` to ``first[k + 1]``, the longest first."""

    first: Array
    later: Array
    metres: Array


def lags_of(pieces: Array, width: float) -> Lags:
    """``pieces`` has rows of x and y, the direction's x and y, and the length."""
    middles = pieces[:, :2] + pieces[:, 2:4] * pieces[:, 4:] / 2
    # A few long pieces must not widen the search around all the others.
    usual = np.quantile(pieces[:, 4], 0.99) if len(pieces) else 0.0
    groups = np.flatnonzero(pieces[:, 4] <= usual), np.flatnonzero(pieces[:, 4] > usual)
    parts = [
        (part, KDTree(middles[part]), pieces[part, 4].max() / 2)
        for group in groups
        for part in np.split(group, range(_AT_ONCE, len(group), _AT_ONCE))
        if len(part)
    ]
    found = [(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.float32))]
    for some, tree, half in parts:
        for others, other_tree, other_half in parts:
            near = tree.sparse_distance_matrix(
                other_tree, half + other_half + width, output_type="ndarray"
            )
            earlier, later, metres = some[near["i"]], others[near["j"]], np.empty(len(near))
            _measure(pieces, earlier, later, width, metres)
            kept = metres > -math.inf
            found.append(
                (
                    earlier[kept].astype(np.int32),
                    later[kept].astype(np.int32),
                    metres[kept].astype(np.float32),
                )
            )
    earlier, later, metres = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((-metres, earlier))
    first = np.searchsorted(earlier[order], np.arange(len(pieces) + 1))
    return Lags(first.astype(np.uint32), later[order].astype(np.uint32), metres[order])


@inlined
def _stretch(
    x: float, y: float, dx: float, dy: float, length: float, width: float
) -> tuple[float, float]:
    """Return from where to where a piece that starts at 0 is within ``width`` of the point x, y."""
    along = x * dx + y * dy
    spare = width * width - (x * dy - y * dx) ** 2
    if spare <= 0:
        return math.inf, -math.inf
    first, last = max(along - math.sqrt(spare), 0.0), min(along + math.sqrt(spare), length)
    return (first, last) if first <= last else (math.inf, -math.inf)


@entry_point
def _measure(pieces: Array, earlier: Array, later: Array, width: float, metres: Array) -> None:
    for k in range(len(metres)):
        one, two = earlier[k], later[k]
        x, y = pieces[two, 0] - pieces[one, 0], pieces[two, 1] - pieces[one, 1]
        qx, qy, b_end = pieces[one, 2], pieces[one, 3], pieces[one, 4]
        px, py, a_end = pieces[two, 2], pieces[two, 3], pieces[two, 4]
        # The pairs (a, b) that touch are an ellipse, cut to a rectangle. First, its four sides.
        lag = -math.inf
        for a in (0.0, a_end):
            lag = max(lag, _stretch(x + a * px, y + a * py, qx, qy, b_end, width)[1] - a)
        for b in (0.0, b_end):
            lag = max(lag, b - _stretch(b * qx - x, b * qy - y, px, py, a_end, width)[0])
        # On the ellipse, b − a is largest where the robots pass at right angles to their offset.
        cross = px * qy - py * qx
        if abs(cross) > 1e-9:
            scale = width / math.sqrt((px - qx) ** 2 + (py - qy) ** 2)
            for side in (-scale, scale):
                ex, ey = side * (qy - py) - x, side * (px - qx) - y
                a, b = (ex * qy - ey * qx) / cross, (ex * py - ey * px) / cross
                if 0 <= a <= a_end and 0 <= b <= b_end:
                    lag = max(lag, b - a)
        metres[k] = lag
