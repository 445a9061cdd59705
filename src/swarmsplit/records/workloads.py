"""What has been reported of each task's queue, with stale and absurd reports set aside."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np

from swarmsplit.curves.curve import tabulate
from swarmsplit.files.wording import quoted
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.queues.schedule import DAY, Schedule, seconds_of
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.journal import JsonObject

_STALE_ROUNDS, _STALE_SECONDS = 3, 60.0
_SMOOTHING = 4  # rounds
_MOST_ARRIVALS, _MOST_DAYS = 1000, 30  # Against what the whole fleet can do.
_JITTER = 0.05  # seconds


@dataclass(frozen=True)
class Workload:
    """One report. It was true ``age`` seconds ago."""

    task: str
    waiting: float | None = None
    arrivals: float | None = None
    age: float = 0.0


@dataclass(frozen=True)
class Expectation:
    """What to plan one task for."""

    waiting: float | None
    schedule: Schedule | None
    excess: float = 0.0
    """By how much the arrivals have lately exceeded the schedule."""

    def arrivals(self, start: float, seconds: float) -> float | None:
        if self.schedule is None:
            return None
        return max(self.schedule.mean(start, seconds) + self.excess, 0.0)


@dataclass(frozen=True)
class _Heard:
    """The latest of each figure of one task, and when it was true."""

    waiting: float | None = None
    counted: float = 0.0
    rate: float | None = None
    """One that was given alone. It does not go stale."""
    given: float = 0.0
    excess: float | None = None
    measured: float = 0.0
    level: float = 0.0
    since: float = 0.0
    """The smoothed excess was ``level`` at this time, and has approached ``excess`` since."""


class Workloads:
    """Times are seconds on the local clock."""

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self._patience = max(_STALE_ROUNDS * mission.round_seconds, _STALE_SECONDS)
        self._heard: dict[str, _Heard] = {}
        self._absurd: dict[str, tuple[float, str]] = {}

    def hear(self, report: Workload, task: Task | None, now: float) -> bool:
        """Take in a report on ``task``, or raise :class:`Dropped`. Return whether it is news."""
        heard, at = self._heard.get(report.task, _Heard()), now - report.age
        latest = heard.given if report.waiting is None else heard.counted
        if report.age > 0 and at < latest + _JITTER and latest <= now:  # The clock may be put back.
            return False
        if task is None or (fault := _fault(report, task, self._mission)):
            fault = fault if task else "the mission has no such task"
            if len(self._absurd) < 100 or task:
                self._absurd[report.task] = now, fault
            raise Dropped(Reason.IMPOSSIBLE, f"queue report on {quoted(report.task)}: {fault}")
        self._absurd.pop(task.name, None)
        if report.waiting is None:
            self._heard[task.name] = replace(heard, rate=report.arrivals, given=at)
            return True
        self._heard[task.name] = replace(heard, waiting=report.waiting, counted=at)
        if report.arrivals is not None:
            self._heard[task.name] = replace(self._heard[task.name], rate=None)
            self.measure(task, report.arrivals, at)
        return True

    def measure(self, task: Task, arrivals: float, at: float) -> None:
        """Take in a recent rate of arrival, which is noisy."""
        heard, round = self._heard.get(task.name, _Heard()), self._mission.round_seconds
        excess = arrivals - (task.demands.mean(at - round, round) if task.demands else 0.0)
        since = min(max(heard.measured, at - round), at)
        level = 0.0 if task.demands else excess
        level = self._smoothed(heard, since) if self._is_fresh(heard.measured, at) else level
        self._heard[task.name] = replace(
            heard, excess=excess, measured=at, level=level, since=since
        )

    def measured_since(self, task: str, start: float) -> bool:
        return task in self._heard and self._heard[task].measured >= start

    def expected(self, task: Task, now: float) -> Expectation:
        heard, schedule = self._heard.get(task.name, _Heard()), task.demands
        waiting = heard.waiting if self._is_fresh(heard.counted, now) else None
        if heard.rate is not None and not (schedule and _has_changed(schedule, heard.given, now)):
            return Expectation(waiting, Schedule.steady(heard.rate))
        if heard.excess is None or not self._is_fresh(heard.measured, now):
            return Expectation(waiting, schedule)
        return Expectation(waiting, schedule or Schedule.steady(0.0), self._smoothed(heard, now))

    def set_aside(self, now: float) -> dict[str, str]:
        """Return, by task, why its latest report is not used."""
        self._absurd = {k: v for k, v in self._absurd.items() if self._is_fresh(v[0], now)}
        stale = {
            name: f"it is older than {self._patience:,.0f} s"
            for name, heard in self._heard.items()
            if heard.waiting is not None and not self._is_fresh(heard.counted, now)
            if now < heard.counted + DAY and heard.given < heard.counted + self._patience
        }
        return stale | {name: fault for name, (_, fault) in self._absurd.items()}

    def entry(self) -> JsonObject:
        return {name: asdict(heard) for name, heard in self._heard.items()}

    def restore(self, entry: JsonObject) -> None:
        self._heard = {name: _Heard(**heard) for name, heard in entry.items()}

    def _is_fresh(self, at: float, now: float) -> bool:
        return bool(at) and now - at <= self._patience

    def _smoothed(self, heard: _Heard, now: float) -> float:
        kept = math.exp(-max(now - heard.since, 0) / (_SMOOTHING * self._mission.round_seconds))
        level = kept * heard.level + (1 - kept) * (heard.excess or 0.0)
        jobs = level * self._mission.round_seconds / seconds_of(self._mission.unit)
        return level if heard.excess or abs(jobs) > 1e-3 else 0.0


def _has_changed(schedule: Schedule, start: float, end: float) -> bool:
    return schedule.varies and any(0 < (at - start) % DAY <= end - start for at in schedule.times)


def _fault(report: Workload, task: Task, mission: Mission) -> str:
    if task.kind.votes:
        return "a vote has no queue"
    sizes = np.geomspace(1, min(mission.robots, task.curve.max_robots or mission.robots), 16)
    most = float(tabulate(task.curve, np.rint(sizes)).max()) * max([1, *task.skill.values()])
    most = max(most, *(task.demands.rates if task.demands else ()), 1 / 3600)
    for name, value in (("waiting", report.waiting), ("arrivals", report.arrivals)):
        if value is not None and not 0 <= value < math.inf:
            return f"{name} is {value:g}"
    if not 0 <= report.age < math.inf:
        return f"its age is {report.age:g}"
    if report.waiting is report.arrivals is None:
        return "it has no figure"
    if (report.arrivals or 0) > _MOST_ARRIVALS * most:
        return (
            f"{report.arrivals:g} arrivals are over {_MOST_ARRIVALS:,} times what the fleet can do"
        )
    if (report.waiting or 0) > _MOST_DAYS * most * DAY / seconds_of(mission.unit):
        return f"{report.waiting:g} waiting would take the whole fleet over {_MOST_DAYS} days"
    return ""
