"""A walled PyBullet world with velocity-driven robots, in the paper's units and steps."""

import math
from contextlib import nullcontext

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swarmsplit.tasks.vote.belief import is_faulty
from swarmsplit.tasks.vote.model import RAY_ANGLES, RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.placement import place
from swarmsplit.tasks.vote.quiet import pybullet, silenced
from swarmsplit.tasks.vote.window import draw_floor, open_window, robot_look
from swarmsplit.tasks.vote.world import Floor

_WALLS, _ROBOTS = 1, 2  # collision groups; Bullet counts a ray as one of the first
_POINT = 1e-3  # the radius that stands for none
_ASTRAY = 1e-9  # units out of the plane
_MAX_RAYS = pybullet.MAX_RAY_INTERSECTION_BATCH_SIZE - 1  # a full batch loses its last result


class Arena:
    """A team's bodies on one floor. With interference they see and block each other.

    A body is a sphere that slides without friction in the plane of the rays, so it acts as a disc.
    """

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
        self.floor = floor
        self._model = model
        self._gui = gui
        self._solid = _WALLS | _ROBOTS if interference else _WALLS
        radius = model.radius(interference)
        self._ray_span = np.array([radius, radius + model.sensor_range])[:, None, None]
        self._present = np.ones(robots, dtype=np.bool_)
        self._faulty = [seat for seat in range(robots) if is_faulty(int(seed), seat, model.faulty)]

        self.poses = np.empty((robots, 3))
        """A row for each seat: x, y and heading. A removed robot's row stays as it was."""
        place(self.poses, *floor.size, radius, int(seed))

        self._client: int | None = open_window() if gui else pybullet.connect(pybullet.DIRECT)
        pybullet.setPhysicsEngineParameter(
            fixedTimeStep=1.0, deterministicOverlappingPairs=1, physicsClientId=self._client
        )
        self._build_walls()
        look = robot_look(model.body_radius, self._client) if gui else -1
        self._bodies = dict(enumerate(self._build_robots(max(radius, _POINT), look)))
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
        starts, tips = ends.reshape(2, -1, 3).tolist()
        fractions = [
            hit[2] if hit[0] >= 0 else math.inf
            for first in range(0, len(starts), _MAX_RAYS)
            for hit in pybullet.rayTestBatch(
                starts[first : first + _MAX_RAYS],
                tips[first : first + _MAX_RAYS],
                collisionFilterMask=self._solid,
                physicsClientId=self._client,
            )
        ]
        ranges = np.array(fractions).reshape(angles.shape) * self._model.sensor_range
        x, y = self.poses[:, :2].astype(np.intp).T
        tiles = self.floor.tiles
        on_white = tiles.take(y * tiles.shape[1] + x, mode="clip")
        if self._faulty:  # No robot is told the truth, so it is the arena that misleads these.
            on_white[self._faulty] = self.floor.truth is Opinion.BLACK
        return ranges, on_white

    def step(self, forward: ArrayLike, turn: ArrayLike) -> None:
        """Drive each robot ``forward`` units and ``turn`` radians to the left, for one step."""
        client, headings = self._client, self.poses[:, 2]
        vx, vy = (np.cos(headings) * forward).tolist(), (np.sin(headings) * forward).tolist()
        spin = np.asarray(turn).tolist()
        for seat, body in self._bodies.items():
            pybullet.resetBaseVelocity(body, (vx[seat], vy[seat], 0), (0, 0, spin[seat]), client)
        pybullet.stepSimulation(client)
        poses = self.poses.tolist()
        for seat, body in self._bodies.items():
            (x, y, z), (_, _, qz, qw) = pybullet.getBasePositionAndOrientation(body, client)
            if abs(z) > _ASTRAY:  # spheres that are pressed together ride up on each other
                pybullet.resetBasePositionAndOrientation(body, (x, y, 0), (0, 0, qz, qw), client)
            poses[seat] = [x, y, 2 * math.atan2(qz, qw) % math.tau]
        self.poses = np.array(poses).reshape(-1, 3)

    def neighbours(self) -> NDArray[np.bool_]:
        """Return which present robots are within radio range of which others."""
        x, y = self.poses[:, 0], self.poses[:, 1]
        near = (x - x[:, None]) ** 2 + (y - y[:, None]) ** 2 <= self._model.radio_range**2
        np.fill_diagonal(near, False)
        return near & self._present & self._present[:, None]

    def remove(self, seat: int) -> None:
        """Take a robot out of the arena. The others keep their seats."""
        if seat in self._bodies:
            pybullet.removeBody(self._bodies.pop(seat), self._client)
            self._present[seat] = False

    def close(self) -> None:
        """Free the world and close its window. Closing twice is harmless."""
        if self._client is not None and pybullet.isConnected(self._client):
            with silenced() if self._gui else nullcontext():
                pybullet.disconnect(self._client)
        self._client = None

    def __enter__(self) -> "Arena":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _build_walls(self) -> None:
        a, b = (side / 2 for side in self.floor.size)
        for centre, half_extents in (
            ((-0.5, b, 0), (0.5, b + 1, 1)),
            ((2 * a + 0.5, b, 0), (0.5, b + 1, 1)),
            ((a, -0.5, 0), (a + 1, 0.5, 1)),
            ((a, 2 * b + 0.5, 0), (a + 1, 0.5, 1)),
        ):
            box = pybullet.createCollisionShape(
                pybullet.GEOM_BOX, halfExtents=half_extents, physicsClientId=self._client
            )
            self._add_body(0, box, -1, centre, 0, _WALLS, _WALLS | _ROBOTS)

    def _build_robots(self, radius: float, look: int) -> list[int]:
        ball = pybullet.createCollisionShape(
            pybullet.GEOM_SPHERE, radius=radius, physicsClientId=self._client
        )
        return [
            self._add_body(1, ball, look, (x, y, 0), heading, _ROBOTS, self._solid)
            for x, y, heading in self.poses.tolist()
        ]

    def _add_body(
        self,
        mass: float,
        shape: int,
        look: int,
        position: tuple[float, float, float],
        heading: float,
        group: int,
        touches: int,
    ) -> int:
        client = self._client
        orientation = pybullet.getQuaternionFromEuler((0, 0, heading))
        body: int = pybullet.createMultiBody(
            mass, shape, look, position, orientation, useMaximalCoordinates=True,
            physicsClientId=client,
        )  # fmt: skip
        # Bullet's default damping would shorten each step by almost one per cent.
        pybullet.changeDynamics(
            body, -1, linearDamping=0, angularDamping=0, lateralFriction=0, physicsClientId=client
        )
        pybullet.setCollisionFilterGroupMask(body, -1, group, touches, physicsClientId=client)
        return body
