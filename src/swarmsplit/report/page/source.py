"""Gather what a run folder or a bag knows of a run."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.mission.records import History
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.report.page.footage import Footage, sort_footage
from swarmsplit.report.page.words import count

if TYPE_CHECKING:
    from swarmsplit.ros.bags import Recording

Notify = Callable[[str], None]

_LEFT_OUT = "The arenas and the course of each vote are left out"


@dataclass(frozen=True)
class Run:
    """All that a report is made from."""

    name: str
    history: History
    footage: tuple[Footage, ...] = ()
    notes: tuple[str, ...] = ()
    """What is missing or damaged. The page is sent on, so they name no folder above the run's."""


def read_run(source: Path, fleet: str | None, notify: Notify) -> Run:
    """Read a run folder, whose own records count, or else a bag."""
    notes: list[str] = []
    name = source.resolve().name

    def note(text: str) -> None:
        notify(text)
        notes.append(
            name + text.removeprefix(str(source)) if text.startswith(str(source)) else text
        )

    if RunFolder.holds_run(source):
        folder = RunFolder.open(source)
        history = folder.history()
        notes += _progress(history, folder.mission().rounds)
        if not folder.bag.exists():
            return Run(name, history, notes=(*notes, f"{_LEFT_OUT}: this run has no bag."))
        recording = _try_bag(folder.bag, fleet, note)
        if recording is None:
            return Run(name, history, notes=tuple(notes))
    else:
        from swarmsplit.ros.bags import read_bag

        recording = read_bag(source, note, namespace=fleet)
        history = recording.history
        if not (recording.bulletin and recording.bulletin.finished):
            notes.append("The bag ends before the mission does.")
    footage = sort_footage(history, recording.floors, recording.arenas, recording.votes)
    if history.plans and not footage:
        notes.append(f"{_LEFT_OUT}: the bag has no poses or votes, as with the batch engine.")
    return Run(name, history, footage, tuple(notes))


def _progress(history: History, rounds: int) -> list[str]:
    closed = len(history.refits)
    if closed >= rounds:
        return []
    return [f"The run is unfinished: it has closed {closed:,} of {count(rounds, 'round')}."]


def _try_bag(bag: Path, fleet: str | None, note: Notify) -> "Recording | None":
    try:
        from swarmsplit.ros.bags import read_bag

        return read_bag(bag, note, namespace=fleet)
    except ModuleNotFoundError as error:
        note(f"{_LEFT_OUT}: reading the bag needs {error.name}, from swarmsplit's bags extra.")
    except InputError as error:
        if fleet is not None:
            raise
        note(f"{error}. {_LEFT_OUT}.")
    return None
