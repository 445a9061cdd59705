"""Make whole the files that an earlier recorder has left, so that a new one can add to them."""

from collections import Counter
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.ros.bags import metadata
from swarmsplit.ros.bags.mcap_file import MAGIC
from swarmsplit.ros.bags.metadata import Contents
from swarmsplit.ros.bags.split import Split
from swarmsplit.ros.bags.storage import files_in, read_file
from swarmsplit.ros.bags.stored import Stream
from swarmsplit.ros.catalogue import locate


def recover(folder: Path) -> list[Contents]:
    """Close what was left open in ``folder``, and return the contents of its files."""
    metadata.listed_files(folder)
    # All are looked at before any is changed.
    surveys = [(path, _survey(path)) for path in files_in(folder)]
    files = [found if found and _is_closed(path) else _mend(path) for path, found in surveys]
    return [file for file in files if file]


def _survey(path: Path) -> Contents | None:
    counts: Counter[Stream] = Counter()
    start, end = 2**63, 0
    for stream, time, _ in read_file(path, lambda _: None):
        counts[stream] += 1
        start, end = min(start, time), max(end, time)
    if not _is_ours(path) or not all(locate(stream.name, stream.type) for stream in counts):
        raise InputError(
            f"{path}: was not recorded by swarmsplit, and is left alone; name another folder"
        )
    return Contents(path.name, start, end, counts) if counts else None


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(64)
    # The header names the library that wrote it; a crash may have left less than that.
    return path.suffix == ".mcap" and (b"rosbags-" in start or len(start.strip(b"\0")) < 40)


def _is_closed(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-len(MAGIC), 2)
        return file.read() == MAGIC


def _mend(path: Path) -> Contents | None:
    """Replace ``path`` with a closed file of the same messages."""
    draft = Split(path.with_name(f".{path.name}.draft"))
    try:
        for message in read_file(path, lambda _: None):
            draft.write(message)
        if contents := draft.close(path.name):
            draft.path.replace(path)
        else:
            path.unlink()
        return contents
    finally:
        draft.abandon()
        draft.path.unlink(missing_ok=True)
