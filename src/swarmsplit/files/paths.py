"""Find the file that another file names, and the files that come with swarmsplit."""

import os.path
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from swarmsplit.errors import RunError
from swarmsplit.files.wording import fold

DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")


def find_file(name: str, folders: Iterable[Path], suffixes: Sequence[str] = ()) -> Path | None:
    """Return the first file called ``name``, perhaps with one of ``suffixes``, in ``folders``.

    A name written on Windows is found too: with backslashes, or in another letter case.
    """
    spellings = (name, os.path.expanduser(name.replace("\\", "/")))  # noqa: PTH111 (never raises)
    for folder in folders:
        paths = [folder / (typed + suffix) for typed in spellings for suffix in ("", *suffixes)]
        for path in paths:
            with suppress(OSError, ValueError):
                if path.exists() and not path.is_dir():
                    return path
        wanted = {fold(path.name) for path in paths}
        for path in files_in(paths[-1].parent):
            if fold(path.name) in wanted:
                return path
    return None


def files_in(folder: Path) -> list[Path]:
    """Return the files in ``folder`` by name; none if it cannot be listed."""
    try:
        return sorted(path for path in folder.iterdir() if path.is_file())
    except (OSError, ValueError):
        return []


def shipped(folder: str) -> Path:
    """Return the shipped ``worlds`` or ``config`` folder, in a checkout or an install prefix."""
    for parent in Path(__file__).resolve().parents:
        for root in (parent, parent / "share" / "swarmsplit"):
            if (root / "package.xml").is_file() and (root / folder).is_dir():
                return root / folder
    raise RunError(f"this installation has no share/swarmsplit/{folder}; install swarmsplit again")
