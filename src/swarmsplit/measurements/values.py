"""Read the columns that have a role as measurements: their gaps, decimal mark, unit and spread."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import FLAGS, Cell, Quantity, Row, Sheet, is_gap, quantity
from swarmsplit.measurements.checked import Measurements, measure
from swarmsplit.measurements.roles import Roles, log_of_jobs

_ERRORS_IN_INTERVAL = 3.92  # An interval is taken to be the usual one, of 95%.
_PERCENT_HEADING = re.compile(r"[(\[ _]%[)\]]?$|^% |[a-z]%$|percent[)\]]?$|[ _]pct$", re.IGNORECASE)


class Column(NamedTuple):
    parts: Floats
    """The cells' values, spreads and lows, as in ``Quantity``. What a cell does not give is NaN."""
    unit: str


def read_numbers(
    sheet: Sheet, roles: Roles, decimal: str | None
) -> tuple[Measurements, Sheet, list[str], str]:
    """Return the measurements, a sheet with the row of each, their headings, and their unit."""
    needed = [roles.size] if roles.trials is None else [roles.size, roles.trials]
    sheet = filled_rows(sheet, needed, roles.values)
    for column in (*roles.values, *roles.statistics.values()):
        sheet.leave_out(map(is_gap, sheet.texts(column)), f"its {sheet.names(column)} is missing")
    read = read_columns(sheet, [*needed, *roles.values, *roles.statistics.values()], decimal)
    for kind, column in roles.statistics.items():
        if kind != "low" and (is_negative := read[column].parts[0] < 0).any():
            raise sheet.wrong(is_negative.argmax(), column, "expected a number that is 0 or more")
    if read[roles.size].unit.lower() in headings.SECONDS:
        raise log_of_jobs(sheet, roles.size)
    unit, *others = {read[column].unit for column in roles.values}
    if others:
        raise sheet.error("the columns of the runs have different units; use one")
    is_team = np.all([read[column].parts[0] != 0 for column in needed], axis=0)
    if not is_team.any():
        raise sheet.error("every row has no robots or no trials")
    sheet.leave_out(~is_team, "no robots or no trials")

    runs = np.stack([read[column].parts for column in roles.values], axis=-1)
    row, run = np.nonzero(is_team[:, None] & ~np.isnan(runs[0]))
    sheet, results = sheet.take(row), Column(runs[:, row, run], unit)
    sizes, values = read[roles.size].parts[0, row], results.parts[0]
    trials = None if roles.trials is None else read[roles.trials].parts[0, row]
    performance, successes = (None, values) if roles.counts_successes else (values, None)
    data = measure(sizes, performance, trials, successes, place=sheet.place)
    if data.trials is None:  # Values that are all 0 or 1 count as trials too.
        stated = {kind: read[column] for kind, column in roles.statistics.items()}
        data = data.with_spread(*_spread(results, stated, row))
    name = sheet.header[roles.values[0]] if len(roles.values) == 1 else ""
    vertical = "success rate" if roles.counts_successes else name or "performance"
    is_rate = data.trials is not None or bool(headings.meanings(name) & {"rate", "successes"})
    labels = sheet.header[roles.size] or "team size", vertical
    data = replace(data, labels=labels, is_rate=is_rate and bool(data.performance.max() <= 1))
    return data, sheet, [sheet.title(roles.values[i]) for i in run], unit


def _spread(own: Column, stated: dict[str, Column], rows: Ints) -> list[Floats | None]:
    """Return the deviation, error and count in the values' ``own`` cells or the columns beside."""
    _, spreads, lows = own.parts
    given = {"deviation": spreads} if np.isnan(lows).all() else {"low": lows, "high": spreads}
    for kind, ((values, highs, lows), unit) in stated.items():
        # A spread's own heading seldom repeats the sign.
        scale = 100 if own.unit == "%" != unit and kind != "count" else 1
        given[kind] = values[rows] / scale
        if kind == "interval":  # Both of its ends, or half of its width.
            width = np.fmax(highs - lows, 2 * values)[rows] / scale
            given |= {"low": 0 * width, "high": width}
    if "low" in given:
        given.setdefault("error", (given["high"] - given["low"]) / _ERRORS_IN_INTERVAL)
    return [given.get(kind) for kind in ("deviation", "error", "count")]


def filled_rows(sheet: Sheet, needed: list[int], any_of: list[int]) -> Sheet:
    """Keep the rows that have no gap in the ``needed`` columns, nor in all of ``any_of``."""
    last = max((row.line for row in sheet.rows if quantity(row[needed[0]])), default=0)

    def lacks(row: Row) -> bool:
        # A note under the table has a word where the first number goes.
        is_footer = row.line > last > 0 and not re.match(r"[-+]?\d", str(row[needed[0]]))
        has_gap = any(is_gap(row[column]) for column in needed)
        return is_footer or has_gap or all(is_gap(row[column]) for column in any_of)

    if not (sheet := sheet.without([*map(lacks, sheet.rows)], "a number is missing")).rows:
        raise sheet.error(f"no row has a number under each of {sheet.names(*needed, any_of[0])}")
    return sheet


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
            raise sheet.wrong(
                odd, column, f"the cells above {others}; mend it, or use one unit for all"
            )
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
