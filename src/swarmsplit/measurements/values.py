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

    if not (sheet := sheet.without(lacks, "a number is missing")).rows:
        raise sheet.error(f"no row has a number under each of {sheet.names(*needed, any_of[0])}")
    return sheet


def read_numbers(
    sheet: Sheet, roles: Roles, decimal: str | None
) -> tuple[Measurements, list[Row], list[str], str]:
    """Return the measurements, the row and the heading of each, and the unit in their cells."""
    needed = [roles.size] if roles.trials is None else [roles.size, roles.trials]
    sheet = filled_rows(sheet, needed, roles.values)
    rows, wanted = sheet.rows, [*needed, *roles.values, *roles.statistics.values()]
    for column in wanted[len(needed) :]:
        gaps = (row for row in rows if is_gap(row[column]))
        sheet.leave_out(gaps, f"its {sheet.names(column)} is missing")
    read = read_columns(sheet, wanted, decimal)
    for column in (roles.statistics[kind] for kind in roles.statistics.keys() - {"low"}):
        for index in np.flatnonzero(read[column].values < 0):
            raise sheet.wrong(rows[index], column, "expected a number that is 0 or more")
    if read[roles.size].unit.lower() in headings.SECONDS:
        raise log_of_jobs(sheet, roles.size)
    if len({read[column].unit for column in roles.values}) > 1:
        raise sheet.error("the columns of the runs have different units; use one")

    is_team = np.all([read[column].values != 0 for column in needed], axis=0)
    if not is_team.any():
        raise sheet.error("every row has no robots or no trials")
    sheet.leave_out((rows[i] for i in np.flatnonzero(~is_team)), "no robots or no trials")
    values, spreads, lows = (np.array([read[c][part] for c in roles.values]).T for part in range(3))
    row, run = np.nonzero(is_team[:, None] & ~np.isnan(values))
    unit, results = read[roles.values[0]].unit, values[row, run]
    data = measure(
        read[roles.size].values[row],
        None if roles.counts_successes else results,
        None if roles.trials is None else read[roles.trials].values[row],
        results if roles.counts_successes else None,
        place=lambda index: sheet.place(rows[row[index]]),
    )
    if data.trials is None:
        stated = {kind: read[column] for kind, column in roles.statistics.items()}
        own = Column(results, spreads[row, run], lows[row, run], unit)
        data = data.with_spread(*_spread(own, stated, row))
    name = sheet.header[roles.values[0]] if len(roles.values) == 1 else ""
    vertical = "success rate" if roles.counts_successes else name or "performance"
    is_rate = data.trials is not None or headings.names_rate(name) or headings.names_successes(name)
    labels = sheet.header[roles.size] or "team size", vertical
    data = replace(data, labels=labels, is_rate=is_rate and bool(data.performance.max() <= 1))
    return data, [rows[i] for i in row], [sheet.title(roles.values[i]) for i in run], unit


def _spread(own: Column, stated: dict[str, Column], rows: Ints) -> list[Floats | None]:
    """Return the deviation, error and count in the values' ``own`` cells or the columns beside."""
    given = {"deviation": own.spreads}
    if not np.isnan(own.lows).all():
        given = {"low": own.lows, "high": own.spreads}
    for kind, column in stated.items():
        # A spread's own heading seldom repeats the sign.
        scale = 100 if own.unit == "%" != column.unit and kind != "count" else 1
        given[kind] = column.values[rows] / scale
        if kind == "interval":  # Both of its ends, or half of its width.
            width = np.fmax(column.spreads - column.lows, 2 * column.values)[rows] / scale
            given |= {"low": 0 * width, "high": width}
    if "low" in given:
        given.setdefault("error", (given["high"] - given["low"]) / _ERRORS_IN_INTERVAL)
    return [given.get(kind) for kind in ("deviation", "error", "count")]
