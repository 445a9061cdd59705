"""A run's history, task by task."""

from dataclasses import dataclass, field
from functools import cached_property

from swarmsplit.curves import Jury, MixedJury
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import Estimate, History, Outcome, Team

LARGEST_CHANCE = 1.05  # A curve that was fitted to chances may overshoot a little.
_LARGEST_REPORT = 1e300  # A bag holds whatever was published, even infinity and NaN.


@dataclass
class TaskHistory:
    """What happened to one task. Teams and outcomes go by round."""

    first: Task
    last: Task
    """The task as its first and last plan had it."""
    teams: dict[int, Team] = field(default_factory=dict)
    unserved: set[int] = field(default_factory=set)
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    estimate: Estimate | None = None
    """The latest."""

    @property
    def name(self) -> str:
        return self.last.name

    @property
    def votes(self) -> bool:
        """Whether its teams decide, and do not report a performance."""
        return self.last.kind.votes and not self.reports()  # Its kind may be unknown here.

    @property
    def method(self) -> str:
        return self.last.controller + ", with interference" * self.last.interference

    @cached_property
    def ran_out(self) -> set[int]:
        """The rounds in which the team is known to have lacked work."""
        return {n for n, outcome in self.outcomes.items() if outcome.work and outcome.work.ran_out}

    def size(self, round: int) -> int:
        return len(self.teams[round].robots) if round in self.teams else 0

    def judged(self) -> list[Outcome]:
        """Return the outcomes that are known to be right or wrong."""
        return [outcome for outcome in self.outcomes.values() if outcome.correct is not None]

    def chance(self, round: int) -> float | None:
        """Return the predicted chance of a right decision, unless the curve was no chance."""
        team = self.teams.get(round)
        if not (team and team.task.kind.votes) or team.expected > LARGEST_CHANCE:
            return None
        # A speed-up is 1 for a lone robot, which is no claim to be always right.
        is_speed_up = team.expected == len(team.robots) == 1 and not isinstance(
            team.task.curve, Jury | MixedJury
        )
        return None if is_speed_up else min(team.expected, 1.0)

    def predictions(self) -> dict[int, tuple[float, bool]]:
        """Return, by round, the predicted chance and whether the team was right."""
        pairs = ((outcome, self.chance(outcome.round)) for outcome in self.judged())
        return {o.round: (chance, bool(o.correct)) for o, chance in pairs if chance is not None}

    def reports(self) -> dict[int, float]:
        """Return, by round, the performance that the team reported."""
        told = ((round, outcome.performance) for round, outcome in self.outcomes.items())
        return {n: value for n, value in told if value is not None and abs(value) < _LARGEST_REPORT}


def by_task(history: History) -> list[TaskHistory]:
    """Return the history of each task that a plan names, in order of appearance."""
    tasks: dict[str, TaskHistory] = {}

    def task_of(task: Task) -> TaskHistory:
        if task.name not in tasks:
            tasks[task.name] = TaskHistory(task, task)
        tasks[task.name].last = task
        return tasks[task.name]

    for plan in history.plans:
        for team in plan.teams:
            task_of(team.task).teams[plan.round] = team
        for task in plan.unserved:
            task_of(task).unserved.add(plan.round)
    for outcome in history.outcomes:
        if outcome.task in tasks:
            tasks[outcome.task].outcomes[outcome.round] = outcome
    for refit in history.refits:
        for estimate in refit.estimates:
            if estimate.task in tasks:
                tasks[estimate.task].estimate = estimate
    return list(tasks.values())
