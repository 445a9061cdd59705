"""What a recorder has to decide: which heartbeats to keep, and when it has a whole mission."""

from swarmsplit.records.rounds import PublishedPlan

_HEARTBEATS_A_SECOND = 100
_REMEMBERED = 100  # rounds
_MOST_ROBOTS = 100_000


class Thinning:
    """Keeps every change of a robot's state, and a fair share of a large fleet's other beats."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, float]] = {}

    def keeps(self, robot: str, state: object, now: float) -> bool:
        before, then = self._kept.get(robot, (None, now))
        if state == before and now < then + len(self._kept) / _HEARTBEATS_A_SECOND:
            return False
        if len(self._kept) >= _MOST_ROBOTS:
            self._kept.clear()
        self._kept[robot] = state, now
        return True


class Checklist:
    """Ticks off outcomes and curves, which DDS may deliver before or after the finished plan."""

    def __init__(self) -> None:
        self._teams: dict[int, list[str]] = {}
        self._reported: set[tuple[int, str]] = set()
        self._closed = 0
        self._last: int | None = None

    @property
    def finished(self) -> bool:
        """Whether the planner has ended the mission."""
        return self._last is not None

    def plan(self, published: PublishedPlan) -> None:
        plan = published.plan
        self._last = plan.round if published.finished else None
        if plan.teams:
            self._teams[plan.round] = [team.task.name for team in plan.teams]

    def outcome(self, round: int, task: str) -> None:
        self._reported.add((round, task))

    def curves(self, round: int) -> None:
        self._closed = max(self._closed, round)
        self._teams = {n: tasks for n, tasks in self._teams.items() if n > round - _REMEMBERED}
        self._reported = {key for key in self._reported if key[0] > round - _REMEMBERED}

    def missing(self) -> list[str]:
        """Return, in words, what has yet to come."""
        missing = [
            f"the outcome of {task!r} in round {round}"
            for round, tasks in self._teams.items()
            for task in tasks
            if (round, task) not in self._reported
        ]
        if self._last is not None and self._closed < self._last:
            missing.append(f"the curves of round {self._last}")
        return missing
