"""All that ``plan`` and ``size`` take, as a mission."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from swarmsplit.api.result import Result
from swarmsplit.api.tables import AnyTable, check_options, table_of
from swarmsplit.errors import InputError
from swarmsplit.files.document import parse_document
from swarmsplit.files.text import Notify, decode, read_bytes
from swarmsplit.mission.fleet_entry import Robots, resized
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_dict import dict_mission, is_mission
from swarmsplit.mission.mission_file import locate, read_mission
from swarmsplit.mission.mission_or_table import Looks, is_named_as_table, looks_of
from swarmsplit.mission.table_mission import fit_tasks, table_fleet, table_mission

if TYPE_CHECKING:
    from swarmsplit.api.fitting import FitResult
    from swarmsplit.fitting.table_fit import TableFit
    from swarmsplit.measurements.data_file import TableOptions

AnyMission: TypeAlias = "Mission | Mapping[str, Any] | FitResult | AnyTable"

_WORKBOOK = b"PK\x03\x04"
_IN_A_MISSION = (
    "a mission takes a table's options in each task's curve, as in "
    "curve: {fit: data.csv, quantile: 0.1}"
)


@dataclass(frozen=True)
class Request:
    """What a caller says besides the mission. For ``sizing``, no fleet is needed."""

    robots: Robots | None
    options: Mapping[str, Any]
    notify: Notify
    sizing: bool = False

    def mission(self, source: Any) -> Mission:
        check_options(self.options)
        if isinstance(source, str | os.PathLike):
            return self._of_file(Path(source))
        if isinstance(source, Mission):
            self._refuse_options(_IN_A_MISSION)
            return source if self.robots is None else resized(source, self.robots)
        if isinstance(source, Mapping) and is_mission(source):
            self._refuse_options(_IN_A_MISSION)
            return dict_mission(source, self.robots, self.sizing, self.notify)
        if isinstance(source, Result) and (found := source._as_fit()):
            return self._of_fit(*found)
        return self._of_table(*table_of(source, self.options), "give robots=N")

    def _of_file(self, path: Path) -> Mission:
        path, notes = locate(path), list[str]()
        if is_named_as_table(path) or (data := read_bytes(path)).startswith(_WORKBOOK):
            return self._of_table(*table_of(path, self.options), "add --robots N")
        text = decode(data, path, notes.append)
        if (looks := looks_of(text, path)) is not Looks.MISSION:
            reading, said = table_of(path, self.options)[1], list[str]()
            if not path.is_file():  # A pipe cannot be read twice.
                reading, said = replace(reading, text=text), [*notes]
            if looks is Looks.TABLE:
                self._pass_on(said)
                return self._of_table(path, reading, "add --robots N")
            if fitted := self._try_table(path, reading, said):
                self._pass_on(said)
                return table_mission(path, fitted, self._fleet(path, "add --robots N"), self.notify)
        self._pass_on(notes)
        top = parse_document(text, path)
        self._refuse_options(f"{path}: {_IN_A_MISSION}")
        return read_mission(top, robots=self.robots, sizing=self.sizing, notify=self.notify)

    def _of_table(self, path: Path, reading: "TableOptions", remedy: str) -> Mission:
        fleet = self._fleet(path, remedy)
        return table_mission(path, fit_tasks(path, reading, fleet, self.notify), fleet, self.notify)

    def _try_table(self, path: Path, reading: "TableOptions", said: list[str]) -> "TableFit | None":
        try:
            return fit_tasks(path, reading, table_fleet(self.robots), said.append)
        except InputError:
            return None

    def _of_fit(self, path: Path, fitted: "TableFit") -> Mission:
        self._refuse_options("this table has been fitted already; give its options to fit")
        if isinstance(self.robots, Mapping):
            raise InputError("a fit knows no types of robot; for those, give the table itself")
        return table_mission(path, fitted, self._fleet(path, "give robots=N"), self.notify)

    def _fleet(self, path: Path, remedy: str) -> Mission:
        if self.robots is None and not self.sizing:
            raise InputError(f"{path}: a table does not say how many robots there are; {remedy}")
        return table_fleet(self.robots)

    def _refuse_options(self, complaint: str) -> None:
        if any(value not in (None, "auto", {}) for value in self.options.values()):
            raise InputError(complaint)

    def _pass_on(self, notes: list[str]) -> None:
        for note in notes:
            self.notify(note)


def named(mission: object) -> str:
    """Return how an error about ``mission`` begins."""
    return f"{mission}: " if isinstance(mission, str | os.PathLike) else ""
