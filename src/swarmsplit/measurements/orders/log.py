"""A log with one row for each order, as the mean number of orders in each hour of the day."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from swarmsplit.files.text import Notify, read_bytes
from swarmsplit.files.wording import count, listed, quoted
from swarmsplit.measurements import selection
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import Row, Sheet, as_text, is_gap
from swarmsplit.measurements.data_file import read_cells
from swarmsplit.measurements.orders.moments import Moment, day_numbers, moment
from swarmsplit.measurements.roles import find_column
from swarmsplit.measurements.totals import names_total

_ARRIVAL = re.compile("arriv|creat|order|receiv|placed|request|releas", re.IGNORECASE)
_LATER = re.compile("due|deliver|ship|promis|finish|complet", re.IGNORECASE)
_SAMPLE, _FAR, _FEW = 200, 14, 0.1  # rows, days, and a share of the busiest day


def read_log(path: Path, sheet: str | None, notify: Notify) -> Sheet:
    """Return the log's table. Its headings are the row above the first that holds a time."""
    data, account = read_bytes(path), Account(path, notify)
    tests = _has_time, lambda row: True, lambda row: len(row.cells) > 1 and _has_time(row)
    grid = read_cells(data, sheet, account, *tests)
    # An order's number may begin with a #, which makes its row no comment.
    rows = [row for row in grid.rows if not row.is_comment or _has_time(Row(0, row.cells[1:]))]
    first = next((number for number, row in enumerate(rows) if _has_time(row)), None)
    if first is None:
        last = "".join(
            f": line {r.line} has {quoted(' '.join(map(as_text, r.cells)))}" for r in rows[-1:]
        )
        raise account.error(
            f"no row holds a time of day that can be read{last}; write it like 2026-03-02 14:05"
        )
    width = max(len(row.cells) for row in rows[first : first + _SAMPLE])
    above = max(reversed(rows[:first]), key=_words, default=Row(0, ()))
    header = grid.header or tuple(map(as_text, above.first(max(width, len(above.cells)))))
    body = (row for row in rows if row.line > above.line or grid.header)
    # A Markdown rule, or the headings again where two exports were joined.
    kept = (r for r in body if r.cells != above.cells and "".join(map(str, r.cells)).strip("-:"))
    return replace(grid, header=header, rows=tuple(kept))


def hourly_orders(
    log: Sheet, time: str | None, date: str | None, where: Mapping[str, Sequence[str]]
) -> list[float]:
    """Return the orders from 00:00, from 01:00, ..., as means over the days that the log covers."""
    column = _time_column(log) if time is None else find_column(log, time, "time")
    cells = (as_text(row[column]) for row in log.rows)
    pairs = zip(cells, log.rows, strict=True)
    are_gone = [is_gap(at) or (not moment(at) and names_total(str(row[0]))) for at, row in pairs]
    log = log.without(are_gone, f"no order's time is under {log.names(column)}")
    moments = _moments(log, column)
    hours, days = np.array([each.hour for each in moments]), _days(log, column, date, moments)
    strays = _strays(days)
    log = log.without(strays.tolist(), "its date is far from those of the other orders")
    hours, days = hours[~strays], days[~strays]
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


def _strays(days: np.ndarray) -> np.ndarray:
    """Return which orders are of a day that is far from all others, and has hardly any."""
    distinct, day, orders = np.unique(days, return_inverse=True, return_counts=True)
    is_far = np.diff(distinct, prepend=-np.inf, append=np.inf) > _FAR
    return (is_far[:-1] & is_far[1:] & (orders < _FEW * orders.max()))[day]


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
    if len(found) > 5 and all(each.on_the_hour for each in found):
        if len({each.hour for each in found}) == 1 and len({each.date for each in found}) > 1:
            raise log.error(f"{log.names(column)} holds dates, but no times of day")
        log.account.note(
            "all its times are on the hour; each row counts as one order, not as a sum"
        )
    if any(each.was_utc for each in found):
        log.account.note("its times in UTC were changed to this machine's time zone")
    if len(zones := dict.fromkeys(each.zone for each in found if each.zone)) > 1:
        log.account.note(
            f"it mixes the time zones {listed(zones, 'and')}; an offset is not converted"
        )
    return found


def _days(log: Sheet, column: int, date: str | None, moments: Sequence[Moment]) -> np.ndarray:
    """Return each row's day, from its time's cell or else from a column of dates."""
    dates = [each.date for each in moments]
    if date or not any(dates):
        found = find_column(log, date, "date") if date else _date_column(log, column)
        column, dates = (column, dates) if found is None else (found, _dates(log, found))
    if not any(dates):
        log.account.note(f"it has no dates, so its {count(len(dates), 'order')} count as one day's")
        return np.zeros(len(dates), int)
    if not (numbers := day_numbers(set(dates))):
        odd = next((n for n, each in enumerate(dates) if not day_numbers({each})), None)
        if odd is not None:
            raise log.wrong(odd, column, "expected a date such as 2026-03-02 before the time")
        some = listed(map(quoted, dict.fromkeys(dates)), "and")
        raise log.error(f"its dates are written in more than one way: {some}")
    return np.array([numbers[each] for each in dates])


def _dates(log: Sheet, column: int) -> list[str]:
    return [each.date if (each := moment(text)) else text for text in log.texts(column)]


def _date_column(log: Sheet, time: int) -> int | None:
    columns = [c for c in range(len(log.header)) if c != time and day_numbers({*_dates(log, c)})]
    early = [c for c in columns if not _LATER.search(log.header[c])]
    named = [c for c in early if _ARRIVAL.search(log.header[c])] or early
    if len(columns) > 1 and len(named) != 1:
        raise log.error(
            f"{log.names(*columns)} hold dates; name that of arrival, as in 'date: day'"
        )
    if len(columns) > 1:
        log.account.note(f"took {log.names(named[0])} as the day on which an order arrives")
    return next(iter(named or columns), None)
