"""A pipe from a node's process to `swarmsplit run`, by which each knows that the other lives."""

import os

VARIABLE = "SWARMSPLIT_PULSE"
"""The environment variable that holds the pipe's file descriptor."""

_PERIOD = 0.25  # seconds


class Pulse:
    """The node's end. A process that nobody supervises has no pipe, and is always content."""

    def __init__(self) -> None:
        self._pipe = int(os.environ.get(VARIABLE, -1))
        self._due = 0.0

    def beat(self, now: float) -> bool:
        """Send a sign of life if one is due, and return whether the supervisor is still there."""
        if self._pipe >= 0 and now >= self._due:
            self._due = now + _PERIOD
            try:
                os.write(self._pipe, b".")
            except OSError:
                return False
        return True
