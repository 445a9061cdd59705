"""Messages as a storage file holds them."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["Notify", "Stored", "Stream", "zstd"]

Notify = Callable[[str], None]


@dataclass(frozen=True)
class Stream:
    """A topic in a file."""

    name: str
    type: str
    qos: str = ""
    """The publishers' quality of service, in rosbag2's YAML."""


class Stored(NamedTuple):
    stream: Stream
    time: int
    """When it was recorded, in nanoseconds since 1970."""
    data: bytes
