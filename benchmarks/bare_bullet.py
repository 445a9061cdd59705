"""The yardstick of the speed benchmarks: the least that a PyBullet swarm loop must do.

Each step reads the poses, casts one batch of three rays a robot, sets the velocities (turn if
blocked, else drive) and steps the world. There is no floor, no random walk and no vote.
"""

import math
import time

import numpy as np

from swarmsplit.tasks.bullet import pybullet
from swarmsplit.tasks.vote.model import RAY_ANGLES, RobotModel
from swarmsplit.tasks.vote.placement import place


def robot_steps_per_second(robots: int = 29, seconds: float = 3.0) -> float:
    """Run for ``seconds`` of CPU time, in an arena as crowded as the paper's with 29 robots."""
    model = RobotModel()
    client = pybullet.connect(pybullet.DIRECT)
    try:
        bodies = _build(robots, model, client)
        steps, start = 0, time.process_time()
        while (elapsed := time.process_time() - start) < seconds:
            _step(bodies, model, client)
            steps += 1
        return robots * steps / elapsed
    finally:
        pybullet.disconnect(client)


def _build(robots, model, client):
    side = round(36 * math.sqrt(robots / 29))
    pybullet.setTimeStep(1.0, client)
    for x, y in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        half = (0.5 if x else side / 2, 0.5 if y else side / 2, 1)
        wall = pybullet.createCollisionShape(
            pybullet.GEOM_BOX, halfExtents=half, physicsClientId=client
        )
        centre = (side / 2 + x * (side + 1) / 2, side / 2 + y * (side + 1) / 2, 0)
        pybullet.createMultiBody(
            0, wall, -1, centre, useMaximalCoordinates=True, physicsClientId=client
        )
    ball = pybullet.createCollisionShape(
        pybullet.GEOM_SPHERE, radius=model.body_radius, physicsClientId=client
    )
    poses = np.empty((robots, 3))
    place(poses, side, side, model.body_radius, 1)
    return [
        pybullet.createMultiBody(
            1,
            ball,
            -1,
            (x, y, 0),
            pybullet.getQuaternionFromEuler((0, 0, heading)),
            useMaximalCoordinates=True,
            physicsClientId=client,
        )
        for x, y, heading in poses.tolist()
    ]


def _step(bodies, model, client):
    near, far = model.body_radius, model.body_radius + model.sensor_range
    headings, starts, tips = [], [], []
    for body in bodies:
        (x, y, _), (_, _, qz, qw) = pybullet.getBasePositionAndOrientation(body, client)
        headings.append(2 * math.atan2(qz, qw))
        for angle in RAY_ANGLES:
            dx, dy = math.cos(headings[-1] + angle), math.sin(headings[-1] + angle)
            starts.append((x + near * dx, y + near * dy, 0))
            tips.append((x + far * dx, y + far * dy, 0))
    hits = [hit[0] for hit in pybullet.rayTestBatch(starts, tips, physicsClientId=client)]
    spin = (0, 0, math.radians(model.turn_rate))
    for seat, (body, heading) in enumerate(zip(bodies, headings, strict=True)):
        if max(hits[3 * seat : 3 * seat + 3]) >= 0:
            pybullet.resetBaseVelocity(body, (0, 0, 0), spin, client)
        else:
            velocity = (model.speed * math.cos(heading), model.speed * math.sin(heading), 0)
            pybullet.resetBaseVelocity(body, velocity, (0, 0, 0), client)
    pybullet.stepSimulation(client)


if __name__ == "__main__":
    print(f"{robot_steps_per_second():,.0f} robot-steps a second")
