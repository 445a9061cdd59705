"""A task's rectangle on the map, whose edge a robot treats as a wall."""

import math
from dataclasses import dataclass

from swarmsplit.nodes.robot.body import Pose
from swarmsplit.records.roster import Position
from swarmsplit.tasks.vote.model import RAY_ANGLES

_INWARDS = math.cos(math.pi / 6)
_STEPS = 0.7548776662, 0.5698402910  # Those of the R2 sequence, whose points keep far apart.
_INNER = 0.8  # The share of each side that goals lie in. Nav2 may stop a little short of one.


@dataclass(frozen=True)
class Area:
    centre: Position
    size: tuple[float, float]

    def holds(self, x: float, y: float) -> bool:
        return self._nearest(x, y, 0.0) == (x, y)

    def blocks(self, pose: Pose, reach: float) -> bool:
        """Whether a proximity ray of this length would meet the edge.

        A robot that heads for the inner part is never blocked, so one that is outside comes back.
        """
        (x, y, heading), reach = pose, min(reach, min(self.size) / 4)
        to_x, to_y = self._nearest(x, y, reach)
        towards = (to_x - x) * math.cos(heading) + (to_y - y) * math.sin(heading)
        if towards >= _INWARDS * math.hypot(to_x - x, to_y - y):
            return False
        rays = (heading + angle for angle in RAY_ANGLES)
        return not all(self.holds(x + reach * math.cos(a), y + reach * math.sin(a)) for a in rays)

    def spot(self, seat: int, seats: int, failures: int = 0) -> Position:
        """Return the place of one of so many robots, on an even grid.

        After ``failures`` to get there, return other places, which spread over the whole area.
        """
        width, height = self.size
        if failures:
            across, up = ((0.5 + (seat * 101 + failures) * step) % 1 - 0.5 for step in _STEPS)
            return self.centre[0] + _INNER * width * across, self.centre[1] + _INNER * height * up
        columns = min(seats, math.ceil(math.sqrt(seats * width / height)))
        rows, (row, column) = math.ceil(seats / columns), divmod(seat, columns)
        return (
            self.centre[0] + width * ((column + 0.5) / columns - 0.5),
            self.centre[1] + height * ((row + 0.5) / rows - 0.5),
        )

    def _nearest(self, x: float, y: float, margin: float) -> Position:
        """Return the nearest point that lies at least ``margin`` inside."""
        (cx, cy), (dx, dy) = self.centre, (side / 2 - margin for side in self.size)
        return min(max(x, cx - dx), cx + dx), min(max(y, cy - dy), cy + dy)
