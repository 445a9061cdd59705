"""The folder in which a run keeps everything: its mission, plans, outcomes and curves."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.durable import drafts_of, sole_writer, whole_folder, write_whole
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import dump_mission, load_mission
from swarmsplit.records import as_json, journal
from swarmsplit.records.rounds import History, Outcome, Plan, Refit

_CHECKED_ROUNDS = 100
_MARK, _MISSION = "run.json", "mission.yaml"
_PENDING = ".mission.pending"
"""A copy of the mission while a folder is filled in place. It tells ours from a user's own."""
_PLANS, _OUTCOMES, _CURVES = "plans.jsonl", "outcomes.jsonl", "curves.jsonl"


class RunFolder:
    """A run folder. Get one from :meth:`create`, :meth:`open` or :meth:`resume`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.mission_file = path / _MISSION
        """The mission as it runs, with every curve and floor written out."""
        self.planner_state = path / "planner.json"
        self.monitor_state = path / "monitor.json"
        self.rules_file = path / "rules.json"
        self.curves_file = path / _CURVES
        self.bag = path / "bag"

    @classmethod
    def create(cls, path: Path, mission: Mission) -> "RunFolder":
        """Start a run folder at ``path``, which must be new or empty.

        Whenever this is killed, ``path`` can be either resumed or started again.
        """
        text = dump_mission(mission)
        try:
            if os.path.lexists(path):
                _fill_in_place(path, text)
            else:
                with whole_folder(path) as draft:
                    _fill(draft, text)
        except FileExistsError:
            again = ", or carry on with --resume (resume:=true)" if cls.holds_run(path) else ""
            raise InputError(
                f"{path}: exists already, and is never overwritten; name another folder{again}"
            ) from None
        except OSError as error:
            raise InputError(f"{path}: cannot make this folder: {error.strerror}") from None
        return cls(path)

    @classmethod
    def open(cls, path: Path) -> "RunFolder":
        """Open the run folder at ``path``."""
        if not cls.holds_run(path):
            raise InputError(f"{path}: is not a run folder: it has no {_MARK}")
        journal.read_one(path / _MARK, dict)
        return cls(path)

    @classmethod
    def resume(cls, path: Path, mission: Mission) -> "RunFolder":
        """Open the folder of a run of ``mission``, which may differ in its rounds alone."""
        folder = cls.open(path)
        stored, keys = folder.mission(), [field.name for field in fields(Mission) if field.compare]
        changed = [key for key in keys if getattr(stored, key) != getattr(mission, key)]
        if different := [key for key in changed if key != "rounds"]:
            raise InputError(
                f"{folder.mission_file}: this run differs from the mission given in its "
                f"{', '.join(different)}; resume with this file, or name another folder"
            )
        history = folder.recent(_CHECKED_ROUNDS)
        recorded = {(outcome.round, outcome.task) for outcome in history.outcomes}
        learned = {(refit.round, e.task) for refit in history.refits for e in refit.estimates}
        for round, task in sorted(learned - recorded):
            raise InputError(
                f"{path / _OUTCOMES}: lacks the outcome of {task!r} in round {round}, "
                "which was recorded; restore the file"
            )
        with folder.recording():
            if changed:
                write_whole(folder.mission_file, dump_mission(mission))
        return folder

    @staticmethod
    def holds_run(path: Path) -> bool:
        """Whether a run was started in ``path``."""
        return os.access(path / _MARK, os.F_OK)

    def mission(self) -> Mission:
        return load_mission(self.mission_file)

    def history(self, read_to: dict[Path, int] | None = None) -> History:
        """Read all that has been recorded. This is safe while the run goes on.

        Calls that share ``read_to``, at first an empty dict, each get only what is new.
        """
        # In the reverse order of writing, so that nothing read lacks what came before it.
        timed = journal.read(self.path / _CURVES, _read_timed_refit, read_to)
        outcomes = journal.read(self.path / _OUTCOMES, as_json.read_outcome, read_to)
        plans = {p.round: p for p in journal.read(self.path / _PLANS, as_json.read_plan, read_to)}
        return History(
            plans=tuple(plans[number] for number in sorted(plans)),
            outcomes=tuple(sorted(outcomes, key=lambda outcome: outcome.round)),
            refits=tuple(refit for refit, _ in timed),
            seconds=sum(seconds for _, seconds in timed),
        )

    def since(self, round: int, read_to: dict[Path, int] | None = None) -> History:
        """Read the rounds from ``round`` on, in a time that the earlier ones do not add to."""
        read_to = {} if read_to is None else read_to
        for name in (_PLANS, _OUTCOMES, _CURVES):
            read_to[self.path / name] = journal.start_of(self.path / name, round)
        all_read = self.history(read_to)
        return replace(
            all_read,
            plans=tuple(plan for plan in all_read.plans if plan.round >= round),
            outcomes=tuple(outcome for outcome in all_read.outcomes if outcome.round >= round),
            refits=tuple(refit for refit in all_read.refits if refit.round >= round),
        )

    def closed(self) -> int:
        """Return the last round that is closed."""
        return journal.last_round(self.curves_file)

    def recent(self, rounds: int, read_to: dict[Path, int] | None = None) -> History:
        """Read the last so many closed ``rounds``, and any that is open."""
        return self.since(self.closed() - rounds + 1, read_to)

    @contextmanager
    def recording(self) -> Iterator[None]:
        """Hold the folder as its only writer, having cleared away what a crash left."""
        with sole_writer(self.path, "another run is writing here; let it end first"):
            for name in (_PLANS, _OUTCOMES, _CURVES):
                journal.mend(self.path / name)
            yield

    def add_plan(self, plan: Plan) -> None:
        journal.append(self.path / _PLANS, as_json.plan_entry(plan))

    def add_outcome(self, outcome: Outcome) -> None:
        journal.append(self.path / _OUTCOMES, as_json.outcome_entry(outcome))

    def close_round(self, refit: Refit, refitted: Mission, seconds: float) -> None:
        """Store the refit of a round that took ``seconds``."""
        write_whole(self.path / "refitted.yaml", dump_mission(refitted))
        journal.append(self.path / _CURVES, {**as_json.refit_entry(refit), "seconds": seconds})


def _fill(path: Path, mission: str) -> None:
    write_whole(path / _MISSION, mission)
    # Last: it says that all is there.
    journal.write_one(path / _MARK, {"format": "swarmsplit run"})


def _fill_in_place(path: Path, mission: str) -> None:
    """Fill an empty folder. It cannot be replaced: it may be a mount, or someone's current one."""
    _leftovers(path)  # A running run holds the lock, so refuse its folder without waiting.
    with sole_writer(path, "another run is starting here; name another folder"):
        for leftover in _leftovers(path):
            leftover.unlink()
        with (path / _PENDING).open("xb") as copy:
            copy.write(mission.encode())
        _fill(path, mission)
        (path / _PENDING).unlink()


def _leftovers(path: Path) -> list[Path]:
    """Return what a killed start left in ``path``; raise ``FileExistsError`` if there is more."""
    if not path.is_dir():
        raise FileExistsError(path)
    found, mission, pending = set(path.iterdir()), path / _MISSION, path / _PENDING
    ours = [*drafts_of(mission), *drafts_of(path / _MARK), pending]
    with suppress(OSError):
        if pending.read_bytes() == mission.read_bytes():
            ours.insert(0, mission)  # It must go before the copy does.
    if found - set(ours):
        raise FileExistsError(path)
    return [leftover for leftover in ours if leftover in found]


def _read_timed_refit(entry: journal.JsonObject) -> tuple[Refit, float]:
    return as_json.read_refit(entry), float(entry["seconds"])
