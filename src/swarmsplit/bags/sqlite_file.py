"""Read rosbag2's sqlite3 storage, as far as it goes and without changing it."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from swarmsplit.bags.stored import StoredMessage, StoredTopic
from swarmsplit.files.text import Notify

MAGIC = b"SQLite format 3\0"


def read_sqlite(path: Path, notify: Notify) -> Iterator[StoredMessage]:
    """Yield every message that can be read, and tell ``notify`` of what cannot."""
    with ExitStack() as stack:
        address = f"{path.resolve().as_uri()}?immutable=1"
        logs = [log for end in ("-wal", "-journal") if (log := Path(f"{path}{end}")).exists()]
        # SQLite would fill up a torn page with zeros, and we would take those for messages.
        whole, torn = _in_pages(path)
        if logs or torn:
            # A killed recorder's last messages are in its log, which SQLite applies by writing.
            scratch = Path(stack.enter_context(TemporaryDirectory()))
            for file in (path, *logs):
                shutil.copyfile(file, scratch / file.name)
            os.truncate(scratch / path.name, whole)
            address = (scratch / path.name).as_uri()
        try:
            yield from _messages(stack.enter_context(closing(sqlite3.connect(address, uri=True))))
        except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
            notify(f"is damaged or cut short ({error}); using what comes before")


def _in_pages(path: Path) -> tuple[int, int]:
    """Return how many bytes of the file are whole pages, and how many are left over."""
    with path.open("rb") as file:
        stated = int.from_bytes(file.read(18)[16:], "big")
    size = path.stat().st_size
    torn = size % (stated if stated > 1 else 65536)
    return size - torn, torn


def _messages(database: sqlite3.Connection) -> Iterator[StoredMessage]:
    # Without this, SQLite refuses all of a file that is shorter than its header says.
    database.execute("PRAGMA writable_schema = ON")
    topics = database.execute("SELECT id, name, type FROM topics")
    defined = {}
    with suppress(sqlite3.DatabaseError):  # Before ROS 2 Iron, bags held no definitions.
        query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
        defined = dict(database.execute(f"{query} WHERE encoding = 'ros2msg'"))
    streams = {
        number: StoredTopic(str(name), str(type), definition=str(defined.get(type, "")))
        for number, name, type in topics
    }
    rows = database.execute("SELECT topic_id, timestamp, data FROM messages ORDER BY id")
    for topic, time, data in rows:
        if topic in streams and isinstance(time, int) and isinstance(data, bytes):
            yield StoredMessage(streams[topic], time, data)
