"""The planner's tasks as they stand: filed, learned about, and edited by operators."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from swarmsplit.curves import Curve, from_spec
from swarmsplit.mission.entries import Entry, read_task, task_entry
from swarmsplit.mission.mission import Task
from swarmsplit.mission.records import Plan, Refit


@dataclass(frozen=True)
class Item:
    """One task, whose curve is the best estimate."""

    task: Task
    next_curve: Curve
    """The curve to plan with."""
    edition: int = 0


@dataclass(frozen=True)
class Agenda:
    """The tasks by name. Every change gives a new agenda, so a refused one leaves no trace."""

    items: dict[str, Item]
    editions: int = 0

    @classmethod
    def of(cls, tasks: Iterable[Task]) -> "Agenda":
        return cls({task.name: Item(replace(task, world=None), task.curve) for task in tasks})

    @classmethod
    def read(cls, entry: Entry) -> "Agenda":
        items = (
            Item(read_task(item["task"]), from_spec(item["next_curve"]), item["edition"])
            for item in entry["items"]
        )
        return cls({item.task.name: item for item in items}, entry["editions"])

    def entry(self) -> Entry:
        items = [
            {"task": task_entry(i.task), "next_curve": i.next_curve.to_spec(), "edition": i.edition}
            for i in self.items.values()
        ]
        return {"items": items, "editions": self.editions}

    def with_task(self, task: Task) -> "Agenda":
        """Add or replace a task. A new curve starts its learning afresh."""
        old = self.items.get(task.name)
        if old and (old.task.curve, old.task.controller) == (task.curve, task.controller):
            return replace(self, items={**self.items, task.name: replace(old, task=task)})
        edition = self.editions + 1
        return Agenda({**self.items, task.name: Item(task, task.curve, edition)}, edition)

    def without(self, name: str) -> "Agenda":
        return replace(self, items={key: item for key, item in self.items.items() if key != name})

    def refitted(self, refit: Refit, plan: Plan | None) -> "Agenda":
        """Take in what was learned under ``plan``, except of curves that were replaced since."""
        ran = {team.task.name: team.edition for team in plan.teams} if plan else {}
        items = dict(self.items)
        for estimate in refit.estimates:
            item = items.get(estimate.task)
            if item and item.edition == ran.get(estimate.task, 0):
                task = replace(item.task, curve=estimate.curve)
                items[estimate.task] = Item(task, estimate.next_curve, item.edition)
        return replace(self, items=items)
