"""Python warnings that point at the line of the program which called swarmsplit."""

import sys
import warnings
from types import FrameType

# The standard library's frames may lie between two of ours, as a context manager's do.
_PASSED_OVER = {"swarmsplit", *sys.stdlib_module_names}


def warn_caller(note: str) -> None:
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] in _PASSED_OVER:
        frame, level = frame.f_back, level + 1
    warnings.warn(note, stacklevel=level)
