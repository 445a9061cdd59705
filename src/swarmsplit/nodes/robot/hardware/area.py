"""A task's rectangle on the map, whose edge a robot treats as a wall."""

import math
from dataclasses import dataclass

from swarmsplit.nodes.robot.body import Pose
from swarmsplit.records.roster import Position
from swarmsplit.swarm.model import RAY_ANGLES

_INWARDS = math.cos(math.pi / 6)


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

    def spot(self, seat: int, seats: int) -> Position:
        """Return the place of one of so many robots, on an even grid."""
        width, height = self.size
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
