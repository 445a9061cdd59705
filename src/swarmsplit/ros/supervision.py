"""A pipe from a node's process to `swarmsplit run`, by which each knows that the other lives."""

import os

VARIABLE = "SWARMSPLIT_SUPERVISOR"
"""The environment variable that holds the pipe's file descriptor."""
PARENT = "SWARMSPLIT_PARENT"
"""The variable that holds the id of a parent, such as ``ros2 launch``, that has no pipe."""

ALIVE, ADVANCING, FINISHED = b".", b"+", b"!"

_PERIOD = 0.25  # seconds


class SupervisorLink:
    """The node's end. Without a supervisor, it does nothing."""

    def __init__(self) -> None:
        self._pipe = int(os.environ.get(VARIABLE, -1))
        self._parent = int(os.environ.get(PARENT, 0))
        self._due = 0.0
        self._progress = 0

    def beat(self, now: float, progress: int) -> bool:
        """Send a sign of life if one is due, and return whether the supervisor is still there."""
        if now < self._due:
            return True
        sign = ALIVE if progress == self._progress else ADVANCING
        self._due, self._progress = now + _PERIOD, progress
        return self.send(sign)

    def send(self, sign: bytes) -> bool:
        """Send ``sign``, and return whether the supervisor is still there."""
        try:
            if self._pipe >= 0:
                os.write(self._pipe, sign)
        except OSError:
            return False
        return self._parent in (0, os.getppid())
