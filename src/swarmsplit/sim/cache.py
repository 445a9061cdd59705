"""Where results are kept between runs, and the names that keep stale ones from being used."""

import hashlib
import json
import os
from pathlib import Path

from swarmsplit.errors import RunError
from swarmsplit.files.durable import write_whole
from swarmsplit.tasks.source import source_digest


def cache_path(kind: str, subject: object) -> Path:
    """Return the user's cache file for ``subject``, whose ``repr`` must say all that matters."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    name = hashlib.sha256(f"{source_digest()} {subject!r}".encode()).hexdigest()[:24]
    return Path(home) / "swarmsplit" / kind / f"{name}.json"


def store(path: Path, document: dict[str, object]) -> bool:
    """Write a cache file, and return whether that worked."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(document))
    except (OSError, RunError):
        return False
    return True
