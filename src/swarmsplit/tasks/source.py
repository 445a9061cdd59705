"""A name for the code of all kinds of task, so that no cache outlives a change to it."""

import hashlib
from functools import cache
from pathlib import Path


@cache
def source_digest() -> str:
    """Return a digest of all the code that a simulation's result depends on."""
    folder = Path(__file__).parent
    paths = *sorted(folder.rglob("*.py")), folder.parent / "sim/sweep.py"
    return hashlib.sha256(b"".join(map(Path.read_bytes, paths))).hexdigest()[:16]
