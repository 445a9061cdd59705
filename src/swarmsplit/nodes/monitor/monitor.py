"""The monitor's work: each outcome is checked, stored once, and learned from."""

import time
from contextlib import suppress
from dataclasses import replace

from swarmsplit.errors import InputError
from swarmsplit.learning.learner import Learner
from swarmsplit.mission.mission import Mission
from swarmsplit.records import journal
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.rounds import History, Outcome, Plan, Refit, Team
from swarmsplit.records.run_folder import RunFolder

_SAVE_EVERY = 50  # Rounds. A restart goes over no more than so many.
LARGEST_PERFORMANCE = 1e100  # Beyond this, squares and products of reports overflow.


class Monitor:
    """Takes plans and outcomes, and closes a round with a refit once every team has reported.

    All is on disk before a method returns, and a new monitor on the same folder carries on from
    there. Hold ``folder.recording()`` while using one.
    """

    def __init__(self, mission: Mission, folder: RunFolder | None = None) -> None:
        self._mission = mission
        self._folder = folder
        self._learner = Learner(mission)
        self._editions = {task.name: 0 for task in mission.tasks}
        known = self._restore(folder) if folder else 0
        history = folder.since(known) if folder else History()
        self._plans = {plan.round: plan for plan in history.plans if plan.round > known}
        self._opened = dict.fromkeys(self._plans, time.monotonic())
        self._outcomes: dict[int, dict[str, Outcome]] = {number: {} for number in self._plans}
        for outcome in history.outcomes:
            if outcome.round > known:
                self._outcomes.setdefault(outcome.round, {})[outcome.task] = outcome
        self.refit = Refit(0, ())
        """The refit that closed the latest round."""
        for refit in history.refits:
            self._learn_up_to(refit.round)
            self.refit = refit

    def follow(self, plan: Plan) -> None:
        """Take in a round's plan, or a revision of it."""
        if plan.round > self.refit.round and plan.teams and plan != self._plans.get(plan.round):
            if self._folder:
                self._folder.add_plan(plan)
            self._plans[plan.round] = plan
            self._opened.setdefault(plan.round, time.monotonic())
            self._outcomes.setdefault(plan.round, {})

    def awaited(self, round: int) -> list[Team]:
        """Return the teams of ``round`` that have no outcome yet, in the plan's order."""
        teams = self._plans[round].teams if round in self._plans else ()
        return [team for team in teams if team.task.name not in self._outcomes[round]]

    def is_ahead(self, round: int) -> bool:
        """Whether the plan of ``round`` is yet to come."""
        return round > self.refit.round and round not in self._plans

    def check(self, outcome: Outcome) -> None:
        """Raise :class:`Dropped` unless ``outcome`` is awaited and possible."""
        about = f"outcome of {outcome.task!r} in round {outcome.round}"
        if outcome.round not in self._plans:
            raise Dropped(Reason.OTHER_ROUND, about)
        team = self._plans[outcome.round].team_of(outcome.task)
        if team is None or not set(outcome.robots) <= set(team.robots):
            raise Dropped(Reason.UNKNOWN, about)
        if outcome.task in self._outcomes[outcome.round]:
            raise Dropped(Reason.REPEATED, about)
        if not _is_possible(outcome, team):
            raise Dropped(Reason.IMPOSSIBLE, about)

    def record(self, outcome: Outcome) -> None:
        """Store ``outcome``, or raise :class:`Dropped`."""
        self.check(outcome)
        if self._folder:
            self._folder.add_outcome(outcome)
        self._outcomes[outcome.round][outcome.task] = outcome

    def close(self) -> Refit | None:
        """Close the earliest round whose teams have all reported, and return its refit."""
        number = next((n for n in sorted(self._plans) if not self.awaited(n)), None)
        if number is None:
            return None
        plan, opened = self._plans[number], self._opened[number]
        self._learn_up_to(number)
        self.refit = self._learner.refit(number, [team.task for team in plan.teams])
        if self._folder:
            self._folder.close_round(self.refit, self._refitted(plan), time.monotonic() - opened)
            if number % _SAVE_EVERY == 0:
                state = {
                    "round": number,
                    "editions": self._editions,
                    "tasks": self._learner.entry(),
                }
                journal.write_one(self._folder.monitor_state, state)
        return self.refit

    def _restore(self, folder: RunFolder) -> int:
        """Take in what was learned up to some round, and return that. It only saves time."""

        def read(state: JsonObject) -> int:
            round, editions = int(state["round"]), dict(state["editions"])
            if round > folder.closed():
                return 0
            self._learner.restore(state["tasks"])
            self._editions = editions
            return round

        with suppress(InputError):
            return journal.read_one(folder.monitor_state, read)
        return 0

    def _learn_up_to(self, last: int) -> None:
        for number in sorted(n for n in self._plans if n <= last):
            del self._opened[number]
            outcomes = self._outcomes.pop(number)
            for team in self._plans.pop(number).teams:
                name = team.task.name
                if self._editions.get(name) != team.edition:
                    self._editions[name] = team.edition
                    self._learner.set_prior(team.task)
                if name in outcomes:
                    self._learner.observe(team.task, outcomes[name], team)

    def _refitted(self, plan: Plan) -> Mission:
        """Return the mission with the tasks of ``plan`` and their learned curves."""
        listed = {task.name: task for task in self._mission.tasks}
        order = {name: index for index, name in enumerate(listed)}
        learned = {estimate.task: estimate.curve for estimate in self.refit.estimates}
        served = [replace(team.task, curve=learned[team.task.name]) for team in plan.teams]
        tasks = [
            replace(task, world=listed[task.name].world) if task.name in listed else task
            for task in (*served, *plan.unserved)
        ]
        tasks.sort(key=lambda task: order.get(task.name, len(order)))
        return replace(self._mission, tasks=tuple(tasks))


def _is_possible(outcome: Outcome, team: Team) -> bool:
    if outcome.team_size > len(team.robots) or (outcome.team_size == 0 and not outcome.timed_out):
        return False
    if not team.task.kind.votes:
        if outcome.performance is None:
            return outcome.timed_out
        return 0 <= outcome.performance <= LARGEST_PERFORMANCE
    by_robot = (outcome.robots, set(outcome.robots), outcome.first_opinions, outcome.samples)
    return (
        all(len(values) == outcome.team_size for values in by_robot)
        and outcome.performance is None
        and outcome.timed_out != bool(outcome.decision)
    )
