"""A PyBullet world of round robots that are driven by their velocities. A step lasts 1."""

import math
from contextlib import nullcontext
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swarmsplit.files.quiet import silenced
from swarmsplit.machine import check_display

with silenced():  # It prints from C.
    import pybullet

__all__ = ["ROBOTS", "WALLS", "Bodies", "pybullet"]

WALLS, ROBOTS = 1, 2
"""Collision groups. Bullet counts a ray as one of the first."""
_ASTRAY = 1e-9  # out of the plane
_MAX_RAYS = pybullet.MAX_RAY_INTERSECTION_BATCH_SIZE - 1  # a full batch loses its last result

B = TypeVar("B", bound="Bodies")


class Bodies:
    """A body is a sphere that slides without friction in the plane of the rays, like a disc."""

    def __init__(self, robots: int, gui: bool) -> None:
        self.poses = np.zeros((robots, 3))
        """A row for each seat: x, y and heading. A removed robot's row stays as it was."""
        self._gui, self._bodies = gui, dict[int, int]()
        self._client: int | None = _open_window() if gui else pybullet.connect(pybullet.DIRECT)
        pybullet.setPhysicsEngineParameter(
            fixedTimeStep=1.0, deterministicOverlappingPairs=1, physicsClientId=self._client
        )

    def step(self, forward: ArrayLike, turn: ArrayLike) -> None:
        """Drive each robot so far ``forward``, and ``turn`` it so many radians to the left."""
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

    def remove(self, seat: int) -> None:
        """Take a robot out of the world. The others keep their seats."""
        if seat in self._bodies:
            pybullet.removeBody(self._bodies.pop(seat), self._client)

    def close(self) -> None:
        """Free the world and close its window. Closing twice is harmless."""
        if self._client is not None and pybullet.isConnected(self._client):
            with silenced() if self._gui else nullcontext():
                pybullet.disconnect(self._client)
        self._client = None

    def __enter__(self: B) -> B:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _cast(self, ends: NDArray[np.float64], solid: int) -> NDArray[np.float64]:
        """Return the share of each ray that is clear, or infinity.

        ``ends`` holds the starts and then the tips, by seat and ray, as x, y and z.
        """
        starts, tips = ends.reshape(2, -1, 3).tolist()
        shares = [
            hit[2] if hit[0] >= 0 else math.inf
            for first in range(0, len(starts), _MAX_RAYS)
            for hit in pybullet.rayTestBatch(
                starts[first : first + _MAX_RAYS],
                tips[first : first + _MAX_RAYS],
                collisionFilterMask=solid,
                physicsClientId=self._client,
            )
        ]
        return np.array(shares).reshape(ends.shape[1:3])

    def _shape(self, kind: int, **size: object) -> int:
        return int(pybullet.createCollisionShape(kind, **size, physicsClientId=self._client))

    def _add_wall(self, shape: int, centre: tuple[float, float, float] = (0, 0, 0)) -> None:
        self._add_body(0, shape, -1, centre, 0, WALLS, WALLS | ROBOTS)

    def _add_robot(self, seat: int, shape: int, look: int, touches: int) -> None:
        x, y, heading = self.poses[seat].tolist()
        self._bodies[seat] = self._add_body(1, shape, look, (x, y, 0), heading, ROBOTS, touches)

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

    def _look(self, radius: float, height: float) -> int:
        """Return what the window shows of a robot, if there is one: a disc with a nose."""
        if not self._gui:
            return -1
        shape: int = pybullet.createVisualShapeArray(
            [pybullet.GEOM_CYLINDER, pybullet.GEOM_BOX],
            radii=[radius, 0],
            lengths=[height, 0],
            halfExtents=[(0, 0, 0), (radius / 2, radius / 6, height / 2)],
            visualFramePositions=[(0, 0, 0), (radius / 2, 0, height / 2)],
            rgbaColors=[(0.9, 0.6, 0, 1), (0, 0.45, 0.7, 1)],
            physicsClientId=self._client,
        )
        return shape


def _open_window() -> int:
    check_display()
    with silenced():
        client: int = pybullet.connect(pybullet.GUI)
    for feature in (pybullet.COV_ENABLE_GUI, pybullet.COV_ENABLE_MOUSE_PICKING):
        pybullet.configureDebugVisualizer(feature, False, physicsClientId=client)
    return client
