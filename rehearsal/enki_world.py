"""Thymios in Enki, which is Debian's package python3-enki2. Enki's lengths are in centimetres."""

import importlib.machinery
import importlib.util
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

_SPEC = importlib.machinery.PathFinder.find_spec("pyenki", ["/usr/lib/python3/dist-packages"])
if _SPEC is None or _SPEC.loader is None:
    sys.exit(
        "error: this needs Enki for this Python's version; on Debian: apt install python3-enki2"
    )
enki = importlib.util.module_from_spec(_SPEC)
_SPEC.loader.exec_module(enki)

AXLE = 0.0915  # metres, as the driver takes it
WHITE_FROM = 200  # The driver's ground.threshold. Enki reads about 85 on black and 950 on white.


class Pen:
    """A walled floor. ``white`` has a cell for each square centimetre, bottom row first."""

    def __init__(self, white: np.ndarray, poses: list[tuple[float, float, float]]) -> None:
        """``poses`` are in metres from the lower left corner, and radians."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "floor.ppm")
            Image.fromarray(white[::-1].astype(np.uint8) * 255).convert("RGB").save(path)
            self.world = enki.WorldWithTexturedGround(*white.shape[::-1], str(path))
        self._steps = 0
        self.thymios = [enki.Thymio2() for _ in poses]
        for thymio, (x, y, heading) in zip(self.thymios, poses, strict=True):
            thymio.pos, thymio.angle = (100 * x, 100 * y), heading
            self.world.addObject(thymio)

    def step(self, seconds: float) -> None:
        # In Debian's Enki 1.6.99, a proximity sensor never forgets an echo, so that a robot turns
        # from its first wall for ever. A robot that has had one is replaced by its fresh twin.
        # That is slow, so it is done at every fifth step: an echo lasts up to half a second more.
        self._steps += 1
        for number, old in enumerate(self.thymios if self._steps % 5 == 0 else ()):
            if max(old.proximitySensorValues) > 100:
                self.thymios[number] = twin = enki.Thymio2()
                for name in ("pos", "angle", "leftSpeed", "rightSpeed"):
                    setattr(twin, name, getattr(old, name))
                twin.controlStep(seconds)
                self.world.removeObject(old)
                self.world.addObject(twin)
        self.world.step(seconds, 2)


def drive(thymio: object, linear: float, angular: float) -> None:
    """Set the wheels as the driver does: it scales both down to the faster one's limit."""
    left, right = linear - angular * AXLE / 2, linear + angular * AXLE / 2
    scale = 100 * min(1, 0.166 / max(abs(left), abs(right), 1e-9))
    thymio.leftSpeed, thymio.rightSpeed = left * scale, right * scale


def proximity(value: float) -> float:
    """Return the driver's range for a raw reading: −1 where it sees nothing."""
    if int(value) <= 0:
        return -1.0
    metres = 0.0003 + (max(4505 / int(value) - 1, 0) * (0.0073 - 0.0003**2)) ** 0.5
    return min(max(metres, 0.0215), 0.14)
