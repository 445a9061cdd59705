"""The column of a table that says which type of robot each team was of. ``types`` are folded."""

from collections.abc import Set
from difflib import get_close_matches

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, fold, listed, quoted
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text
from swarmsplit.measurements.reading.rows import column_filled_down


def type_column(sheet: Sheet, types: Set[str], taken: set[int]) -> list[int]:
    """Return the column that names the most ``types``, or else one that all but names them."""

    def named(column: int) -> tuple[int, bool]:
        texts = {as_text(row[column]) for row in sheet.rows}
        is_titled = "type" in fold(sheet.header[column])  # Else a number is no type's name.
        names = {fold(text) for text in texts if is_titled or not is_plain(text)}
        return len(types & names), all(get_close_matches(t, names, 1, 0.8) for t in types - names)

    counts = {c: named(c) for c in range(len(sheet.header)) if types and c not in taken}
    return sorted((c for c in counts if any(counts[c])), key=counts.__getitem__, reverse=True)[:1]


def with_types_filled(sheet: Sheet, column: int, notify: Notify) -> Sheet:
    """Give a row without a type that of the row above, and say so."""
    filled = column_filled_down(sheet, column)
    if rows := sum(new != old for new, old in zip(filled.rows, sheet.rows, strict=True)):
        notify(f"{sheet.path}: took the type from the row above for {count(rows, 'row')}")
    return filled


def of_types(sheet: Sheet, column: int, types: Set[str], notify: Notify) -> tuple[Row, ...]:
    """Return the rows whose teams were of one of the ``types``."""
    texts = dict.fromkeys(as_text(row[column]) for row in sheet.rows)
    others = listed((quoted(text) for text in texts if fold(text) not in types), "and")
    rows = tuple(row for row in sheet.rows if fold(as_text(row[column])) in types)
    known = f"the fleet's types are {listed(map(quoted, types), 'and')}"
    if not rows:
        raise InputError(f"{sheet.path}: these rows are of {others}, but {known}")
    if left := len(sheet.rows) - len(rows):
        gone = sorted(_names(sheet.rows) - _names(rows) - texts.keys())
        whole = f"; that leaves no row of {listed(map(quoted, gone))}" if gone else ""
        notify(f"{sheet.path}: left out {count(left, 'row')} of {others}, as {known}{whole}")
    return rows


def _names(rows: tuple[Row, ...]) -> set[str]:
    return {c for row in rows for c in row.cells if isinstance(c, str) and c[:1].isalpha()}
