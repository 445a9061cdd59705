"""Read the measurements in a table: choose its rows, read its columns, and split it in groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, decode, ignore, read_bytes
from swarmsplit.files.wording import fold, listed, quoted
from swarmsplit.measurements import groups, headings, meaning, selection, totals
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import IsData, Sheet
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.delimited import split_text
from swarmsplit.measurements.layouts import find_layout
from swarmsplit.measurements.records import looks_like_json, read_records
from swarmsplit.measurements.roles import ROLES, Roles, assign, by_usual_order, find_column
from swarmsplit.measurements.values import read_numbers
from swarmsplit.measurements.workbook import read_sheet

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
_HEADING, _NONE = "heading", "none"


@dataclass(frozen=True)
class TableOptions:
    """What the user says about a table. A column goes by its heading, or its number from 1."""

    size: str | None = None
    performance: str | None = None
    trials: str | None = None
    successes: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    """``point`` or ``comma``."""
    by: Sequence[str] = ()
    """Columns whose values name the groups; ``heading`` for a group in each column; or ``none``."""
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By column, the values of the rows to keep."""
    lower_is_better: bool | None = None
    """``None`` leaves it to the heading and the data."""
    curve: str = "auto"
    quantile: float | None = None
    text: str | None = None
    """The table itself as CSV, if it is not in a file."""
    types: Sequence[str] = ()
    """The fleet's types of robot. A column that names them says which type each team was of."""
    skill: Mapping[str, float] = field(default_factory=dict)
    """The skills of those types that are known already."""
    in_mission: bool = False
    """Whether a mission names the table. Stored missions must open, so it asks less."""


@dataclass(frozen=True)
class TableData:
    """A table's measurements, and how it was read."""

    groups: dict[str, Measurements]
    """By name. A table that is not split has one group, whose name is empty."""
    columns: dict[str, str | list[str]]
    """By role, the heading of the column or columns that were used."""
    lower_is_better: bool
    account: dict[str, Any]
    """For JSON: the rows and columns that were ``used``, and those ``left_out``, with reasons."""
    unused: Sequence[str]
    """The titles of the columns that have no role."""
    types: dict[str, list[str]] = field(default_factory=dict)
    """By group, the type of each measurement's team, if a column says so."""

    def reading(self) -> str:
        """Say in a sentence which columns were used."""
        told = {
            role: listed(map(quoted, [names] if isinstance(names, str) else names), "and")
            for role, names in self.columns.items()
        }
        if self.lower_is_better:
            told["performance"] = f"1 / {told['performance']}, as lower is better"
        words = {"size": "team size", "by": "groups", "spread": "its spread", "type": "robot type"}
        parts = [f"{words.get(role, role)} = {names}" for role, names in told.items()]
        parts += [f"not used: {listed(map(quoted, self.unused), 'and')}"] * bool(self.unused)
        return f"Columns: {'; '.join(parts)}."


def read_measurements(
    path: Path, options: TableOptions, notify: Notify = ignore, *, find_groups: bool = False
) -> TableData:
    """Return the measurements in a table. ``find_groups`` splits it even without ``by``."""
    if options.decimal is not None and fold(options.decimal) not in _MARKS:
        raise InputError(f"decimal is {quoted(options.decimal)}; expected point or comma")
    if options.performance is not None and options.successes is not None:
        raise InputError("name either the performance or the successes, not both")
    sheet = totals.without_sure_totals(read_table(path, options, notify))
    special = {_HEADING, _NONE}.intersection(map(fold, options.by)) - set(map(fold, sheet.header))
    by = [find_column(sheet, name, "by") for name in options.by if fold(name) not in special]
    sheet, roles, where, typing = _chosen(sheet, options, by, special)
    used = {roles.size, roles.trials, *roles.values, *roles.statistics.values(), *typing} - {*by}
    others = [column for column in range(len(sheet.header)) if column not in used]
    if _NONE not in special:
        groups.refuse_mixtures(sheet, roles, [c for c in others if c not in {*by, *where}])

    # The rows of `measured`, `data` and `labels` match one to one.
    mark = _MARKS.get(fold(options.decimal or ""))
    data, measured, titles, unit = read_numbers(sheet, roles, mark)
    unasked = [measured.texts(column) for column in others if column not in where]
    kept = totals.not_totals(measured, data, [titles, *unasked])
    data, measured = data.take(kept), measured.take(kept)
    labels = {sheet.title(c): groups.one_spelling(measured.texts(c)) for c in others}
    if len(roles.values) > 1:
        labels[_HEADING] = [titles[index] for index in kept]
    if options.size is None:
        meaning.check_guessed_sizes(sheet, roles, data, options.in_mission)

    told = options.lower_is_better
    if told and roles.trials is not None:
        raise sheet.error("--lower-is-better does not go with trials and successes")
    is_open = told is None and roles.trials is None
    kind, words = meaning.heading_suggests(sheet, roles, unit) if is_open else ("", "")
    may_be_time = kind == "time" and data.performance.min() > 1e-100
    compared = data.inverted(measured.place) if told or may_be_time else data

    chosen = [*map(sheet.title, by), *[_HEADING] * (_HEADING in special and _HEADING in labels)]
    if find_groups and not options.by:
        chosen = groups.task_columns(sheet, labels, compared)
    parts = groups.split(measured, {title: labels[title] for title in chosen})
    if _NONE not in special:
        pooled = {k: v for k, v in labels.items() if k not in {*chosen, *map(sheet.title, where)}}
        groups.refuse_pooling(sheet, compared, pooled, list(parts.values()))
    if kind:
        each = map(data.take, parts.values())
        told = meaning.is_lower_better(sheet, kind, words, each, in_mission=options.in_mission)
    data = data.inverted(measured.place) if told else data

    known = {fold(name): name for name in options.types}
    kinds = [known[fold(text)] for column in typing for text in measured.texts(column)]
    types = {name: [kinds[index] for index in own] for name, own in parts.items() if kinds}
    sheet.account.use(sheet.counted_in, (row.line for row in measured.rows))
    unused = _unused(sheet, {*used, *where, *(c for c in others if sheet.title(c) in chosen)})
    columns = _columns(sheet, roles, chosen, typing)
    by_name = {name: data.take(own) for name, own in parts.items()}
    return TableData(by_name, columns, bool(told), sheet.account.close(), unused, types)


