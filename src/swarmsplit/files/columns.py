"""Columns of a table as numbers: which decimal mark they use, and which rows are gaps."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from swarmsplit.errors import InputError
from swarmsplit.files.cells import Cell, Row, is_number
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.files.tables import Sheet
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted

_GAPS = {"", "-", "--", "–", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
_PERCENT_HEADING = re.compile(r"[(\[ _]%[)\]]?$|^% |[a-z]%$|percent[)\]]?$|[ _]pct$", re.IGNORECASE)


@dataclass(frozen=True)
class Numbers:
    """Some columns of a table, in the rows where all of them are filled."""

    lines: tuple[int, ...]
    columns: tuple[tuple[float, ...], ...]


def read_numbers(
    sheet: Sheet, columns: Sequence[int], *, decimal: str | None, notify: Notify
) -> Numbers:
    """Return ``columns`` as numbers. ``decimal`` is ``.``, ``,``, or ``None`` to find it out."""
    rows = _filled_rows(sheet, columns, notify)
    marks = {column: _proven_marks(rows, column) for column in columns}
    values = []
    for column in columns:
        # A column's own cells say more about it than its neighbours do.
        proven = marks[column] or set().union(*marks.values())
        mark = decimal or (min(proven) if len(proven) == 1 else _usual_mark(sheet, rows, column))
        values.append(_convert(sheet, rows, column, mark, notify))
    return Numbers(tuple(row.line for row in rows), tuple(values))


def _filled_rows(sheet: Sheet, columns: Sequence[int], notify: Notify) -> list[Row]:
    last = max((row.line for row in sheet.rows if is_number(row[columns[0]])), default=0)
    rows, skipped = [], []
    for row in sheet.rows:
        cells = [row[column] for column in columns]
        # A total or a note under the table has a word, or nothing, where the first number goes.
        is_footer = row.line > last and not re.match(r"[-+]?\d", str(cells[0]))
        if is_footer or any(str(cell).lower() in _GAPS for cell in cells):
            skipped += [row.line] * any(map(is_number, cells))
            continue
        for column, cell in zip(columns, cells, strict=True):
            if not is_number(cell):
                raise _wrong(sheet, row, column, "expected a number, or an empty cell")
        rows.append(row)
    if not rows:
        titles = listed((quoted(sheet.title(column)) for column in columns), "and")
        raise InputError(f"{sheet.path}: no row has a number under each of {titles}")
    if skipped:
        lines = f"line{'s' * (len(skipped) > 1)} {listed(map(str, skipped), 'and')}"
        notify(f"{sheet.path}: left out {lines}, where a number is missing")
    return rows


def _proven_marks(rows: list[Row], column: int) -> set[str]:
    """Return each decimal mark without which some cell of the column would be no number."""
    texts = {cell for row in rows if isinstance(cell := row[column], str) and not cell.isdigit()}
    return {next(iter(marks)) for text in texts if len(marks := readings(text)) == 1}


def _usual_mark(sheet: Sheet, rows: list[Row], column: int) -> str | None:
    """Settle ``1.234`` and ``1,234`` by the custom of the file's kind; ``None`` if in doubt."""
    cells = [str(row[column]) for row in rows]
    if sheet.delimiter == ";" and all("," in cell for cell in cells):
        return ","
    if not any("," in cell for cell in cells) and (
        sheet.delimiter != ";" or all("." in cell for cell in cells)
    ):
        return "."
    return None


def _convert(
    sheet: Sheet, rows: list[Row], column: int, mark: str | None, notify: Notify
) -> tuple[float, ...]:
    values = [_value(sheet, row, column, mark) for row in rows]
    signed = ["%" in str(row[column]) for row in rows]
    if any(signed):
        for row, value, has_sign in zip(rows, values, signed, strict=True):
            if value > 1 and not has_sign:
                raise _wrong(sheet, row, column, "other cells have a % sign: give this one too")
    elif _PERCENT_HEADING.search(sheet.header[column]) and max(values) > 1:
        notify(f"{sheet.path}: read {quoted(sheet.title(column))} as percentages, so 100 is 1")
        return tuple(value / 100 for value in values)
    return tuple(values)


def _value(sheet: Sheet, row: Row, column: int, mark: str | None) -> float:
    cell: Cell = row[column]
    if isinstance(cell, float) or (mark == "." and is_plain(cell)):
        value = float(cell)
    else:
        options = readings(cell)
        if mark is not None and mark not in options:
            raise _wrong(
                sheet, row, column, f"that is not a number with {mark!r} as the decimal mark"
            )
        if mark is None and len(set(options.values())) > 1:
            point, comma = float(options["."]), float(options[","])
            reason = f"that is {point:g} with a decimal point and {comma:g} with a decimal comma"
            raise _wrong(sheet, row, column, f"{reason}; set the decimal option to point or comma")
        value = float(options[mark or next(iter(options))])
    if not math.isfinite(value):
        raise _wrong(sheet, row, column, "that is too large a number")
    return value


def _wrong(sheet: Sheet, row: Row, column: int, reason: str) -> InputError:
    title, cell = quoted(sheet.title(column)), quoted(str(row[column]))
    return InputError(f"{sheet.path}:{row.line}: {title} is {cell}; {reason}")
