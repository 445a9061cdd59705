"""Read a mission's ``unit``, and each task's ``demand``: a rate, a schedule or a log of orders."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.names import name_fault
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.queues.schedule import MAX_CHANGES, Schedule, clock, seconds_of

if TYPE_CHECKING:
    from swarmsplit.measurements.cells import Sheet

LOG_KEYS = ("log", "where", "time", "date", "sheet")
_PERIODS = {
    **dict.fromkeys(("s", "sec", "second"), "second"),
    **dict.fromkeys(("min", "minute"), "minute"),
    **dict.fromkeys(("h", "hr", "hour"), "hour"),
}


def read_unit(entry: Entry | None) -> str:
    """Return the unit as ``NAME/second``, ``NAME/minute`` or ``NAME/hour``; empty without one."""
    if entry is None:
        return ""
    parts = re.fullmatch(r"(.{1,60}?)\s*(?:/|\sper\s)\s*(\w+)", entry.text())
    if not parts or parts[2].lower() not in _PERIODS or name_fault(parts[1]):
        raise entry.wrong("expected NAME/second, NAME/minute or NAME/hour, such as orders/hour")
    return f"{parts[1]}/{_PERIODS[parts[2].lower()]}"


class Demands:
    """Reads the demands of one mission, whose tasks often share a log."""

    def __init__(self, unit: str, notify: Notify) -> None:
        self._unit, self._notify = unit, notify
        self._logs: dict[tuple[Path, str | None], Sheet] = {}
        self._said: set[str] = set()
        self._times: set[float] = set()

    def read(self, entry: Entry | None) -> dict[str, float | Schedule | None]:
        """Return a task's ``demand`` and ``schedule``."""
        if entry is None:
            return {}
        if entry.is_list or (entry.is_mapping and not entry.node.children):
            raise entry.wrong('expected a rate, a schedule such as {"06:00": 30}, or {log: FILE}')
        if not entry.is_mapping and Path(entry.text()).suffix[1:].isalpha():
            raise entry.wrong(f"for a log of orders, write {{log: {Path(entry.text()).name}}}")
        if not entry.is_mapping:
            rates = {0.0: _rate(entry)}
        elif any(key[:1].isalpha() for key in entry.fields()):
            rates = self._of_log(entry)
        else:
            rates = _by_time(entry)
        if len(set(rates.values())) == 1:
            rate = min(rates.values())
            return {"demand": rate} if rate else {"schedule": Schedule.steady(0.0)}
        self._times.update(rates)
        if len(self._times) > MAX_CHANGES:
            raise entry.error(f"brings the schedules to more than {MAX_CHANGES} times of day")
        return {"schedule": Schedule(*zip(*sorted(rates.items()), strict=True))}

    def _of_log(self, entry: Entry) -> dict[float, float]:
        from swarmsplit.measurements.orders.log import hourly_orders, read_log

        if "log" not in (fields := entry.fields(LOG_KEYS)):
            raise entry.error("has no log; name a table with one row for each order")
        path = fields["log"].named_file()
        sheet, time, date = (
            fields[k].text() if k in fields else None for k in ("sheet", "time", "date")
        )
        pairs = fields["where"].pairs() if "where" in fields else []
        where = {key: [x.text() for x in (v.items() if v.is_list else [v])] for key, v in pairs}
        try:
            if (path, sheet) not in self._logs:
                self._logs[path, sheet] = read_log(path, sheet, self._say_once)
            orders = hourly_orders(self._logs[path, sheet], time, date, where)
        except InputError as error:
            raise entry.error(f"cannot be read from its log: {error}") from None
        rates = [each * seconds_of(self._unit) / 3600 for each in orders]
        changes = {
            3600.0 * hour: rate for hour, rate in enumerate(rates) if rate != rates[hour - 1]
        }
        return changes or {0.0: rates[0]}

    def _say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self._notify(text)


def _by_time(entry: Entry) -> dict[float, float]:
    from swarmsplit.measurements.orders.moments import time_of_day

    rates: dict[float, float] = {}
    for key, value in entry.pairs():
        here = Entry(entry.node, entry.file, value.line, entry.way)
        if (at := time_of_day(key)) is None:
            raise here.error(f'has the key {quoted(key)}; expected a time of day, such as "06:00"')
        if at in rates and rates[at] != _rate(value):
            raise here.error(f"has two demands from {clock(at)}")
        rates[at] = _rate(value)
    return rates


def _rate(entry: Entry) -> float:
    if (rate := entry.number()) < 0:
        raise entry.wrong("a demand is 0 or more")
    return rate
