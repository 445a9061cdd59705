"""Gather what a run folder or a bag knows of a run."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from swarmsplit.errors import InputError
from swarmsplit.mission.records import History
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.report.page.footage import Footage, sort_footage
from swarmsplit.report.page.words import count

Notify = Callable[[str], None]

_LEFT_OUT = "The arenas and the course of each vote are left out"


@dataclass(frozen=True)
class Run:
    """All that a report is made from."""

    name: str
    history: History
    footage: tuple[Footage, ...]
    notes: tuple[str, ...]
    """What is missing or damaged."""


class _Notes:
    """Collects what the page must own up to. Damage is told to the caller too."""

    def __init__(self, source: Path, notify: Notify) -> None:
        self._source, self._notify = source, notify
        self.texts: list[str] = []

    def add(self, text: str) -> None:
        self.texts.append(text)

    def warn(self, text: str) -> None:
        self._notify(text)
        # The page is sent on, so it names no folder above the run's.
        above = self._source.parent
        self.add(text.replace(f"{above}/", "") if above.name else text)


def read_run(source: Path, fleet: str | None, notify: Notify) -> Run:
    """Read a run folder, whose own records count, or else a bag."""
    notes = _Notes(source, notify)
    read = _read_folder if RunFolder.holds_run(source) else _read_bag
    history, footage = read(source, fleet, notes)
    if footage == () and history.plans:
        notes.add(f"{_LEFT_OUT}: the bag has no poses or votes. The batch engine records none.")
    elif footage and not any(team.has_poses for team in footage):
        notes.add("The arenas are left out: the bag has no poses, and its votes have no positions.")
    return Run(source.resolve().name, history, footage or (), tuple(notes.texts))


def _read_bag(path: Path, fleet: str | None, notes: _Notes) -> tuple[History, tuple[Footage, ...]]:
    if not path.exists():
        raise InputError(f"{path}: does not exist; name a run folder or a bag")
    from swarmsplit.ros.bags import read_bag

    bag = read_bag(path, notes.warn, namespace=fleet)
    if not (bag.bulletin and bag.bulletin.finished):
        notes.add("The bag ends before the mission does.")
    if bag.history.plans and (first := bag.history.plans[0].round) > 1:
        notes.add(f"The bag starts in round {first:,}.")
    return bag.history, sort_footage(bag.history, bag.floors, bag.arenas, bag.votes)


def _read_folder(
    path: Path, fleet: str | None, notes: _Notes
) -> tuple[History, tuple[Footage, ...] | None]:
    """The footage is ``None`` if there is no bag that can be read."""
    folder = RunFolder.open(path)
    history = folder.history()
    try:
        if (closed := len(history.refits)) < (rounds := folder.mission().rounds):
            notes.add(
                f"The run is unfinished: it has closed {closed:,} of {count(rounds, 'round')}."
            )
    except InputError as error:
        notes.warn(f"Whether the run is finished is not known: {error}")
    if not folder.bag.exists():
        notes.add(f"{_LEFT_OUT}: this run has no bag.")
        return history, None
    try:
        return history, sort_footage(history, *_scenes(folder.bag, fleet, notes.warn))
    except ModuleNotFoundError as error:
        missing = str(error.name).partition(".")[0]
        notes.warn(f"{_LEFT_OUT}: reading the bag needs {missing}, from swarmsplit's bags extra.")
    except InputError as error:
        if fleet is not None:
            raise
        notes.warn(f"{_LEFT_OUT}: {error}")
    return history, None


def _scenes(bag: Path, fleet: str | None, warn: Notify) -> list[list[Any]]:
    """Return floors, snapshots and votes alone: decoding a long history again would be slow."""
    from swarmsplit.ros.bags.codec import deserialize
    from swarmsplit.ros.bags.fleet import open_fleet
    from swarmsplit.ros.topics import ARENAS, FLOORS, VOTES, Topic

    found: dict[Topic, list[Any]] = {FLOORS: [], ARENAS: [], VOTES: []}
    messages = open_fleet(bag, fleet, found, warn).kept
    for address, _, data in messages:
        with suppress(InputError):
            found[address.topic].append(deserialize(address.topic, data))
    if bad := len(messages) - sum(map(len, found.values())):
        warn(f"{bag}: passed over {count(bad, 'bad message')}")
    return list(found.values())
