"""Write a bag folder, or add to one."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

from swarmsplit.errors import InputError, RunError
from swarmsplit.files.durable import write_whole, writing
from swarmsplit.ros.bags import metadata
from swarmsplit.ros.bags.recovery import recover
from swarmsplit.ros.bags.split import Split
from swarmsplit.ros.bags.stored import Stored, Stream
from swarmsplit.ros.catalogue import type_name
from swarmsplit.ros.topics import Topic

_LOCK_SECONDS = 10.0  # Time enough for the recorder of a killed run to go.


def stream_of(topic: Topic, name: str) -> Stream:
    """Return the stream that stores ``topic`` under the absolute ``name``."""
    return Stream(name, type_name(topic), metadata.offered_qos(topic))


class BagWriter:
    """Adds one file to the bag in ``folder``, having mended the files that are there."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with ExitStack() as stack, writing(folder):
            stack.enter_context(_held(folder))
            self._files = recover(folder)
            self._describe()
            names = (folder / f"bag_{number}.mcap" for number in count(len(self._files)))
            self._split: Split | None = Split(next(path for path in names if not path.exists()))
            self._hold = stack.pop_all()
        self._latest = max((file.end for file in self._files), default=0)

    def write(self, stream: Stream, time: int, data: bytes) -> None:
        """Add a message. Its ``time`` is moved on if the clock has been set back."""
        self._latest = max(self._latest + 1, time)
        with self._writing() as split:
            split.write(Stored(stream, self._latest, data))

    def flush(self) -> None:
        """Put all that was written where it outlives this process."""
        with self._writing() as split:
            split.flush()

    def close(self) -> None:
        """Write the index and the metadata. After a failure, this only lets go of the folder."""
        with self._hold:
            if self._split:
                with self._writing() as split:
                    self._files += filter(None, [split.close()])
                self._split = None
                self._describe()

    @contextmanager
    def _writing(self) -> Iterator[Split]:
        split, self._split = self._split, None
        if split is None:
            raise RunError(f"{self._folder}: cannot write: the bag is closed")
        try:
            with writing(split.path):
                yield split
        except RunError:
            # An index after a half-written chunk would hide the damage from the next recovery.
            split.abandon()
            raise
        self._split = split

    def _describe(self) -> None:
        if self._files:
            described = {metadata.ROOT: metadata.describe(self._files)}
            write_whole(self._folder / metadata.FILE, metadata.dump(described))


@contextmanager
def _held(folder: Path) -> Iterator[None]:
    """Make ``folder`` if need be, and be its only writer."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"{folder}: cannot make this folder: {error.strerror}") from None
    descriptor, deadline = os.open(folder, os.O_RDONLY), time.monotonic() + _LOCK_SECONDS
    try:
        while _is_taken(descriptor):
            if time.monotonic() > deadline:
                raise InputError(f"{folder}: another recorder is writing here; name another folder")
            time.sleep(0.1)
        yield
    finally:
        os.close(descriptor)


def _is_taken(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Some network file systems cannot lock a folder.
        return isinstance(error, BlockingIOError)
    return False
