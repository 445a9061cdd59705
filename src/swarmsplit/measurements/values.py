"""Read the columns that have a role as measurements."""

import re
from dataclasses import replace

import numpy as np

from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import Row, Sheet, is_gap, is_number
from swarmsplit.measurements.checked import Measurements, measure
from swarmsplit.measurements.columns import Column, read_columns
from swarmsplit.measurements.roles import Roles, log_of_jobs

_ERRORS_IN_INTERVAL = 3.92  # An interval is taken to be the usual one, of 95%.


def filled_rows(sheet: Sheet, needed: list[int], any_of: list[int]) -> Sheet:
    """Keep the rows that have no gap in the ``needed`` columns, nor in all of ``any_of``."""
    last = max((row.line for row in sheet.rows if is_number(row[needed[0]])), default=0)

    def lacks(row: Row) -> bool:
        # A note under the table has a word where the first number goes.
        is_footer = row.line > last > 0 and not re.match(r"[-+]?\d", str(row[needed[0]]))
        has_gap = any(is_gap(row[column]) for column in needed)
        return is_footer or has_gap or all(is_gap(row[column]) for column in any_of)

    if not (sheet := sheet.without([*map(lacks, sheet.rows)], "a number is missing")).rows:
        raise sheet.error(f"no row has a number under each of {sheet.names(*needed, any_of[0])}")
    return sheet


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
