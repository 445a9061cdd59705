"""The planner's mind: which plan is in force, and when the next one starts."""

import hashlib
import json
import secrets
from dataclasses import replace
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.mission import journal
from swarmsplit.mission.agenda import Agenda
from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.entries import Entry, plan_entry, read_plan, task_entry
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.proposal import propose
from swarmsplit.mission.records import Bulletin, Plan, Refit, Team
from swarmsplit.mission.roster import Fleet
from swarmsplit.swarm.placement import capacity


class Dispatcher:
    """Starts a round when the one before is closed. Within a round, teams only lose members.

    With a ``state`` file, every plan and edit is on disk before it is returned, and a new
    dispatcher carries on from there. If ``simulated``, no team outgrows its arena.
    """

    def __init__(self, mission: Mission, state: Path | None, *, simulated: bool) -> None:
        self._mission = mission
        self._state = state
        self._simulated = simulated
        self._limits = {
            task.name: capacity(task.world, mission.model)
            for task in mission.tasks
            if simulated and task.world
        }
        self.planner = secrets.randbits(63) + 1
        """Names this mission in messages, so that those of another are not believed."""
        self._revision = 0
        self._closed = 0
        self._in_step = False
        self._announced_end = False
        self.agenda = Agenda.of(mission.tasks)
        self.plan: Plan | None = None
        """The plan in force, or the last one."""
        self._fingerprint = _fingerprint(mission) if state else ""
        if state and state.exists() and journal.read_one(state, self._restore) != self._fingerprint:
            raise InputError(f"{state}: belongs to another mission; name a new file for this one")

    @property
    def finished(self) -> bool:
        return self._closed >= self._mission.rounds

    def close_round(self, refit: Refit) -> None:
        """Take in the curves that end a round. A monitor's first word may be rounds ahead."""
        current = self.plan.round if self.plan else 0
        if refit.round > current and self._in_step:
            raise Dropped(Reason.OTHER_ROUND, f"curves of round {refit.round}")
        in_step, self._in_step = self._in_step, True
        if refit.round > self._closed:
            self._closed = refit.round
            self.agenda = self.agenda.refitted(refit, self.plan)
        elif in_step:
            reason = Reason.REPEATED if refit.round == self._closed else Reason.OTHER_ROUND
            raise Dropped(reason, f"curves of round {refit.round}")

    def edit(self, agenda: Agenda, fleet: Fleet) -> None:
        """Work from ``agenda`` from the next round on, unless it cannot be planned."""
        plan = self._propose(self._closed + 1, agenda, fleet)
        if self._simulated and not plan.teams:
            raise InputError("no task would have a team, and a simulation gets no more robots")
        self.agenda = agenda
        self._save()

    def update(self, fleet: Fleet) -> Bulletin:
        """Return the plan in force for the robots that are there now."""
        before = self.plan, self._announced_end
        self._announced_end = self.finished
        if self.plan and self.plan.teams and self.plan.round > self._closed:
            self.plan = _attendance(self.plan, fleet)
        elif not self.finished:
            self.plan = self._propose(self._closed + 1, self.agenda, fleet)
        if (self.plan, self._announced_end) != before:
            self._revision += 1
            self._save()
        ended = Plan(self._closed, (), objective=self._mission.objective)
        return self._bulletin(self.plan if self.plan and not self.finished else ended, fleet)

    def preview(self, fleet: Fleet) -> Bulletin:
        """Return the plan that would start if the round ended now."""
        running = self.plan.round if self.plan else 0
        return self._bulletin(self._propose(running + 1, self.agenda, fleet), fleet)

    def _propose(self, round: int, agenda: Agenda, fleet: Fleet) -> Plan:
        return propose(self._mission, round, agenda, fleet, self.plan, self._limits)

    def _bulletin(self, plan: Plan, fleet: Fleet) -> Bulletin:
        heard = tuple(presence.token for presence in fleet.values() if presence.token)
        model = self._mission.model
        return Bulletin(plan, self.planner, self._revision, model, self.finished, heard)

    def _save(self) -> None:
        if self._state:
            entry = {
                "mission": self._fingerprint,
                "planner": self.planner,
                "revision": self._revision,
                "closed": self._closed,
                "agenda": self.agenda.entry(),
                "plan": self.plan and plan_entry(self.plan),
            }
            journal.write_one(self._state, entry)

    def _restore(self, entry: Entry) -> str:
        self.planner, self._revision = int(entry["planner"]), int(entry["revision"])
        self._closed = int(entry["closed"])
        self.agenda = Agenda.read(entry["agenda"])
        self.plan = entry["plan"] and read_plan(entry["plan"])
        return str(entry["mission"])


def _fingerprint(mission: Mission) -> str:
    """Return a digest of the tasks as filed, which a stored agenda would silently replace."""
    tasks = [task_entry(task) for task in mission.tasks]
    return hashlib.sha256(json.dumps(tasks, sort_keys=True).encode()).hexdigest()


def _attendance(plan: Plan, fleet: Fleet) -> Plan:
    """Return ``plan`` with the silent members marked as lost, and the newcomers idle."""
    teams = tuple(replace(team, lost=_missing(team, fleet)) for team in plan.teams)
    working = {robot for team in teams for robot in set(team.robots) - set(team.lost)}
    return replace(plan, teams=teams, idle=tuple(robot for robot in fleet if robot not in working))


def _missing(team: Team, fleet: Fleet) -> tuple[str, ...]:
    # Under another token, the robot's software has restarted and knows nothing of this round.
    return tuple(
        robot
        for robot, token in zip(team.robots, team.tokens, strict=True)
        if robot not in fleet or fleet[robot].token != token
    )
