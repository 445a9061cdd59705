"""Read the measurements in a table: choose its rows, read its columns, and split it in groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.groups import (
    group_labels,
    refuse_mixtures,
    refuse_pooling,
    split,
    task_columns,
)
from swarmsplit.measurements.reading import headings, read_table
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text
from swarmsplit.measurements.roles import ROLES, Roles, assign, find_column
from swarmsplit.measurements.totals import not_totals
from swarmsplit.measurements.type_column import of_types, type_column, with_types_filled
from swarmsplit.measurements.values import is_lower_better, read_numbers, warn_if_swapped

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
    """``None`` leaves it to the heading."""
    curve: str = "auto"
    quantile: float | None = None
    text: str | None = None
    """The table itself as CSV, if it is not in a file."""
    types: Sequence[str] = ()
    """The fleet's types of robot. A column that names them says which type each team was of."""
    skill: Mapping[str, float] = field(default_factory=dict)
    """The skills of those types that are known already."""


@dataclass(frozen=True)
class TableData:
    """A table's measurements, and how it was read."""

    groups: dict[str, Measurements]
    """By name. A table that is not split has one group, whose name is empty."""
    columns: dict[str, str | list[str]]
    """By role, the heading of the column or columns that were used."""
    lower_is_better: bool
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
        return f"Columns: {'; '.join(f'{words.get(k, k)} = {v}' for k, v in told.items())}."


def read_measurements(
    path: Path, options: TableOptions, notify: Notify = ignore, *, find_groups: bool = False
) -> TableData:
    """Return the measurements in a table. ``find_groups`` splits it even without ``by``."""
    if options.decimal is not None and fold(options.decimal) not in _MARKS:
        raise InputError(f"decimal is {quoted(options.decimal)}; expected point or comma")
    if options.performance is not None and options.successes is not None:
        raise InputError("name either the performance or the successes, not both")
    sheet = read_table(path, sheet=options.sheet, notify=notify, text=options.text)
    typed = {role: name for role in ROLES if (name := getattr(options, role)) is not None}
    named = {role: find_column(sheet, name, role) for role, name in typed.items()}
    special = {_HEADING, _NONE}.intersection(map(fold, options.by)) - set(map(fold, sheet.header))
    by = [find_column(sheet, name, "by") for name in options.by if fold(name) not in special]
    where = {find_column(sheet, name, "where"): each for name, each in options.where.items()}
    flags = [column for column in where if headings.names_successes(sheet.header[column])]
    known = {fold(name): name for name in options.types if _NONE not in special}
    typing = type_column(sheet, known.keys(), {*by, *where, *named.values()})
    for column in typing:
        sheet = with_types_filled(sheet, column, notify)
    roles = assign(sheet, named, [*by, *flags, *typing], wide=_HEADING in special)
    for column, wanted in where.items():
        sheet = replace(sheet, rows=_matching(sheet, column, wanted))
    for column in typing:
        sheet = replace(sheet, rows=of_types(sheet, column, known.keys(), notify))
    if _NONE not in special:
        refuse_mixtures(sheet, roles, {*by, *where, *typing})

    mark = _MARKS[fold(options.decimal)] if options.decimal else None
    data, rows, titles, unit = read_numbers(sheet, roles, mark, notify)
    unused = set(range(len(sheet.header))) - roles.used - where.keys()
    texts = ([as_text(row[column]) for row in rows] for column in sorted(unused))
    kept = not_totals(data, [titles, *texts], path, notify)
    data, rows, titles = data.take(kept), [rows[i] for i in kept], [titles[i] for i in kept]
    if "size" not in named:
        warn_if_swapped(sheet, roles, data, notify)
    inverted = is_lower_better(sheet, roles, unit, options.lower_is_better, notify)
    if inverted:
        data = data.inverted(lambda index: sheet.place(rows[index].line))

    labels = group_labels(sheet, roles, rows, by)
    labels = {k: v for k, v in labels.items() if k not in map(sheet.title, typing)}
    chosen = [sheet.title(column) for column in by]
    if len(roles.values) > 1 and (special or not any(map(headings.says_run, titles[:1]))):
        labels[_HEADING], chosen = titles, chosen + [_HEADING] * (_HEADING in special)
    pooled = {sheet.title(column) for column in where}
    if find_groups and not options.by:
        varied = {k: v for k, v in labels.items() if k not in pooled or len(set(v)) > 1}
        chosen = task_columns(varied, data, path, notify)
    groups = split(data, [labels[title] for title in chosen if title in labels], path)
    if _NONE not in special:
        others = {k: v for k, v in labels.items() if k not in {*chosen, *pooled}}
        refuse_pooling(data, others, groups, path, notify)
    columns = _columns(sheet, roles) | ({"by": chosen} if chosen else {})
    columns |= {"type": sheet.title(typing[0])} if typing else {}
    types = {
        name: [known[fold(as_text(rows[index][column]))] for index in own]
        for column in typing
        for name, own in groups.items()
    }
    return TableData({k: data.take(own) for k, own in groups.items()}, columns, inverted, types)


def _matching(sheet: Sheet, column: int, wanted: Sequence[str]) -> tuple[Row, ...]:
    """Return the rows that have one of the ``wanted`` values. 5.0 is 5, and Dock is dock."""
    present = list(dict.fromkeys(as_text(row[column]) for row in sheet.rows))
    kept: set[str] = set()
    for value in wanted:
        same = {text for text in present if _spelling(text) == _spelling(value)}
        if not same:
            raise InputError(
                f"{sheet.path}: no row has {quoted(value)} under {quoted(sheet.title(column))}"
                f"{suggestion(value, present[:1000])}; it has {listed(map(quoted, present), 'and')}"
            )
        kept |= same
    return tuple(row for row in sheet.rows if as_text(row[column]) in kept)


def _spelling(text: str) -> str | float:
    return float(text) if is_plain(text) else text.casefold()


def _columns(sheet: Sheet, roles: Roles) -> dict[str, str | list[str]]:
    titles = [sheet.title(column) for column in roles.values]
    result = "successes" if roles.counts_successes else "performance"
    columns = {"size": sheet.title(roles.size), result: titles if len(titles) > 1 else titles[0]}
    others = {"trials": roles.trials} | {
        "runs" if kind == "count" else "spread": column for kind, column in roles.statistics.items()
    }
    return columns | {role: sheet.title(c) for role, c in others.items() if c is not None}
