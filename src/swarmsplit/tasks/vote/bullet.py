"""A vote's walled floor in PyBullet, in the paper's units and steps."""

import numpy as np
from numpy.typing import NDArray

from swarmsplit.tasks.bullet import ROBOTS, WALLS, Bodies, pybullet
from swarmsplit.tasks.vote.belief import is_faulty
from swarmsplit.tasks.vote.model import RAY_ANGLES, RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.placement import place
from swarmsplit.tasks.vote.window import HEIGHT, draw_floor
from swarmsplit.tasks.vote.world import Floor

_POINT = 1e-3  # the radius that stands for none


class Arena(Bodies):
    """A team's bodies on one floor. With interference they see and block each other."""

    def __init__(
        self,
        floor: Floor,
        robots: int,
        model: RobotModel,
        *,
        interference: bool,
        seed: int,
        gui: bool = False,
    ) -> None:
        poses, radius = np.empty((robots, 3)), model.radius(interference)
        place(poses, *floor.size, radius, int(seed))
        super().__init__(robots, gui)
        self.floor, self.poses = floor, poses
        self._model = model
        self._solid = WALLS | ROBOTS if interference else WALLS
        self._ray_span = np.array([radius, radius + model.sensor_range])[:, None, None]
        self._present = np.ones(robots, dtype=np.bool_)
        self._faulty = [seat for seat in range(robots) if is_faulty(int(seed), seat, model.faulty)]

        self._build_walls()
        look = self._look(model.body_radius, HEIGHT)
        ball = self._shape(pybullet.GEOM_SPHERE, radius=max(radius, _POINT))
        for seat in range(robots):
            self._add_robot(seat, ball, look, self._solid)
        if gui:
            draw_floor(floor, self._client)

    def sense(self) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """Return each seat's three ranges and whether it stands on white.

        Ranges run right, ahead, left, in units from the sensor, and are infinite where clear.
        """
        angles = self.poses[:, 2:] + RAY_ANGLES
        ends = np.zeros((2, *angles.shape, 3))
        ends[..., 0] = self.poses[:, :1] + self._ray_span * np.cos(angles)
        ends[..., 1] = self.poses[:, 1:2] + self._ray_span * np.sin(angles)
        ranges = self._cast(ends, self._solid) * self._model.sensor_range
        x, y = self.poses[:, :2].astype(np.intp).T
        tiles = self.floor.tiles
        on_white = tiles.take(y * tiles.shape[1] + x, mode="clip")
        if self._faulty:  # No robot is told the truth, so it is the arena that misleads these.
            on_white[self._faulty] = self.floor.truth is Opinion.BLACK
        return ranges, on_white

    def neighbours(self) -> NDArray[np.bool_]:
        """Return which present robots are within radio range of which others."""
        x, y = self.poses[:, 0], self.poses[:, 1]
        near = (x - x[:, None]) ** 2 + (y - y[:, None]) ** 2 <= self._model.radio_range**2
        np.fill_diagonal(near, False)
        return near & self._present & self._present[:, None]

    def remove(self, seat: int) -> None:
        super().remove(seat)
        self._present[seat] = False

    def _build_walls(self) -> None:
        a, b = (side / 2 for side in self.floor.size)
        for centre, half_extents in (
            ((-0.5, b, 0), (0.5, b + 1, 1)),
            ((2 * a + 0.5, b, 0), (0.5, b + 1, 1)),
            ((a, -0.5, 0), (a + 1, 0.5, 1)),
            ((a, 2 * b + 0.5, 0), (a + 1, 0.5, 1)),
        ):
            self._add_wall(self._shape(pybullet.GEOM_BOX, halfExtents=half_extents), centre)
