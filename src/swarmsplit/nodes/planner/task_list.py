"""The planner's tasks as they stand: read from the file, refitted, and edited by operators."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from swarmsplit.curves import Curve, from_spec
from swarmsplit.mission.mission import Task
from swarmsplit.records.as_json import read_task, task_entry
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.rounds import Plan, Refit


@dataclass(frozen=True)
class ListedTask:
    """One task, whose curve is the best estimate."""

    task: Task
    next_curve: Curve
    """The curve to plan with."""
    edition: int = 0


@dataclass(frozen=True)
class TaskList:
    """The tasks by name. Every change gives a new task list, so a refused one leaves no trace."""

    items: dict[str, ListedTask]
    editions: int = 0

    @classmethod
    def of(cls, tasks: Iterable[Task]) -> "TaskList":
        plain = (replace(task, world=None, prior_strength=None) for task in tasks)
        return cls({task.name: ListedTask(task, task.curve) for task in plain})

    @classmethod
    def read(cls, entry: JsonObject) -> "TaskList":
        items = (
            ListedTask(read_task(item["task"]), from_spec(item["next_curve"]), item["edition"])
            for item in entry["items"]
        )
        return cls({item.task.name: item for item in items}, entry["editions"])

    def entry(self) -> JsonObject:
        items = [
            {"task": task_entry(i.task), "next_curve": i.next_curve.to_spec(), "edition": i.edition}
            for i in self.items.values()
        ]
        return {"items": items, "editions": self.editions}

    def with_task(self, task: Task) -> "TaskList":
        """Add or replace a task. A new curve starts its learning afresh."""
        old = self.items.get(task.name)
        if old and (old.task.curve, old.task.controller) == (task.curve, task.controller):
            return replace(self, items={**self.items, task.name: replace(old, task=task)})
        edition = self.editions + 1
        return TaskList({**self.items, task.name: ListedTask(task, task.curve, edition)}, edition)

    def without(self, name: str) -> "TaskList":
        return replace(self, items={key: item for key, item in self.items.items() if key != name})

    def refitted(self, refit: Refit, plan: Plan | None) -> "TaskList":
        """Take in what was learned under ``plan``, except of curves that were replaced since."""
        ran = {team.task.name: team.edition for team in plan.teams} if plan else {}
        items = dict(self.items)
        for estimate in refit.estimates:
            item = items.get(estimate.task)
            if item and item.edition == ran.get(estimate.task, 0):
                task = replace(item.task, curve=estimate.curve)
                items[estimate.task] = ListedTask(task, estimate.next_curve, item.edition)
        return replace(self, items=items)
