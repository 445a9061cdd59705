"""The monitor's view of the queues: what each of them did in the round."""

from contextlib import suppress

from swarmsplit.mission.mission import Mission, Task
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.records.dropped import Dropped
from swarmsplit.records.rounds import Outcome, Plan, Work
from swarmsplit.records.workloads import Workload, Workloads


class QueueWatch:
    def __init__(self, mission: Mission) -> None:
        self._workloads, self._unit = Workloads(mission), seconds_of(mission.unit)
        self._tasks: dict[str, Task] = {task.name: task for task in mission.tasks}
        self._first: dict[str, float] = {}
        self._least: dict[str, float] = {}
        self._arrivals: dict[str, list[float]] = {}

    def begin(self, plan: Plan, now: float) -> None:
        """Start on a new round."""
        self._tasks = {t.name: t for t in (*(team.task for team in plan.teams), *plan.unserved)}
        counts = {n: self._workloads.expected(t, now).waiting for n, t in self._tasks.items()}
        self._first = {name: count for name, count in counts.items() if count is not None}
        self._least, self._arrivals = dict(self._first), {}

    def hear(self, report: Workload, now: float) -> None:
        with suppress(Dropped):  # The planner names it.
            is_news = self._workloads.hear(report, self._tasks.get(report.task), now)
            if is_news and (waiting := report.waiting) is not None:
                self._least[report.task] = min(self._least.get(report.task, waiting), waiting)
                if report.arrivals is not None:
                    total, count = self._arrivals.get(report.task, (0.0, 0))
                    self._arrivals[report.task] = [total + report.arrivals, count + 1]

    def work(self, outcome: Outcome, busy: float | None, seconds: float, now: float) -> Work:
        """Return what is known of the round that ``outcome`` ends, which took ``seconds``."""
        name, arrivals = outcome.task, None
        task = self._tasks.get(name)
        waiting = self._workloads.expected(task, now).waiting if task else None
        if name in self._arrivals:
            arrivals = self._arrivals[name][0] / self._arrivals[name][1]
        elif waiting is not None and name in self._first and outcome.performance is not None:
            growth = (waiting - self._first[name]) * self._unit / seconds
            arrivals = max(outcome.performance + growth, 0.0)
        least = None if waiting is None else self._least.get(name)
        return Work(now, seconds, busy, waiting, least, arrivals)
