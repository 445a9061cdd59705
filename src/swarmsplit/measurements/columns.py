"""Columns of a table as numbers: their decimal mark, their unit, and which rows are gaps."""

import math
import re
from typing import NamedTuple

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import FLAGS, Cell, Quantity, Sheet, is_gap, quantity

_PERCENT_HEADING = re.compile(r"[(\[ _]%[)\]]?$|^% |[a-z]%$|percent[)\]]?$|[ _]pct$", re.IGNORECASE)


class Column(NamedTuple):
    parts: Floats
    """The cells' values, spreads and lows, as in ``Quantity``. What a cell does not give is NaN."""
    unit: str


def read_columns(sheet: Sheet, columns: list[int], decimal: str | None) -> dict[int, Column]:
    """Return ``columns`` as numbers. ``decimal`` is ``.``, ``,``, or ``None`` to find it out."""
    cells = {column: _parts(sheet, column) for column in columns}
    marks = {column: _proven_marks(parts) for column, parts in cells.items()}
    anywhere = set().union(*marks.values())
    read = {}
    for column in columns:
        # A column's own cells say more about it than its neighbours do.
        proven = marks[column] or anywhere
        mark = decimal or (min(proven) if len(proven) == 1 else _usual_mark(sheet, cells[column]))
        read[column] = _convert(sheet, column, cells[column], mark)
    return read


def _parts(sheet: Sheet, column: int) -> list[Quantity]:
    found = [quantity(row[column]) for row in sheet.rows]
    is_yes_or_no = all(parts.value in ("0", "1", 0, 1) for parts in found if parts)
    words = [str(row[column]).lower() for row in sheet.rows]
    for index, (parts, word) in enumerate(zip(found, words, strict=True)):
        if not (parts or is_gap(word) or (is_yes_or_no and word in FLAGS)):
            raise sheet.wrong(index, column, "expected a number")
    return [parts or Quantity(FLAGS.get(w, "")) for parts, w in zip(found, words, strict=True)]


def _proven_marks(cells: list[Quantity]) -> set[str]:
    """Return each decimal mark without which some cell of the column would not be a number."""
    texts = {x for cell in cells for x in cell[:2] if isinstance(x, str) and not x.isdigit()}
    return {next(iter(marks)) for text in texts if len(marks := readings(text)) == 1}


def _usual_mark(sheet: Sheet, cells: list[Quantity]) -> str | None:
    """Settle ``1.234`` and ``1,234`` by the custom of the file's kind; ``None`` if in doubt."""
    texts = [cell.value for cell in cells if isinstance(cell.value, str) and cell.value]
    if sheet.delimiter == ";" and all("," in text for text in texts):
        return ","
    may_be_points = sheet.delimiter != ";" or all("." in text for text in texts)
    return "." if may_be_points and not any("," in text for text in texts) else None


def _convert(sheet: Sheet, column: int, cells: list[Quantity], mark: str | None) -> Column:
    numbers = np.empty((3, len(cells)))
    for index, (value, spread, _, low) in enumerate(cells):
        numbers[:, index] = [_value(sheet, index, column, x, mark) for x in (value, spread, low)]
    # A zero is the same in any unit, and people leave its unit out.
    filled = np.flatnonzero(abs(numbers[0]) > 0).tolist()
    units = {cells[index].unit.lower().replace(" ", "") for index in filled}
    unit, factors = cells[filled[0]].unit if filled else "", [1.0] * len(cells)
    if len({each.removesuffix("s") or each for each in units}) > 1:
        if not units <= headings.SECONDS.keys():
            odd = next(index for index in filled if cells[index].unit.lower() != unit.lower())
            others = f"are in {unit}" if unit else "have no unit"
            raise sheet.wrong(odd, column, f"the cells above {others}; use one unit for all")
        unit, factors = "s", [headings.SECONDS.get(cell.unit.lower(), 1.0) for cell in cells]
    if re.search(r"\bh+:mm[)\]]?$", sheet.header[column], re.IGNORECASE):
        factors = [60.0 if text.count(":") == 1 else 1.0 for text in sheet.texts(column)]
    if any("%" in str(cell.value) for cell in cells):
        for index in filled:
            if numbers[0, index] > 1 and "%" not in str(cells[index].value):
                raise sheet.wrong(index, column, "other cells have a % sign: give this one too")
    elif _are_percentages(sheet.header[column], numbers[0], unit):
        said = f"read {sheet.names(column)} as percentages, so 100 is 1"
        sheet.account.note(f"{said}; another unit goes in brackets in the heading")
        return Column(numbers / 100, "%")
    return Column(numbers * factors, unit)


def _are_percentages(heading: str, values: Floats, unit: str) -> bool:
    """Whether the heading says so, or names a share of trials that is too large to be one."""
    if _PERCENT_HEADING.search(heading):
        return any(value > 1 for value in values)
    # "accuracy" names a plain share; "accuracy_mm" and "success rate (1/h)" do not.
    is_share = (
        "rate" in headings.meanings(heading) and headings.words(heading)[-1] in headings.SHARES
    )
    given = values[values > 0]
    is_plain_share = is_share and not unit and not headings.unit_of(heading)
    return is_plain_share and 1 < min(given, default=0) <= max(given) <= 100


def _value(sheet: Sheet, index: int, column: int, cell: Cell, mark: str | None) -> float:
    if cell == "":
        return math.nan
    if isinstance(cell, float) or (mark == "." and is_plain(cell)):
        value = float(cell)
    else:
        options = readings(cell)
        if mark is not None and mark not in options:
            reason = f"that is not a number with {mark!r} as the decimal mark"
            raise sheet.wrong(index, column, reason)
        if not options:
            raise sheet.wrong(index, column, "that is too long a number")
        if mark is None and len(set(options.values())) > 1:
            point, comma = float(options["."]), float(options[","])
            reason = f"that is {point:g} with a decimal point and {comma:g} with a decimal comma"
            raise sheet.wrong(index, column, f"{reason}; say which, with --decimal point or comma")
        value = float(options[mark or next(iter(options))])
    if math.isinf(value):
        raise sheet.wrong(index, column, "that is too large a number")
    return value