def read_table(path: Path, options: TableOptions, notify: Notify) -> Sheet:
    """Read a table, whatever its suffix. If the options hold its text, ``path`` only names it."""
    data = read_bytes(path) if options.text is None else options.text.encode(errors="replace")
    account, is_data = Account(path, notify), attrgetter("is_data")
    sheet = read_cells(data, options.sheet, account, is_data, is_data, is_data)
    sheet = sheet if sheet.counted_in == "record" else find_layout(sheet)
    account.pending |= {(sheet.counted_in, row.line): True for row in sheet.rows}
    return sheet


def read_cells(
    data: bytes, sheet: str | None, account: Account, xlsx: IsData, json: IsData, csv: IsData
) -> Sheet:
    """Return a file's rows. The last three arguments tell a row of data in each format."""
    if data.startswith(b"PK\x03\x04"):
        return read_sheet(data, sheet, account, xlsx)
    if sheet is not None:
        raise account.error("only an xlsx workbook has sheets; drop the sheet option")
    if looks_like_json(text := decode(data, account.path, account.notify)):
        return read_records(text, account, json)
    return split_text(text, account, csv)


def _chosen(
    sheet: Sheet, options: TableOptions, by: list[int], special: set[str]
) -> tuple[Sheet, Roles, list[int], list[int]]:
    """Return the rows wanted, the roles, the columns of ``where``, and any column of types."""
    typed = {role: name for role in ROLES if (name := getattr(options, role)) is not None}
    named = {role: find_column(sheet, name, role) for role, name in typed.items()}
    where = {find_column(sheet, name, "where"): each for name, each in options.where.items()}
    flags = [column for column in where if "successes" in headings.meanings(sheet.header[column])]
    types = {fold(name) for name in options.types if _NONE not in special}
    sheet, typing = selection.find_types(sheet, types, {*by, *where, *named.values()})
    taken, wide = [*by, *flags, *typing], _HEADING in special
    try:
        roles = assign(sheet, named, taken, wide=wide)
    except InputError as doubt:
        usual = by_usual_order(sheet)
        if not options.in_mission or len(usual) < 2 or named.keys() - {"size"}:
            raise
        roles = assign(sheet, usual | named, taken, wide=wide)
        sheet.account.notify(f"{doubt}; meanwhile, the plainest headings were taken")
    for column, wanted in where.items():
        sheet = selection.matching(sheet, column, wanted)
    for column in typing:
        sheet = selection.of_types(sheet, column, types)
    return sheet, roles, list(where), typing


def _unused(sheet: Sheet, used: set[int | None]) -> list[str]:
    """Enter each of the file's columns in the account, and return those that have no role."""
    header = sheet.header[: sheet.blocks]
    filled = [column for column, name in enumerate(header) if name or any(sheet.texts(column))]
    unused = [sheet.title(column) for column in filled if column not in used]
    sheet.account.use("heading", (sheet.title(column) for column in filled if column in used))
    sheet.account.leave_out("heading", unused, "it has no role", warn=False)
    return unused


def _columns(sheet: Sheet, roles: Roles, by: list[str], typing: list[int]) -> dict[str, Any]:
    spread = [column for kind, column in roles.statistics.items() if kind != "count"]
    found: dict[str, Sequence[int | None]] = {
        "size": [roles.size],
        "successes" if roles.counts_successes else "performance": roles.values,
        "trials": [roles.trials],
        "spread": spread if "low" in roles.statistics else spread[-1:],
        "runs": [roles.statistics.get("count")],
        "type": typing,
    }
    titles = {k: [sheet.title(c) for c in own if c is not None] for k, own in found.items()}
    return {k: v if v[1:] else v[0] for k, v in titles.items() if v} | ({"by": by} if by else {})
