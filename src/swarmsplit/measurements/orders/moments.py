"""Times of day and dates, as people and programs write them."""

import re
import time
from calendar import timegm
from collections.abc import Set
from contextlib import suppress
from datetime import datetime
from itertools import product
from typing import NamedTuple

_TIME = (
    r"(?P<hour>\d{1,2})(?:[:h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?"
    r"|(?=\s?[ap]))\s?(?:(?P<half>[ap])\.?m\.?)?"
)
_OF_DAY = re.compile(_TIME, re.IGNORECASE)
_STAMP = re.compile(
    rf"(?:(?P<date>[^:]{{6,40}}?),?(?:\s+|[T_]))?{_TIME}\s?"
    r"(?P<zone>(?:GMT|UTC)?[-+]\d\d(?::?\d\d)?|[A-Z]{1,4})?",
    re.IGNORECASE,
)
_EPOCH = re.compile(r"(1\d{9})(?:\.\d+|\d{3})?")  # Seconds or milliseconds since 1970.
_UTC = re.compile(r"Z|UTC|GMT|(GMT|UTC)?\+00(:?00)?", re.IGNORECASE)
_ORDERS = ("%Y {} %d", "%d {} %Y", "{} %d %Y", "%d {} %y", "{} %d %y")
_FORMATS = [order.format(month) for order, month in product(_ORDERS, ("%m", "%b", "%B"))]


class Moment(NamedTuple):
    date: str
    """As it was written, or empty."""
    hour: int
    was_utc: bool = False
    zone: str = ""
    on_the_hour: bool = False


def time_of_day(text: str) -> float | None:
    """Return the seconds after midnight of a time such as ``06:00`` or ``3 pm``."""
    return _seconds(parts) if (parts := _OF_DAY.fullmatch(text.strip())) else None


def moment(text: str) -> Moment | None:
    """Return a time with its date, on the local clock. Only UTC is converted."""
    if epoch := _EPOCH.fullmatch(text):
        return _local(int(epoch[1]))
    parts = _STAMP.fullmatch(text) if len(text) < 80 else None
    if not parts or (seconds := _seconds(parts)) is None:
        return None
    date = parts["date"] or ""
    if _UTC.fullmatch(parts["zone"] or ""):
        with suppress(ValueError, OverflowError):
            return _local(timegm(datetime.fromisoformat(date).timetuple()) + seconds)
    return Moment(date, int(seconds // 3600), False, parts["zone"] or "", not seconds % 3600)


def day_numbers(dates: Set[str]) -> dict[str, int]:
    """Number the days. If day and month could be swapped, the reading that spans less is taken."""
    plain, found = {date: re.sub(r"[-/.,\s]+", " ", date).strip() for date in dates}, []
    for form in (*_FORMATS, *(f"%a {each}" for each in _FORMATS)):
        with suppress(ValueError):
            found.append(
                {d: datetime.strptime(text, form).toordinal() for d, text in plain.items()}
            )
    return min(found, key=lambda days: max(days.values()) - min(days.values()), default={})


def _seconds(parts: re.Match[str]) -> float | None:
    hour, rest = int(parts["hour"]), 60 * int(parts["minute"] or 0) + int(parts["second"] or 0)
    if parts["half"] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (parts["half"].lower() == "p")
    elif parts["half"] or not parts["minute"] or 3600 * hour + rest > 86_400:
        return None
    return float(hour % 24 * 3600 + rest)


def _local(seconds: float) -> Moment:
    local = time.localtime(seconds)
    return Moment(time.strftime("%Y-%m-%d", local), local.tm_hour, True, "UTC", not seconds % 3600)
