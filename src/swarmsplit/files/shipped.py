"""Where the worlds and configuration files that come with swarmsplit are."""

from pathlib import Path

from swarmsplit.errors import RunError


def shipped(folder: str) -> Path:
    """Return the shipped ``worlds`` or ``config`` folder, in a checkout or an install prefix."""
    for parent in Path(__file__).resolve().parents:
        for root in (parent, parent / "share" / "swarmsplit"):
            if (root / "package.xml").is_file() and (root / folder).is_dir():
                return root / folder
    raise RunError(f"this installation has no share/swarmsplit/{folder}; install swarmsplit again")
