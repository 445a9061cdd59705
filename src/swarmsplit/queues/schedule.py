"""Demand by the time of day, and the unit in which it is counted."""

import math
import time
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from swarmsplit.errors import InputError

DAY = 86_400.0
MAX_CHANGES = 288
"""The most times of day at which the demands of a mission change."""
PERIODS = {"second": 1.0, "minute": 60.0, "hour": 3600.0}
USUAL_UNIT = "jobs/hour"


@dataclass(frozen=True)
class Schedule:
    """Rates of arrival that repeat each day. The last holds through midnight, until the first."""

    times: tuple[float, ...]
    """Seconds after midnight, rising."""
    rates: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.times) == len(self.rates) <= MAX_CHANGES:
            raise InputError(f"a schedule has 1 to {MAX_CHANGES} times, and a demand for each")
        if not (self.times[0] >= 0 and all(a < b for a, b in pairwise((*self.times, DAY)))):
            raise InputError("a schedule's times rise, and lie from 0 to below 86,400 seconds")
        if not all(0 <= rate < math.inf for rate in self.rates):
            raise InputError("a schedule's demands are finite, and 0 or more")

    @classmethod
    def steady(cls, rate: float) -> "Schedule":
        return cls((0.0,), (rate,))

    @property
    def varies(self) -> bool:
        return len(self.times) > 1

    def at(self, moment: float) -> float:
        return self.rates[bisect_right(self.times, moment % DAY) - 1]

    def mean(self, start: float, seconds: float) -> float:
        """Return the mean rate from ``start`` on."""
        days, rest = divmod(seconds, DAY)
        start %= DAY
        is_level = bisect_right(self.times, start) == bisect_right(self.times, start + rest)
        if not self.varies or (is_level and start + seconds <= DAY):
            return self.at(start)
        return (days * self._total(0, DAY) + self._total(start, start + rest)) / seconds

    def spec(self) -> float | dict[str, float]:
        """Return it as a mission file states it."""
        pairs = zip(self.times, self.rates, strict=True)
        return {clock(at): rate for at, rate in pairs} if self.varies else self.rates[0]

    def _total(self, start: float, end: float) -> float:
        changes = (at + day for day in (0, DAY) for at in self.times if start < at + day < end)
        return sum(self.at(a) * (b - a) for a, b in pairwise((start, *changes, end)))


def changes(schedules: Iterable[Schedule | None]) -> list[float]:
    """Return the times of day at which any demand changes."""
    return sorted({at for each in schedules if each and each.varies for at in each.times})


def clock(moment: float) -> str:
    """Return the time of day as ``06:00``, with seconds only if it has some."""
    return time.strftime("%H:%M:%S", time.gmtime(round(moment) % DAY)).removesuffix(":00")


def local_now() -> float:
    """Return the seconds since 1970 on this machine's local clock, so that days are whole."""
    return (now := time.time()) + time.localtime(now).tm_gmtoff


def seconds_of(unit: str) -> float:
    """Return the seconds for which a rate such as ``orders/hour`` is stated."""
    return PERIODS.get((unit or USUAL_UNIT).rpartition("/")[2], PERIODS["hour"])


def jobs_of(unit: str) -> str:
    """Return what is counted, such as ``orders``."""
    return (unit or USUAL_UNIT).rpartition("/")[0]
