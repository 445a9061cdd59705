"""Read an MCAP file from front to back: records of an opcode, a length and a body (mcap.dev/spec).

No library does this whole job: ``rosbags`` refuses a file that a killed recorder left without its
footer, and ``mcap`` loses all of a last chunk that is cut short.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import IO

import lz4.frame

from swarmsplit.bags.stored import StoredMessage, StoredTopic, zstd
from swarmsplit.files.text import Notify

MAGIC = b"\x89MCAP0\r\n"

_FOOTER, _SCHEMA, _CHANNEL, _MESSAGE, _CHUNK, _DATA_END = 0x02, 0x03, 0x04, 0x05, 0x06, 0x0F
_RECORD = struct.Struct("<BQ")  # opcode, length
_MESSAGE_HEAD = struct.Struct("<HIQQ")  # channel, sequence, time recorded, time published
_CHUNK_HEAD = struct.Struct("<QQQI")  # first time, last time, unpacked size, checksum
_BLOCK = 1 << 24
# lz4 raises RuntimeError.
_DAMAGE = (struct.error, ValueError, KeyError, RuntimeError, zstd.ZstdError)


def read_mcap(file: IO[bytes], notify: Notify) -> Iterator[StoredMessage]:
    """Yield every message that can be read, and tell ``notify`` of what cannot."""
    scan, damaged, ended = _Scan(), 0, False
    file.read(len(MAGIC))
    for opcode, body, whole in _records(file):
        if ended := opcode in (_DATA_END, _FOOTER):
            break
        try:
            if whole or opcode == _CHUNK:
                yield from scan.take(opcode, body, whole)
        except _DAMAGE:
            damaged += whole
    if damaged:
        notify(f"passed over damaged parts ({damaged})")
    if not ended:
        notify("was not closed, or is cut short; using what is there")


class _Scan:
    """Remembers the schemas and channels that later messages refer to."""

    def __init__(self) -> None:
        self._types = {0: ("", "")}
        self._streams: dict[int, StoredTopic] = {}

    def take(self, opcode: int, body: bytes, whole: bool = True) -> Iterator[StoredMessage]:
        if opcode == _MESSAGE:
            channel, _, time, _ = _MESSAGE_HEAD.unpack_from(body)
            yield StoredMessage(self._streams[channel], time, body[_MESSAGE_HEAD.size :])
        elif opcode == _SCHEMA:
            fields = io.BytesIO(body[2:])
            name, encoding = _text(fields), _text(fields)
            definition = _text(fields) if encoding == "ros2msg" else ""
            self._types[struct.unpack_from("<H", body)[0]] = name, definition
        elif opcode == _CHANNEL:
            fields = io.BytesIO(body)
            channel, schema = struct.unpack("<HH", fields.read(4))
            name, _encoding, _metadata_size = _text(fields), _text(fields), fields.read(4)
            metadata = {}
            while fields.tell() < len(body):
                key = _text(fields)
                metadata[key] = _text(fields)
            qos, (type, definition) = metadata.get("offered_qos_profiles", ""), self._types[schema]
            self._streams[channel] = StoredTopic(name, type, qos, definition)
        elif opcode == _CHUNK:
            for inner, content, complete in _records(io.BytesIO(_unpacked(body, whole))):
                if complete:
                    yield from self.take(inner, content)


def _records(file: IO[bytes]) -> Iterator[tuple[int, bytes, bool]]:
    """Yield each record's opcode, its body, and whether that is whole."""
    # No opcode is 0: such bytes are space that a file system had reserved when the power went.
    while len(head := _read(file, _RECORD.size)) == _RECORD.size and head[0]:
        opcode, length = _RECORD.unpack(head)
        body = _read(file, length)
        yield opcode, body, len(body) == length


def _read(file: IO[bytes], length: int) -> bytes:
    """Read up to ``length`` bytes, without trusting a damaged length with memory."""
    blocks = []
    while length and (block := file.read(min(length, _BLOCK))):
        blocks.append(block)
        length -= len(block)
    return b"".join(blocks)


def _unpacked(chunk: bytes, whole: bool) -> bytes:
    fields = io.BytesIO(chunk)
    *_, checksum = _CHUNK_HEAD.unpack(fields.read(_CHUNK_HEAD.size))
    compression, _size, records = _text(fields), fields.read(8), fields.read()
    if compression:
        # Unlike the one-step functions, these return the start of a frame that is cut short.
        unpackers = {"zstd": zstd.ZstdDecompressor, "lz4": lz4.frame.LZ4FrameDecompressor}
        records = unpackers[compression]().decompress(records)
    if whole and checksum and zlib.crc32(records) != checksum:
        raise ValueError("wrong checksum")
    return records


def _text(fields: IO[bytes]) -> str:
    (length,) = struct.unpack("<I", fields.read(4))
    return fields.read(length).decode()
