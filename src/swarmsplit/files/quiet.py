"""Keep what libraries print from C out of the process's output."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_ONE_AT_A_TIME = threading.RLock()  # A second thread would save, and later restore, the silence.


@contextmanager
def silenced(*descriptors: int) -> Iterator[None]:
    """Discard all that is written meanwhile to these streams; by default, to output and error."""
    with _ONE_AT_A_TIME:
        sys.stdout.flush()
        sys.stderr.flush()
        saved = {descriptor: os.dup(descriptor) for descriptor in descriptors or (1, 2)}
        try:
            with Path(os.devnull).open("wb") as nowhere:
                for descriptor in saved:
                    os.dup2(nowhere.fileno(), descriptor)
            yield
        finally:
            if os.name == "posix":
                ctypes.CDLL(None).fflush(None)  # C would write its buffer later, to the real output
            for descriptor, copy in saved.items():
                os.dup2(copy, descriptor)
                os.close(copy)
