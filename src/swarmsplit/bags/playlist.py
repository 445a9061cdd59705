"""What a replay publishes, and when."""

import heapq
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import Any

from swarmsplit.bags.codec import deserialize, serialize
from swarmsplit.bags.fleet import FleetBag, Message
from swarmsplit.errors import InputError
from swarmsplit.messages import topics
from swarmsplit.messages.topics import HISTORY, Address

Decoded = tuple[Message, Any]
"""A stored message, and the Plan, Outcome or Curves in it."""

LONGEST_SILENCE = 5.0
"""Seconds. A run that was resumed the next day has a pause that nobody wants to sit through."""

_SHARED: tuple[topics.Topic, ...] = (
    topics.FLOORS,
    topics.ARENAS,
    topics.RESULTS,
    topics.VOTES,
    topics.PERFORMANCE,
    topics.WORKLOAD,
)
_DELETE_ALL = 3  # Marker.DELETEALL
_SHARED_DEPTH = 1000  # There, one publisher stands in for many.


class Playlist:
    """A fleet's messages from ``start`` seconds on. ``bag`` has kept the topics of ``HISTORY``."""

    def __init__(self, bag: FleetBag, start: float) -> None:
        self.seconds = (bag.end - bag.start) / 1e9
        if not 0 <= start <= self.seconds:
            raise InputError(f"--start is {start:g}; this bag lasts from 0 to {self.seconds:.1f} s")
        self._bag, self._start = bag, bag.start + round(start * 1e9)
        self._history = list(_as_replayed(_in_order(list(_decoded(bag.kept)))))
        # A recorded heartbeat would announce a robot that is not there.
        self.addresses = {a for a in bag.addresses if a.topic is not topics.HEARTBEATS}

    def depth(self, address: Address) -> int:
        """Return how many messages a publisher must keep for none that matters to be lost."""
        if address.topic in HISTORY:
            return max(1, sum(message.address == address for message in self._history))
        return _SHARED_DEPTH if address.topic in _SHARED else address.topic.kept

    def __iter__(self) -> Iterator[tuple[float, Message]]:
        """Yield each message with its time, in seconds of playing at the recorded pace."""
        rest = _wiping(
            message
            for message in self._bag.messages()
            if message.address in self.addresses and message.address.topic not in HISTORY
        )
        earlier: dict[Hashable, Message] = {}
        played, latest = 0.0, self._start
        for message in heapq.merge(self._history, rest, key=lambda message: message.time):
            if message.time < self._start and latest == self._start:
                subject = _subject(message)
                earlier.pop(subject, None)
                earlier[subject] = message
                continue
            yield from ((0.0, latched) for latched in earlier.values())
            earlier.clear()
            played += min(max(message.time - latest, 0) / 1e9, LONGEST_SILENCE)
            latest = max(latest, message.time)
            yield played, message
        yield from ((0.0, latched) for latched in earlier.values())


def _subject(message: Message) -> Hashable:
    """Return what ``message`` is about. Of those before the start, the last on each is sent."""
    topic = message.address.topic
    if topic in HISTORY:
        return message
    if topic in _SHARED:
        with suppress(InputError):
            content = deserialize(topic, message.data)
            return topic, content.robot if topic is topics.VOTES else content.task
    return topic


def _wiping(messages: Iterable[Message]) -> Iterator[Message]:
    """Begin each picture of an older release by deleting all, as the markers node now does."""
    is_old = dict.fromkeys((topics.MARKERS, topics.FLOOR_MARKERS), True)
    for message in messages:
        topic, data = message.address.topic, message.data
        if is_old.get(topic):
            with suppress(InputError):
                picture = deserialize(topic, data)
                if picture.markers and picture.markers[0].action == _DELETE_ALL:
                    is_old[topic] = False  # Decoding is slow, and the rest will be like this one.
                elif picture.markers:
                    plain = {"ns": "", "id": 0, "points": [], "colors": [], "text": ""}
                    wipe = replace(picture.markers[0], action=_DELETE_ALL, **plain)
                    data = serialize(replace(picture, markers=[wipe, *picture.markers]))
        yield message._replace(data=data)


def _decoded(history: Iterable[Message]) -> Iterator[Decoded]:
    for message in history:
        with suppress(InputError):
            yield message, deserialize(message.address.topic, message.data)


def _in_order(history: list[Decoded]) -> list[Decoded]:
    """Move what was added after a crash to before the next round, where a monitor needs it."""
    opened: dict[int, int] = {}
    for message, content in history:
        if message.address.topic is topics.PLAN and content.teams:
            opened.setdefault(content.round, message.time)
    rounds = sorted(opened, reverse=True)
    deadlines = dict(
        zip(rounds[1:], accumulate(map(opened.__getitem__, rounds), min), strict=False)
    )

    moved, seen = [], set()
    for message, content in history:
        about = message.address, content.round, getattr(content, "task", None)
        time = message.time if about in seen else deadlines.get(content.round, message.time)
        moved.append((message._replace(time=min(time, message.time)), content))
        seen.add(about)
    return sorted(moved, key=lambda pair: (pair[0].time, pair[1].round))


def _as_replayed(history: list[Decoded]) -> Iterator[Message]:
    """Number the plans anew, and leave out an end after which the mission was resumed."""
    last = max((i for i, (m, _) in enumerate(history) if m.address.topic is topics.PLAN), default=0)
    for index, (message, content) in enumerate(history):
        if message.address.topic is not topics.PLAN:
            yield message
        elif index == last or not content.finished:
            # Real robots follow only a plan that holds their token, which is never 0.
            teams = [replace(team, tokens=team.tokens * 0) for team in content.teams]
            blank = replace(content, revision=index + 1, teams=teams, heard=content.heard[:0])
            yield message._replace(data=serialize(blank))
