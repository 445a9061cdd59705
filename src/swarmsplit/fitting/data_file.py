"""Read measurements from a table, and work out which column is which."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.cells import is_number
from swarmsplit.files.columns import Numbers, read_numbers
from swarmsplit.files.tables import Sheet, read_table
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.fitting.measurements import Measurements, measure

# The usual headings of each column, the most telling first.
_HEADINGS = {
    "size": "team_size robots n_robots num_robots number_of_robots swarm_size group_size agents "
    "size team n workers processors threads nodes users load",
    "trials": "trials n_trials num_trials runs attempts total",
    "successes": "successes success n_successes correct n_correct wins hits",
    "performance": "performance throughput accuracy speedup speed_up success_rate score",
}
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class Layout:
    """What the user says about a table. A column goes by its heading, or its number from 1."""

    size: str | None = None
    performance: str | None = None
    trials: str | None = None
    successes: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    """``point`` or ``comma``."""


def read_measurements(path: Path, layout: Layout, notify: Notify = ignore) -> Measurements:
    """Return the measurements in a CSV, TSV or xlsx file."""
    if layout.decimal is not None and fold(layout.decimal) not in _MARKS:
        raise InputError(f"decimal is {quoted(layout.decimal)}; expected point or comma")
    if layout.performance is not None and layout.successes is not None:
        raise InputError("name either the performance or the successes, not both")
    sheet = read_table(path, sheet=layout.sheet, is_heading=_is_usual, notify=notify)
    roles = _assign(sheet, layout)
    decimal = _MARKS[fold(layout.decimal)] if layout.decimal else None
    numbers = read_numbers(sheet, list(roles.values()), decimal=decimal, notify=notify)
    lines, columns = _without_empty_teams(numbers, list(roles), path, notify)
    names = [sheet.header[column] for column in roles.values()]
    if layout.size is None and not any(map(_is_usual, names)) and _looks_swapped(columns):
        other = roles["performance"]
        notify(
            f"{path}: took {quoted(sheet.title(roles['size']))} as the team size; if that is "
            f"{quoted(sheet.title(other))}, say --size {other + 1}"
        )
    data = measure(
        columns["size"],
        columns.get("performance"),
        columns.get("trials"),
        columns.get("successes"),
        place=lambda row: f"{path}:{lines[row]}",
    )
    vertical = sheet.header[roles["performance"]] if "performance" in roles else "success rate"
    return replace(
        data, labels=(sheet.header[roles["size"]] or "team size", vertical or "performance")
    )


def _assign(sheet: Sheet, layout: Layout) -> dict[str, int]:
    """Return the column of each role: as the user says, else by its heading, else by its place."""
    roles = {
        role: _column(sheet, typed, role)
        for role in _HEADINGS
        if (typed := getattr(layout, role)) is not None
    }
    if len(set(roles.values())) < len(roles):
        raise InputError(f"{sheet.path}: {listed(roles, 'and')} must be different columns")
    numeric = list(_numeric_columns(sheet))
    usual: dict[str, int] = {}
    for role in (role for role in _HEADINGS if role not in roles):
        free = [column for column in numeric if column not in {**roles, **usual}.values()]
        if (column := _by_heading(sheet, role, free)) is not None:
            usual[role] = column
    known = usual | roles
    wanted = _wanted(set(roles), set(known), len(numeric))
    chosen = {role: known[role] for role in wanted if role in known}
    missing = [role for role in wanted if role not in chosen]
    spare = [
        column
        for column in numeric
        if column not in chosen.values() and "trials" not in _bare(sheet.header[column])
    ]
    # Only two columns speak for themselves: a third might be anything.
    if missing and (len(spare) != len(missing) or "trials" in missing):
        titles = listed((quoted(sheet.title(column)) for column in numeric), "and")
        raise InputError(
            f"{sheet.path}: cannot tell which column holds the {listed(missing, 'and')}; pick from "
            f"{titles} with the options --size and --performance, or --trials and --successes"
        )
    chosen |= zip(missing, spare, strict=False)
    return {role: chosen[role] for role in wanted}


def _wanted(named: set[str], known: set[str], columns: int) -> list[str]:
    """Return the roles to fill, given those that the user named and those known in any way."""
    if "performance" in named or ("trials" in named and "successes" not in known):
        return ["size", "performance", "trials"] if "trials" in named else ["size", "performance"]
    if "successes" in named or {"trials", "successes"} <= known:
        return ["size", "trials", "successes"]
    # Successes beside a column with an unusual heading are more likely counts than rates.
    if "successes" in known and "performance" not in known and columns > 2:
        return ["size", "trials", "successes"]
    return ["size", "performance"]


def _numeric_columns(sheet: Sheet) -> Iterator[int]:
    rows = [row for row in sheet.rows[:1000] if row.is_data]
    for column, heading in enumerate(sheet.header):
        # A first column with no heading is a row index, as pandas and R write it.
        if (heading or column or not any(sheet.header)) and any(
            is_number(row[column]) for row in rows
        ):
            yield column


def _bare(heading: str) -> str:
    """Return a heading without its unit: ``team_size`` for ``Team size (robots)``."""
    return fold(re.sub(r"[(\[].*|[%:*]", "", heading).replace(".", " "))


def _is_usual(heading: str) -> bool:
    return any(_bare(heading) in usual.split() for usual in _HEADINGS.values())


def _by_heading(sheet: Sheet, role: str, columns: list[int]) -> int | None:
    for usual in _HEADINGS[role].split():
        spellings = (usual, usual.replace("_", ""))
        found = [column for column in columns if _bare(sheet.header[column]) in spellings]
        if found:
            return _only(sheet, found, role)
    return None


def _column(sheet: Sheet, typed: str, role: str) -> int:
    for spelling in (str, fold, _bare):
        found = [
            i for i, name in enumerate(sheet.header) if name and spelling(name) == spelling(typed)
        ]
        if found:
            return _only(sheet, found, role)
    if re.fullmatch("[0-9]{1,6}", typed) and 1 <= int(typed) <= len(sheet.header):
        return int(typed) - 1
    names = [name for name in sheet.header if name]
    known = listed(map(quoted, names), "and") if names else f"numbered 1 to {len(sheet.header)}"
    raise InputError(
        f"{sheet.path}: there is no column {quoted(typed)}{suggestion(typed, names)}; "
        f"the columns are {known}"
    )


def _only(sheet: Sheet, found: list[int], role: str) -> int:
    if len(found) > 1:
        raise InputError(
            f"{sheet.path}: columns {listed((str(column + 1) for column in found), 'and')} could "
            f"each be {quoted(sheet.header[found[0]])}; pick one, as in --{role} {found[0] + 1}"
        )
    return found[0]


def _looks_swapped(columns: dict[str, list[float]]) -> bool:
    """Whether the performances look more like team sizes, whole and in order, than the sizes do."""

    def likeness(values: list[float]) -> int:
        return (
            all(value % 1 == 0 for value in values)
            + (min(values) >= 1)
            + (values == sorted(values))
        )

    return "performance" in columns and likeness(columns["performance"]) > likeness(columns["size"])


def _without_empty_teams(
    numbers: Numbers, roles: list[str], path: Path, notify: Notify
) -> tuple[list[int], dict[str, list[float]]]:
    """Leave out rows of no robots or no trials, which say nothing about any curve."""
    columns = dict(zip(roles, numbers.columns, strict=True))
    pairs = zip(columns["size"], columns.get("trials", columns["size"]), strict=True)
    kept = [row for row, pair in enumerate(pairs) if 0 not in pair]
    if not kept:
        raise InputError(f"{path}: every row has no robots or no trials")
    if dropped := len(numbers.lines) - len(kept):
        notify(f"{path}: left out {dropped} row{'s' * (dropped > 1)} with no robots or no trials")
    return [numbers.lines[row] for row in kept], {
        role: [values[row] for row in kept] for role, values in columns.items()
    }
