"""The planner's decisions: which plan is in force, and when the next one starts."""

import hashlib
import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from swarmsplit.errors import InputError, RunError
from swarmsplit.mission.mission import Mission
from swarmsplit.nodes.planner.absences import with_absences
from swarmsplit.nodes.planner.queue_teams import Queues
from swarmsplit.nodes.planner.robot_types import with_types
from swarmsplit.nodes.planner.task_list import TaskList
from swarmsplit.nodes.planner.teams import propose
from swarmsplit.queues.schedule import local_now
from swarmsplit.records import journal
from swarmsplit.records.as_json import plan_entry, read_plan, task_entry
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.roster import Fleet, Hold
from swarmsplit.records.rounds import Outcome, Plan, PublishedPlan, Refit
from swarmsplit.records.workloads import Workload, Workloads


class Planner:
    """Starts a round when the one before is closed. Within a round, no team grows.

    With a ``state`` file, every plan, edit and hold is on disk before it is returned, and a new
    planner carries on from there. If ``simulated``, no team outgrows its arena.
    """

    def __init__(
        self,
        mission: Mission,
        state: Path | None,
        *,
        simulated: bool,
        clock: Callable[[], float] = local_now,
    ) -> None:
        self.mission, self._clock, self._workloads = mission, clock, Workloads(mission)
        self._state = state
        self._simulated = simulated
        self._limits = {
            task.name: replace(task, interference=True).simulation(mission.model).room()
            for task in mission.tasks
            if simulated and task.world
        }
        self.id = secrets.randbits(63) + 1
        """Names this mission in messages, so that those of another are not believed."""
        self._revision = 0
        self._closed = 0
        self._in_step = False
        self._announced: tuple[object, ...] = False, Hold.RUNNING, None
        self._commanded, self._emergency = Hold.RUNNING, False
        self.must_wait = False
        """Set this to pause the fleet without an operator. It is not stored."""
        self.task_list = TaskList.of(mission.tasks)
        self.plan: Plan | None = None
        """The plan in force, or the last one."""
        self._fingerprint = _fingerprint(mission) if state else ""
        if state and state.exists() and journal.read_one(state, self._restore) != self._fingerprint:
            raise InputError(f"{state}: belongs to another mission; name a new file for this one")

    @property
    def finished(self) -> bool:
        return self._closed >= self.mission.rounds

    def close_round(self, refit: Refit) -> None:
        """Take in the curves that end a round. A monitor's first word may be rounds ahead."""
        current = self.plan.round if self.plan else 0
        if refit.round > current and self._in_step:
            raise Dropped(Reason.OTHER_ROUND, f"curves of round {refit.round}")
        in_step, self._in_step = self._in_step, True
        if refit.round > self._closed:
            self._closed = refit.round
            self.task_list = self.task_list.refitted(refit, self.plan)
        elif in_step:
            reason = Reason.REPEATED if refit.round == self._closed else Reason.OTHER_ROUND
            raise Dropped(reason, f"curves of round {refit.round}")

    def hear(self, report: Workload) -> bool:
        """Take in a report on a queue, for the next round. Return whether it is news."""
        item = self.task_list.items.get(report.task)
        is_news = self._workloads.hear(report, item.task if item else None, self._clock())
        if is_news and report.waiting is None:  # Nobody may ever say it again.
            self._save()
        return is_news

    def hear_outcome(self, outcome: Outcome) -> None:
        """Take in the arrivals that the monitor has worked out, unless some were reported."""
        item, work = self.task_list.items.get(outcome.task), outcome.work
        if not (item and work) or work.arrivals is None:
            return
        if not self._workloads.measured_since(outcome.task, work.time - 0.99 * work.seconds):
            self._workloads.measure(item.task, work.arrivals, work.time)

    def queues(self, task_list: TaskList | None = None) -> Queues:
        """Return what is now expected of the tasks' queues."""
        now, items = self._clock(), (task_list or self.task_list).items
        expected = {name: self._workloads.expected(item.task, now) for name, item in items.items()}
        return Queues(self.mission, expected, now)

    def set_aside(self) -> dict[str, str]:
        """Return, by task, why its latest queue report is not used."""
        return self._workloads.set_aside(self._clock())

    def checker(self, task_list: TaskList, fleet: Fleet) -> Callable[[], None]:
        """Return the solve that refuses a ``task_list`` which cannot be planned."""
        solve = self.proposal(self._closed + 1, task_list, fleet)

        def check() -> None:
            if not solve().teams and self._simulated:
                raise InputError("no task would have a team, and a simulation gets no more robots")

        return check

    def edit(self, task_list: TaskList) -> None:
        """Work from ``task_list`` from the next round on."""
        self.task_list = task_list
        self._save()

    @property
    def question(self) -> tuple[int, TaskList] | None:
        """The round and the tasks that need a plan now, if any do."""
        is_busy = self._is_running or self.finished or self.hold
        return None if is_busy else (self._closed + 1, self.task_list)

    @property
    def _is_running(self) -> bool:
        return bool(self.plan and self.plan.teams and self.plan.round > self._closed)

    def proposal(self, round: int, task_list: TaskList, fleet: Fleet) -> Callable[[], Plan]:
        """Return the solve for a round's plan. It may be slow, and may run in any thread."""
        about = task_list, dict(with_types(self.mission, fleet)), self.plan, self._limits
        # On a site even a simulated robot must drive to its new task, and orders pile up meanwhile.
        steady = not self._simulated or bool(self.mission.site_tasks)
        queues = self.queues(task_list)
        return partial(propose, self.mission, round, *about, steady=steady, queues=queues)

    def preview(self, fleet: Fleet) -> Callable[[], Plan]:
        """Return the solve for the plan that would start if the round ended now."""
        return self.proposal(self.plan.round + 1 if self.plan else 1, self.task_list, fleet)

    @property
    def hold(self) -> Hold:
        return Hold.STOPPED if self._emergency else max(self._commanded, Hold(self.must_wait))

    def command(self, hold: Hold) -> None:
        """Pause, stop or resume. Resuming also ends an emergency stop; a pause ends no stop."""
        self._commanded = max(self._commanded, hold) if hold else hold
        self._emergency &= bool(hold)
        self._save()

    def set_emergency(self, engaged: bool) -> None:
        """Follow the fleet's ``emergency_stop``."""
        self._emergency = engaged
        self._save()

    def update(
        self, fleet: Fleet, *, complete: bool = True, answer: Plan | None = None
    ) -> PublishedPlan:
        """Return the plan in force. Unless the fleet is ``complete``, only its hold changes.

        Without an ``answer`` to the :attr:`question`, that is solved here.
        """
        before, plan = (self.plan, self._announced), self.plan
        typed, is_running = with_types(self.mission, fleet), self._is_running
        waits = not (is_running or self.finished) and bool(self.hold or not complete)
        self._announced = self.finished, self.hold, tuple(fleet) if waits else None
        if plan and is_running and complete:
            self.plan = with_absences(plan, typed)
        elif complete and self.question:
            self.plan = answer or self.proposal(*self.question, fleet)()
            if self._simulated and not (self.plan.teams or self.plan.short_of_robots):
                raise InputError("no task is worth a robot; give one a min_robots of 1")
        if (self.plan, self._announced) != before:
            self._revision += 1
            self._save()
        if self.plan and not (waits or self.finished):
            return self.published(self.plan, fleet)
        idle, objective = tuple(fleet) * waits, self.mission.objective
        types = self.mission.type_names
        plan = Plan(
            self._closed + waits, (), idle, objective=objective, types=types, unit=self.mission.unit
        )
        return self.published(
            replace(plan, idle_types=tuple(typed[r].type for r in idle if types)), fleet
        )

    def outrank(self, revision: int) -> None:
        """Have the next plan hold against one of this ``revision`` that went out under our id."""
        if revision > self._revision:
            self._revision, self._announced = revision, ()

    def last_word(self, fleet: Fleet) -> PublishedPlan:
        """Return the plan with which a planner that ends pauses its fleet, even on a full disk."""
        self.must_wait = True
        with suppress(RunError):
            return self.update(fleet, complete=False)
        self._state = None
        return self.update(fleet, complete=False)

    def published(self, plan: Plan, fleet: Fleet) -> PublishedPlan:
        heard = tuple(presence.token for presence in fleet.values() if presence.token)
        model = self.mission.model
        return PublishedPlan(plan, self.id, self._revision, model, self.finished, heard, self.hold)

    def _save(self) -> None:
        if self._state:
            entry = {
                "mission": self._fingerprint,
                "planner": self.id,
                "revision": self._revision,
                "closed": self._closed,
                "hold": self._commanded.name.lower(),
                "emergency": self._emergency,
                "agenda": self.task_list.entry(),
                "plan": self.plan and plan_entry(self.plan),
                "workloads": self._workloads.entry(),
            }
            journal.write_one(self._state, entry)

    def _restore(self, entry: JsonObject) -> str:
        self.id, self._revision = int(entry["planner"]), int(entry["revision"])
        if not self._simulated:  # The first plan must outrank a last word that was not stored.
            self.outrank(self._revision + 2)
        self._closed = int(entry["closed"])
        self._commanded = Hold[entry.get("hold", "running").upper()]
        self._emergency = bool(entry.get("emergency"))
        self.task_list = TaskList.read(entry["agenda"])
        self.plan = entry["plan"] and read_plan(entry["plan"])
        self._workloads.restore(entry.get("workloads", {}))
        return str(entry["mission"])


def _fingerprint(mission: Mission) -> str:
    """Return a digest of the file's tasks, which a stored task list would silently replace."""
    tasks = [task_entry(task) for task in mission.tasks]
    return hashlib.sha256(json.dumps(tasks, sort_keys=True).encode()).hexdigest()
