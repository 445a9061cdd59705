"""Columns of a table as numbers: their decimal mark, their unit, and which rows are gaps."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.measurements.reading.cells import (
    FLAGS,
    Cell,
    Quantity,
    Row,
    Sheet,
    as_text,
    is_gap,
    is_number,
    quantity,
)
from swarmsplit.measurements.reading.headings import SECONDS, names_plain_rate

_PERCENT_HEADING = re.compile(r"[(\[ _]%[)\]]?$|^% |[a-z]%$|percent[)\]]?$|[ _]pct$", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column's numbers. A gap, or a spread that its cell does not give, is NaN."""

    values: tuple[float, ...]
    spreads: tuple[float, ...]
    unit: str
    """The one that its cells have, if any."""


def filled_rows(
    sheet: Sheet, needed: Sequence[int], any_of: Sequence[int] = (), *, notify: Notify
) -> list[Row]:
    """Return the rows that have no gap in the ``needed`` columns, nor in all of ``any_of``."""
    last = max((row.line for row in sheet.rows if is_number(row[needed[0]])), default=0)
    rows, skipped = [], []
    for row in sheet.rows:
        # A total or a note under the table has a word, or nothing, where the first number goes.
        is_footer = row.line > last > 0 and not re.match(r"[-+]?\d", str(row[needed[0]]))
        is_empty = bool(any_of) and all(is_gap(row[column]) for column in any_of)
        if is_footer or is_empty or any(is_gap(row[column]) for column in needed):
            skipped += [row.line] * any(is_number(row[c]) for c in (*needed, *any_of))
        else:
            rows.append(row)
    if not rows:
        titles = listed((quoted(sheet.title(column)) for column in (*needed, *any_of[:1])), "and")
        raise InputError(f"{sheet.path}: no row has a number under each of {titles}")
    if skipped := list(dict.fromkeys(skipped)):
        lines = f"{sheet.counted_in}{'s' * (len(skipped) > 1)} {listed(map(str, skipped), 'and')}"
        notify(f"{sheet.path}: left out {lines}, where a number is missing")
    return rows


def read_columns(
    sheet: Sheet, rows: Sequence[Row], columns: Sequence[int], decimal: str | None, notify: Notify
) -> list[Column]:
    """Return ``columns`` as numbers. ``decimal`` is ``.``, ``,``, or ``None`` to find it out."""
    cells = {column: [_parts(sheet, row, column) for row in rows] for column in columns}
    marks = {column: _proven_marks(parts) for column, parts in cells.items()}
    anywhere = set().union(*marks.values())
    read = []
    for column in columns:
        # A column's own cells say more about it than its neighbours do.
        proven = marks[column] or anywhere
        mark = decimal or (min(proven) if len(proven) == 1 else _usual_mark(sheet, cells[column]))
        read.append(_convert(sheet, rows, column, cells[column], mark, notify))
    return read


def _parts(sheet: Sheet, row: Row, column: int) -> Quantity:
    cell = row[column]
    if parts := quantity(cell):
        return parts
    if not (is_gap(cell) or str(cell).lower() in FLAGS):
        raise _wrong(sheet, row, column, "expected a number")
    return Quantity(FLAGS.get(str(cell).lower(), math.nan))


def _proven_marks(cells: Sequence[Quantity]) -> set[str]:
    """Return each decimal mark without which some cell of the column would not be a number."""
    texts = {x for cell in cells for x in cell[:2] if isinstance(x, str) and not x.isdigit()}
    return {next(iter(marks)) for text in texts if len(marks := readings(text)) == 1}


def _usual_mark(sheet: Sheet, cells: Sequence[Quantity]) -> str | None:
    """Settle ``1.234`` and ``1,234`` by the custom of the file's kind; ``None`` if in doubt."""
    texts = [cell.value for cell in cells if isinstance(cell.value, str)]
    if sheet.delimiter == ";" and all("," in text for text in texts):
        return ","
    if not any("," in text for text in texts) and (
        sheet.delimiter != ";" or all("." in text for text in texts)
    ):
        return "."
    return None


def _convert(
    sheet: Sheet,
    rows: Sequence[Row],
    column: int,
    cells: Sequence[Quantity],
    mark: str | None,
    notify: Notify,
) -> Column:
    values, spreads = (
        [_value(sheet, row, column, cell[i], mark) for row, cell in zip(rows, cells, strict=True)]
        for i in (0, 1)
    )
    # A zero is the same in any unit, and people leave its unit out.
    filled = [each for each in zip(rows, cells, values, strict=True) if abs(each[2]) > 0]
    units = list(dict.fromkeys(cell.unit.lower().replace(" ", "") for _, cell, _ in filled))
    unit, factors = filled[0][1].unit if filled else "", [1.0] * len(rows)
    if len({each.removesuffix("s") or each for each in units}) > 1:
        if not set(units) <= SECONDS.keys():
            odd = next(row for row, cell, _ in filled if cell.unit.lower() != unit.lower())
            others = f"are in {unit}" if unit else "have no unit"
            raise _wrong(sheet, odd, column, f"the cells above {others}; use one unit for all")
        unit, factors = "s", [SECONDS.get(cell.unit.lower(), 1.0) for cell in cells]
    if re.search(r"\bh+:mm[)\]]?$", sheet.header[column], re.IGNORECASE):
        factors = [60.0 if str(row[column]).count(":") == 1 else 1.0 for row in rows]
    if any("%" in str(cell.value) for cell in cells):
        for row, cell, value in filled:
            if value > 1 and "%" not in str(cell.value):
                raise _wrong(sheet, row, column, "other cells have a % sign: give this one too")
    elif _are_percentages(sheet.header[column], values, unit):
        notify(
            f"{sheet.path}: read {quoted(sheet.title(column))} as percentages, so 100 is 1; "
            "another unit goes in brackets in the heading"
        )
        return Column(tuple(x / 100 for x in values), tuple(x / 100 for x in spreads), "%")
    scaled = (tuple(map(float.__mul__, each, factors)) for each in (values, spreads))
    return Column(next(scaled), next(scaled), unit)


def _are_percentages(heading: str, values: list[float], unit: str) -> bool:
    """Whether the heading says so, or names a share of trials that is too large to be one."""
    if _PERCENT_HEADING.search(heading):
        return any(value > 1 for value in values)
    given = [value for value in values if value > 0] if names_plain_rate(heading) else []
    return not unit and 1 < min(given, default=0) <= max(given) <= 100


def _value(sheet: Sheet, row: Row, column: int, cell: Cell, mark: str | None) -> float:
    if cell == "":
        return math.nan
    if isinstance(cell, float) or (mark == "." and is_plain(cell)):
        value = float(cell)
    else:
        options = readings(cell)
        if mark is not None and mark not in options:
            reason = f"that is not a number with {mark!r} as the decimal mark"
            raise _wrong(sheet, row, column, reason)
        if not options:
            raise _wrong(sheet, row, column, "that is too long a number")
        if mark is None and len(set(options.values())) > 1:
            point, comma = float(options["."]), float(options[","])
            reason = f"that is {point:g} with a decimal point and {comma:g} with a decimal comma"
            raise _wrong(sheet, row, column, f"{reason}; say which, with --decimal point or comma")
        value = float(options[mark or next(iter(options))])
    if math.isinf(value):
        raise _wrong(sheet, row, column, "that is too large a number")
    return value


def _wrong(sheet: Sheet, row: Row, column: int, reason: str) -> InputError:
    title, cell = quoted(sheet.title(column)), quoted(as_text(row[column]))
    return InputError(f"{sheet.place(row.line)}: {title} is {cell}; {reason}")
