"""One fleet's messages, picked from among all that a bag holds."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from swarmsplit.bags.storage import find_files, read_file
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.messages.topics import PLAN, Address, Topic, locate


class Message(NamedTuple):
    address: Address
    time: int
    """When it was recorded, in nanoseconds since 1970."""
    data: bytes


@dataclass(frozen=True)
class FleetBag:
    """What one pass over a bag has found out about a fleet."""

    files: tuple[Path, ...]
    namespace: str
    addresses: frozenset[Address]
    """The fleet's topics that have messages."""
    start: int
    end: int
    """The times of the first and last message, of this fleet or not."""
    kept: tuple[Message, ...]
    """The messages that were asked for, in order of time."""

    def messages(self) -> Iterator[Message]:
        """Read all of the fleet's messages again, in the order of the files."""
        for address, time, data in _located(self.files, lambda _: None):
            if address in self.addresses:
                yield Message(address, time, data)


def open_fleet(
    path: Path, namespace: str | None, keep: Collection[Topic], notify: Notify
) -> FleetBag:
    """Find the fleet under ``namespace``, or the only one, and ``keep`` some topics in memory."""
    files = tuple(find_files(path, notify))
    start, end = 2**64, 0
    seen: set[Address] = set()
    kept = defaultdict(list)
    for address, time, data in _located(files, notify):
        start, end = min(start, time), max(end, time)
        if address:
            seen.add(address)
            if address.topic in keep:
                kept[address.namespace].append(Message(address, time, data))
    chosen = _choose(path, sorted(a.namespace for a in seen if a.topic is PLAN), namespace)
    addresses = frozenset(address for address in seen if address.namespace == chosen)
    in_order = tuple(sorted(kept[chosen], key=lambda message: message.time))
    return FleetBag(files, chosen, addresses, start, end, in_order)


def _located(
    files: Collection[Path], notify: Notify
) -> Iterator[tuple[Address | None, int, bytes]]:
    address_of = cache(locate)
    for file in files:
        for stream, time, data in read_file(file, notify):
            yield address_of(stream.name, stream.type), time, data


def _choose(path: Path, fleets: list[str], wanted: str | None) -> str:
    if not fleets:
        raise InputError(
            f"{path}: holds no swarmsplit mission, as it has no message on a topic called plan; "
            "record plan, outcomes and curves at least"
        )
    if wanted is None and len(fleets) == 1:
        return fleets[0]
    if wanted is None:
        raise InputError(f"{path}: holds the fleets {', '.join(fleets)}; pick one with --fleet")
    if (absolute := f"/{wanted.strip('/')}") not in fleets:
        raise InputError(f"{path}: holds no fleet under {absolute}, only {', '.join(fleets)}")
    return absolute
