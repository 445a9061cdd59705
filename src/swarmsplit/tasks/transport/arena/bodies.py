"""A site's walls and robots in PyBullet, in metres."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from swarmsplit.tasks.bullet import ROBOTS, WALLS, Bodies, pybullet
from swarmsplit.tasks.transport.map import UNKNOWN, WALL, Map
from swarmsplit.tasks.transport.site import Site

_ACROSS = np.array([-0.7, 0.0, 0.7])  # Where the three parallel rays lie, in radii.
_REACH = 3  # radii
_AT_ONCE = 20_000  # Walls in one mesh; PyBullet takes 131,072 corners.
_OF_A_CELL = 0.499  # A robot that fills its cell would scrape along every wall.


class SiteBodies(Bodies):
    """Walls and unknown space are solid. A keepout zone is only a rule."""

    def __init__(self, site: Site, gui: bool = False) -> None:
        super().__init__(0, gui)
        radius = site.vehicle.radius
        self._radius = radius = min(radius, _OF_A_CELL) if site.map.is_grid else radius
        walls = np.concatenate(list(_outline(site.map)))
        if gui:  # The window draws only one side of a wall.
            walls = np.concatenate([walls, walls[:, ::-1]])
        for first in range(0, len(walls), _AT_ONCE):
            part = walls[first : first + _AT_ONCE]
            corners = np.dstack([part[:, [0, 1, 1, 0]], np.tile([-1, -1, 1, 1], (len(part), 1))])
            order = 4 * np.arange(len(part))[:, None] + [0, 1, 2, 0, 2, 3]
            vertices = (corners.reshape(-1, 3) * [1, 1, radius]).tolist()
            self._add_wall(
                self._shape(pybullet.GEOM_MESH, vertices=vertices, indices=order.ravel().tolist())
            )
        self._ball = self._shape(pybullet.GEOM_SPHERE, radius=radius)
        self._robot_look = self._look(radius, radius)
        if gui:
            left, right, bottom, top = site.map.extent
            centre, far = (
                ((left + right) / 2, (bottom + top) / 2, 0),
                max(right - left, top - bottom),
            )
            pybullet.resetDebugVisualizerCamera(0.6 * far, 0, -70, centre, self._client)

    def put(self, seat: int, x: float, y: float) -> None:
        """Set a robot down, facing along x. Its seat may be the next new one."""
        self.remove(seat)
        if seat == len(self.poses):
            self.poses = np.vstack([self.poses, np.zeros(3)])
        self.poses[seat] = x, y, 0.0
        self._add_robot(seat, self._ball, self._robot_look, WALLS | ROBOTS)
        # Bullet would brake for contacts that it foresees, and it takes a curved rim to be flat.
        pybullet.changeDynamics(
            self._bodies[seat], -1, contactProcessingThreshold=0, physicsClientId=self._client
        )

    def sense(self) -> NDArray[np.float64]:
        """Return, by seat, the metres that are clear before its rim's right, middle and left."""
        x, y, heading = self.poses.T[..., None]
        cos, sin, radius = np.cos(heading), np.sin(heading), self._radius
        rim = np.sqrt(1 - _ACROSS**2) + 1e-5
        ahead = radius * np.array([rim, rim + _REACH])[:, None]
        ends = np.zeros((2, len(x), len(_ACROSS), 3))
        ends[..., 0] = x + ahead * cos - radius * _ACROSS * sin
        ends[..., 1] = y + ahead * sin + radius * _ACROSS * cos
        return self._cast(ends, WALLS | ROBOTS) * (_REACH * radius)

    def touch(self) -> bool:
        """Whether any robot touched a wall or another when the last step began."""
        return any(
            point[8] <= 0 for point in pybullet.getContactPoints(physicsClientId=self._client)
        )


def _outline(map: Map) -> Iterator[NDArray[np.float64]]:
    """Yield the straight walls along x, and those along y, each as its two ends."""
    solid = np.pad(np.isin(map.pixels(), (WALL, UNKNOWN)), 1, constant_values=True)
    for pixels, axes in ((solid, [0, 1]), (solid.T, [1, 0])):
        changes = np.diff((pixels[1:] != pixels[:-1]).view(np.int8), axis=1)
        ends = [np.argwhere(changes == sign)[:, ::-1][:, axes] for sign in (1, -1)]
        yield np.stack(ends, axis=1) * map.resolution + map.origin
