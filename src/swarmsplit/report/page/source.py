"""Gather what a run folder or a bag knows of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import count
from swarmsplit.mission.mission import FOREVER
from swarmsplit.records.rounds import History
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.records.site import RecordedSite
from swarmsplit.report.page.team_recording import TeamRecording, sort_recordings

if TYPE_CHECKING:
    from swarmsplit.bags import Recording

_RECENT_ROUNDS = 1_000
_LEFT_OUT = "The arenas and the course of each vote are left out"


@dataclass(frozen=True)
class ReportSource:
    """All that a report is made from."""

    name: str
    history: History
    recordings: tuple[TeamRecording, ...]
    notes: tuple[str, ...]
    """What is missing or damaged."""
    site: RecordedSite | None = None


class _Notes(list[str]):
    """Collects what the page must mention. Damage is told to the caller too."""

    def __init__(self, source: Path, notify: Notify) -> None:
        self._source, self._notify = source, notify

    def warn(self, text: str) -> None:
        self._notify(text)
        # The page is sent on, so it names no folder above the run's.
        above = self._source.parent
        self.append(text.replace(f"{above}/", "") if above.name else text)


def read_run(
    source: Path, notify: Notify = ignore, fleet: str | None = None, *, whole: bool = False
) -> ReportSource:
    """Read a run folder, whose own records count, or else a bag.

    Of a run without an end, only the recent rounds are read, unless the ``whole`` is wanted.
    """
    notes, is_folder = _Notes(source, notify), RunFolder.holds_run(source)
    history, bag = (
        _read_folder(source, fleet, notes, whole) if is_folder else _read_bag(source, fleet, notes)
    )
    return report_source(source, history, bag, notes)


def report_source(
    path: Path, history: History, bag: Recording | None, notes: Sequence[str] = ()
) -> ReportSource:
    """Return the source of a report on ``history``, with the arenas and votes in ``bag``."""
    teams, lacks = sort_recordings(history, bag) if bag else (), []
    has_votes = any(team.task.kind.votes for plan in history.plans for team in plan.teams)
    if bag and not teams and has_votes:
        lacks = [f"{_LEFT_OUT}: the bag has no poses or votes. The batch engine records none."]
    elif teams and not any(team.has_poses for team in teams):
        lacks = ["The arenas are left out: the bag has no poses, and its votes have no positions."]
    elif (has_votes or not history.plans) and not (bag or RunFolder(path).bag.exists()):
        lacks = [f"{_LEFT_OUT}: this run has no bag."]
    return ReportSource(
        path.resolve().name, history, teams, (*notes, *lacks), bag.site if bag else None
    )


def _read_bag(path: Path, fleet: str | None, notes: _Notes) -> tuple[History, Recording | None]:
    if not path.exists():
        raise InputError(f"{path}: does not exist; name a run folder or a bag")
    from swarmsplit.bags import read_bag

    bag = read_bag(path, notes.warn, namespace=fleet)
    if not (bag.published and bag.published.finished):
        notes.append("The bag ends before the mission does.")
    if bag.history.plans and (first := bag.history.plans[0].round) > 1:
        notes.append(f"The bag starts in round {first:,}.")
    return bag.history, bag


def _read_folder(
    path: Path, fleet: str | None, notes: _Notes, whole: bool
) -> tuple[History, Recording | None]:
    folder = RunFolder.open(path)
    rounds = 0
    try:
        rounds = folder.mission().rounds
    except InputError as error:
        notes.warn(f"Whether the run is finished is not known: {error}")
    is_cut = rounds == FOREVER and not whole
    history = folder.recent(_RECENT_ROUNDS) if is_cut else folder.history()
    if is_cut and history.plans and history.plans[0].round > 1:
        notes.append(f"These are the last {_RECENT_ROUNDS:,} rounds; `report --all` takes all.")
    elif (closed := len(history.refits)) < rounds < FOREVER:
        notes.append(f"The run is unfinished: {closed:,} of {count(rounds, 'round')} are done.")
    try:
        if folder.bag.exists():
            from swarmsplit.bags import read_bag
            from swarmsplit.bags.storage import files_in

            files = files_in(folder.bag) if is_cut else []
            bag = max(files[-2:], key=lambda file: file.stat().st_size) if files[2:] else folder.bag
            return history, read_bag(bag, notes.warn, namespace=fleet, history=False)
    except ModuleNotFoundError as error:
        missing = str(error.name).partition(".")[0]
        notes.warn(f"{_LEFT_OUT}: reading the bag needs {missing}, from swarmsplit's bags extra.")
    except InputError as error:
        if fleet is not None:
            raise
        notes.warn(f"{_LEFT_OUT}: {error}")
    return history, None
