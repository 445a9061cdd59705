"""What this machine offers a simulation. Nothing here loads NumPy or PyBullet."""

import os
import sys

from swarmsplit.errors import InputError


def cores() -> int:
    """Return how many processors this process may use, which under SLURM is its allocation."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_display() -> None:
    """Refuse a window where none can open."""
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise InputError("PyBullet's window needs a display, but DISPLAY is not set")
