"""One MCAP file of a bag, as it is written."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from rosbags.interfaces import (
    Connection,
    ConnectionExtRosbag2,
    MessageDefinition,
    MessageDefinitionFormat,
)
from rosbags.rosbag2 import CompressionMode
from rosbags.rosbag2.storage_mcap import McapWriter

from swarmsplit.bags import metadata
from swarmsplit.bags.codec import typestore
from swarmsplit.bags.metadata import Contents
from swarmsplit.bags.stored import StoredMessage, StoredTopic


class McapFileWriter:
    """A file that is being written. ``rosbags``' own ``Writer`` can neither flush nor add one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        # McapWriter names its file after a folder. An open file can move.
        with TemporaryDirectory(prefix=".", dir=path.parent) as scratch:
            self._mcap = McapWriter(Path(scratch), CompressionMode.STORAGE)
            self._mcap.path.replace(path)
        self._connections: dict[StoredTopic, Connection] = {}
        self._counts: Counter[StoredTopic] = Counter()

    def write(self, message: StoredMessage) -> None:
        stream = message.stream
        connection = self._connections.get(stream) or self._connect(stream)
        self._mcap.write(connection, message.time, message.data)
        self._counts[stream] += 1

    @property
    def size(self) -> int:
        """The bytes that have been flushed."""
        return self._mcap.bio.tell()

    def flush(self) -> None:
        """Hand all that was written to the operating system, where it outlives this process."""
        if self._mcap.chunk.msgs:
            self._mcap.close_chunk()
        self._mcap.bio.flush()

    def close(self, name: str | None = None) -> Contents | None:
        """Write the index and return the contents, under ``name``. An empty file is removed."""
        if not self._counts:
            self.abandon()
            self.path.unlink(missing_ok=True)
            return None
        start, end = self._mcap.message_start_time, self._mcap.message_end_time
        contents = Contents(name or self.path.name, start, end, self._counts)
        self._mcap.close(metadata.VERSION, metadata.dump(metadata.describe([contents])))
        with self.path.open("rb") as file:
            os.fsync(file.fileno())
        return replace(contents, size=self.path.stat().st_size)

    def abandon(self) -> None:
        """Let go of the file as it is."""
        with suppress(OSError):
            self._mcap.bio.close()

    def _connect(self, stream: StoredTopic) -> Connection:
        definition, _ = typestore().generate_msgdef(stream.type, ros_version=2)
        connection = Connection(
            id=len(self._connections) + 1,
            topic=stream.name,
            msgtype=stream.type,
            msgdef=MessageDefinition(MessageDefinitionFormat.MSG, definition),
            digest="",
            msgcount=0,
            ext=ConnectionExtRosbag2("cdr", []),
            owner=self,
        )
        if all(known.type != stream.type for known in self._connections):
            self._mcap.add_msgtype(connection)
        self._mcap.add_connection(connection, stream.qos)
        self._connections[stream] = connection
        return connection
