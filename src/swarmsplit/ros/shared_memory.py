"""Clears the one leftover of a killed process that Fast DDS cannot recover from."""

import os
import re
import time
from contextlib import suppress
from pathlib import Path

_PORT = re.compile(r"fast(dds|rtps)_port\d+")
_STALE = 2.0  # Seconds. A live process sizes its file right after it has made it.


def clear_empty_ports(folder: Path = Path("/dev/shm")) -> None:
    """Remove this user's port files that were made but never sized.

    Every process that opens such a file, in any domain, waits for ever for it to grow.
    """
    for path in folder.glob("fast*_port*"):
        with suppress(OSError):
            if _PORT.fullmatch(path.name) and _stays_empty(path):
                path.unlink()


def _stays_empty(path: Path) -> bool:
    first = path.stat()
    deadline = time.monotonic() + min(_STALE, first.st_mtime + _STALE - time.time())
    while (now := path.stat()).st_size == 0 and now.st_uid == os.getuid():
        if time.monotonic() >= deadline:
            return now.st_ino == first.st_ino
        time.sleep(0.02)
    return False
