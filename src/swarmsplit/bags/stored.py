"""Messages as a storage file holds them."""

import sys
from dataclasses import dataclass, field
from typing import NamedTuple

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["StoredMessage", "StoredTopic", "zstd"]


@dataclass(frozen=True)
class StoredTopic:
    """A topic in a file."""

    name: str
    type: str
    qos: str = ""
    """The publishers' quality of service, in rosbag2's YAML."""
    definition: str = field(default="", compare=False)
    """The type's definition, in the syntax of a .msg file, if the file holds it."""


class StoredMessage(NamedTuple):
    stream: StoredTopic
    time: int
    """When it was recorded, in nanoseconds since 1970."""
    data: bytes
