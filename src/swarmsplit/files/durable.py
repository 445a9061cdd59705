"""Writes that survive a crash: a reader sees the old content or the new, never a part."""

import errno
import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from swarmsplit.errors import InputError, RunError

_LOCK_SECONDS = 10.0  # Time enough for the processes of a killed run to go.


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn an operating-system error, such as a full disk, into a message that names ``path``."""
    try:
        yield
    except OSError as error:
        raise RunError(f"{path}: cannot write: {error.strerror or error}") from error


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace ``path`` with ``content`` (text is UTF-8) in one step."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    with writing(path):
        try:
            with draft.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            with suppress(OSError):
                draft.unlink()
        _sync_folder(path.parent)


def drafts_of(path: Path) -> list[Path]:
    """Return what kills in :func:`write_whole` have left beside ``path``."""
    return list(path.parent.glob(f".{glob.escape(path.name)}.*.draft"))


@contextmanager
def whole_folder(path: Path) -> Iterator[Path]:
    """Give a folder to fill, which then becomes ``path`` in one step.

    Raises ``FileExistsError`` if another process has filled ``path`` meanwhile.
    """
    with suppress(FileExistsError):
        path.parent.mkdir(parents=True)
    draft = path.parent / f".{secrets.token_hex(8)}.draft"
    draft.mkdir()
    try:
        yield draft
        draft.rename(path)
    except RunError as error:
        raise RunError(str(error).replace(str(draft), str(path))) from error
    except OSError as error:
        if error.errno == errno.ENOTEMPTY:
            raise FileExistsError(path) from error
        raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    _sync_folder(path.parent)


def append_lines(path: Path, *lines: str) -> None:
    """Add ``lines`` to ``path`` and return once they are on disk. A failure adds nothing."""
    data = "".join(f"{line}\n" for line in lines).encode()
    with writing(path), path.open("ab", buffering=0) as file:
        size = file.tell()
        try:
            while data:
                data = data[file.write(data) :]
            os.fsync(file.fileno())
        except BaseException:
            file.truncate(size)
            raise
        if size == 0:
            _sync_folder(path.parent)


@contextmanager
def sole_writer(folder: Path, if_taken: str) -> Iterator[None]:
    """Lock ``folder`` against other processes. ``if_taken`` is the error if one holds it."""
    with writing(folder):
        descriptor, deadline = os.open(folder, os.O_RDONLY), time.monotonic() + _LOCK_SECONDS
    try:
        while _is_taken(descriptor):
            if time.monotonic() > deadline:
                raise InputError(f"{folder}: {if_taken}")
            time.sleep(0.1)
        yield
    finally:
        os.close(descriptor)


def _is_taken(descriptor: int) -> bool:
    import fcntl  # Planning and fitting also work on Windows, which has no such module.

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Some network file systems cannot lock a folder.
        return isinstance(error, BlockingIOError)
    return False


def _sync_folder(folder: Path) -> None:
    # Not every platform or file system can sync a folder; the file's own content is safe anyway.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
