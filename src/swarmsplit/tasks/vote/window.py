"""What PyBullet's window shows. Nothing here affects the physics."""

import tempfile
from pathlib import Path

import numpy as np

from swarmsplit.tasks.bullet import pybullet
from swarmsplit.tasks.vote.world import Floor

HEIGHT = 1.0
_GROUND = -HEIGHT / 2  # robots and rays are at height 0
_TEXTURE = 2048  # pixels a side


def draw_floor(floor: Floor, client: int | None) -> None:
    """Lay the floor as one textured rectangle, and point the camera at it."""
    from PIL import Image

    width, height = floor.size
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    rectangle = pybullet.createVisualShape(
        pybullet.GEOM_MESH,
        vertices=[(u * width, v * height, _GROUND) for u, v in corners],
        indices=[0, 1, 2, 0, 2, 3],
        uvs=corners,
        normals=[(0, 0, 1)] * 4,
        rgbaColor=(1, 1, 1, 1),
        specularColor=(0, 0, 0),
        physicsClientId=client,
    )
    body = pybullet.createMultiBody(baseVisualShapeIndex=rectangle, physicsClientId=client)
    picture = Image.fromarray(np.where(floor.tiles[::-1], 245, 40).astype(np.uint8))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "floor.png"
        picture.resize((_TEXTURE, _TEXTURE), Image.Resampling.NEAREST).convert("RGB").save(path)
        texture = pybullet.loadTexture(str(path), physicsClientId=client)
    pybullet.changeVisualShape(body, -1, textureUniqueId=texture, physicsClientId=client)
    pybullet.resetDebugVisualizerCamera(
        0.75 * max(width, height), 0, -70, (width / 2, 0.4 * height, 0), physicsClientId=client
    )
