"""A log with one row for each order, as the mean number of orders in each hour of the day."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from swarmsplit.files.text import Notify, decode, read_bytes
from swarmsplit.files.wording import count, listed, quoted
from swarmsplit.measurements import selection
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import Row, Sheet, as_text, is_gap
from swarmsplit.measurements.delimited import split_text
from swarmsplit.measurements.moments import Moment, day_numbers, moment
from swarmsplit.measurements.records import looks_like_json, read_records
from swarmsplit.measurements.roles import find_column
from swarmsplit.measurements.totals import names_total
from swarmsplit.measurements.workbook import read_sheet

_ARRIVAL = re.compile("arriv|creat|order|receiv|placed|request|releas", re.IGNORECASE)
_SAMPLE = 200


def read_log(path: Path, sheet: str | None, notify: Notify) -> Sheet:
    """Return the log's table. Its headings are the row above the first that holds a time."""
    data, account = read_bytes(path), Account(path, notify)
    if data.startswith(b"PK\x03\x04"):
        grid = read_sheet(data, sheet, account, _has_time)
    elif sheet is not None:
        raise account.error("only an xlsx workbook has sheets; drop the sheet option")
    elif looks_like_json(text := decode(data, path, notify)):
        grid = read_records(text, account, lambda row: True)
    else:
        grid = split_text(text, account, lambda row: len(row.cells) > 1 and _has_time(row))
    rows = [row for row in grid.rows if not row.is_comment]
    first = next((number for number, row in enumerate(rows) if _has_time(row)), None)
    if first is None:
        raise account.error("no row holds a time; an order's time looks like 2026-03-02 14:05")
    width = max(len(row.cells) for row in rows[first : first + _SAMPLE])
    above = max(reversed(rows[:first]), key=lambda row: _words(row), default=Row(0, ()))
    header = grid.header or tuple(map(as_text, above.first(max(width, len(above.cells)))))
    body = (row for row in rows if row.line > above.line or grid.header)
    # A Markdown rule, or the headings again where two exports were joined.
    kept = (r for r in body if r.cells != above.cells and "".join(map(str, r.cells)).strip("-:"))
    return replace(grid, header=header, rows=tuple(kept))


def hourly_orders(log: Sheet, time: str | None, where: Mapping[str, Sequence[str]]) -> list[float]:
    """Return the orders from 00:00, from 01:00, ..., as means over the days that the log covers."""
    column = _time_column(log) if time is None else find_column(log, time, "time")
    cells = (as_text(row[column]) for row in log.rows)
    pairs = zip(cells, log.rows, strict=True)
    are_gone = [is_gap(at) or (not moment(at) and names_total(str(row[0]))) for at, row in pairs]
    log = log.without(are_gone, f"no order's time is under {log.names(column)}")
    moments = _moments(log, column)
    hours, days = np.array([each.hour for each in moments]), _days(log, column, moments)
    # The first and the last day may have been logged in part.
    covered, every = np.full(24, len(set(days.tolist()))), np.arange(24)
    if days.min() < days.max() and np.ptp(24 * days + hours) < 24 * covered[0]:
        covered -= every < hours[days == days.min()].min()
        covered -= every > hours[days == days.max()].max()
    hour_of = dict(zip(map(id, log.rows), hours.tolist(), strict=True))
    for name, wanted in where.items():
        log = selection.matching(log, find_column(log, name, "where"), wanted)
    orders = np.bincount([hour_of[id(row)] for row in log.rows], minlength=24)
    return (orders / np.maximum(covered, 1)).tolist()


def _has_time(row: Row) -> bool:
    return any(moment(as_text(cell)) for cell in row.cells)


def _words(row: Row) -> int:
    return sum(as_text(cell)[:1].isalpha() for cell in row.cells)


def _time_column(log: Sheet) -> int:
    sample = log.take(range(min(len(log.rows), _SAMPLE)))
    found = {c: [*filter(None, map(moment, sample.texts(c)))] for c in range(len(log.header))}
    columns = [column for column, own in found.items() if len(own) > len(sample.rows) / 2]
    # A long number may be an order's, and a spreadsheet stores a plain date as midnight.
    columns = [c for c in columns if ":" in "".join(sample.texts(c))] or columns
    columns = [c for c in columns if any(each.hour for each in found[c])] or columns
    named = [column for column in columns if _ARRIVAL.search(log.header[column])]
    is_clear = len(named) == 1 and ":" in "".join(sample.texts(named[0]))
    if len(columns) != 1 and not is_clear:
        some = f"{log.names(*columns)} hold" if columns else "no column holds mostly"
        raise log.error(f"{some} times; name the column of arrivals, as in 'time: created'")
    if len(columns) > 1:
        log.account.note(f"took {log.names(named[0])} as the time at which an order arrives")
    return (columns if len(columns) == 1 else named)[0]


def _moments(log: Sheet, column: int) -> list[Moment]:
    found = []
    for index, text in enumerate(log.texts(column)):
        if (each := moment(text)) is None:
            raise log.wrong(index, column, "expected a time, such as 2026-03-02 14:05")
        found.append(each)
    if not found:
        raise log.error(f"no row has a time under {log.names(column)}")
    if any(each.was_utc for each in found):
        log.account.note("its times are in UTC, and were changed to this machine's time zone")
    return found


def _days(log: Sheet, column: int, moments: Sequence[Moment]) -> np.ndarray:
    """Return each row's day, from its time's cell or else from a column of dates."""
    dates = [each.date for each in moments]
    if not any(dates):
        others = (log.texts(c) for c in range(len(log.header)) if c != column)
        plain = ([each.date if (each := moment(t)) else t for t in texts] for texts in others)
        dates = next((texts for texts in plain if day_numbers(set(texts))), dates)
    if not any(dates):
        log.account.note(f"it has no dates, so its {count(len(dates), 'order')} count as one day's")
        return np.zeros(len(dates), int)
    if not (numbers := day_numbers(set(dates))):
        odd = next((n for n, date in enumerate(dates) if not day_numbers({date})), None)
        if odd is not None:
            raise log.wrong(odd, column, "expected a date such as 2026-03-02 before the time")
        some = listed(map(quoted, dict.fromkeys(dates)), "and")
        raise log.error(f"its dates are written in more than one way: {some}")
    return np.array([numbers[date] for date in dates])
