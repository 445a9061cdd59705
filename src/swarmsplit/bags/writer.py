"""Write a bag folder, or add to one after closing the files that a killed recorder left open."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

from swarmsplit.bags import metadata
from swarmsplit.bags.mcap_file import MAGIC
from swarmsplit.bags.mcap_writer import McapFileWriter
from swarmsplit.bags.metadata import Contents
from swarmsplit.bags.storage import files_in, read_file
from swarmsplit.bags.stored import StoredMessage, StoredTopic
from swarmsplit.errors import InputError, RunError
from swarmsplit.files.durable import sole_writer, write_whole, writing
from swarmsplit.messages.topics import Topic, locate, type_name


def stream_of(topic: Topic, name: str) -> StoredTopic:
    """Return the stream that stores ``topic`` under the absolute ``name``."""
    return StoredTopic(name, type_name(topic), metadata.offered_qos(topic))


class BagWriter:
    """Adds one file to the bag in ``folder``, having mended the files that are there."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with ExitStack() as stack, writing(folder):
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except (FileExistsError, NotADirectoryError, PermissionError) as error:
                raise InputError(f"{folder}: cannot make this folder: {error.strerror}") from None
            if_taken = "another recorder is writing here; name another folder"
            stack.enter_context(sole_writer(folder, if_taken))
            self._files = recover(folder)
            self._describe()
            names = (folder / f"bag_{number}.mcap" for number in count(len(self._files)))
            self._open: McapFileWriter | None = McapFileWriter(
                next(path for path in names if not path.exists())
            )
            self._hold = stack.pop_all()
        self._latest = max((file.end for file in self._files), default=0)

    def write(self, stream: StoredTopic, time: int, data: bytes) -> None:
        """Add a message. Its ``time`` is moved on if the clock has been set back."""
        self._latest = max(self._latest + 1, time)
        with self._writing() as file:
            file.write(StoredMessage(stream, self._latest, data))

    def flush(self) -> None:
        """Put all that was written where it outlives this process."""
        with self._writing() as file:
            file.flush()

    def close(self) -> None:
        """Write the index and the metadata. After a failure, this only lets go of the folder."""
        with self._hold:
            if self._open:
                with self._writing() as file:
                    self._files += filter(None, [file.close()])
                self._open = None
                self._describe()

    @contextmanager
    def _writing(self) -> Iterator[McapFileWriter]:
        file, self._open = self._open, None
        if file is None:
            raise RunError(f"{self._folder}: cannot write: the bag is closed")
        try:
            with writing(file.path):
                yield file
        except RunError:
            # An index after a half-written chunk would hide the damage from the next recovery.
            file.abandon()
            raise
        self._open = file

    def _describe(self) -> None:
        if self._files:
            described = {metadata.ROOT: metadata.describe(self._files)}
            write_whole(self._folder / metadata.FILE, metadata.dump(described))


def recover(folder: Path) -> list[Contents]:
    """Close what was left open in ``folder``, and return the contents of its files."""
    metadata.listed_files(folder)
    # All are looked at before any is changed.
    surveys = [(path, _survey(path)) for path in files_in(folder)]
    files = [found if found and _is_closed(path) else _mend(path) for path, found in surveys]
    return [file for file in files if file]


def _survey(path: Path) -> Contents | None:
    counts: Counter[StoredTopic] = Counter()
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
    draft = McapFileWriter(path.with_name(f".{path.name}.draft"))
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
