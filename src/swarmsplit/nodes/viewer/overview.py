"""The state of a fleet for an operator: teams, robots, what is awaited, and what is wrong."""

from __future__ import annotations

import json
from collections import deque
from dataclasses import replace
from typing import TYPE_CHECKING

from swarmsplit.files.wording import in_numeric_order, listed
from swarmsplit.messages import decode
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.queues.schedule import clock
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.roster import MAX_FLEET, Hold, Presence, State
from swarmsplit.records.rounds import History, Outcome, Plan, Refit, Team
from swarmsplit.records.work_done import TaskWork, work_done

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

_ROUNDS, _OUTCOMES = 200, 5_000  # What is remembered.
_SILENCE = 5.0  # seconds


class Overview(FleetState):
    """Times are seconds on any one clock."""

    def __init__(self) -> None:
        super().__init__()
        self.hold = Hold.RUNNING
        self._robots: dict[str, tuple[float, Presence]] = {}
        self._nodes: dict[str, tuple[float, bool, str, dict[str, str]]] = {}
        self._plans: dict[int, Plan] = {}
        self._past: deque[Outcome] = deque(maxlen=_OUTCOMES)
        self._refit = Refit(0, ())

    def hear_plan(self, message: msg.Plan) -> None:
        before = self._planner
        super().hear_plan(message)
        self.hold = decode.hold(message)
        if before not in (None, self._planner):
            self._plans, self._refit = {}, Refit(0, ())
            self._past.clear()
        if (plan := self.plan) and plan.teams:
            self._plans = {n: old for n, old in self._plans.items() if n > plan.round - _ROUNDS}
            self._plans[plan.round] = plan

    def hear_outcome(self, message: msg.Outcome) -> None:
        super().hear_outcome(message)
        self._past.append(decode.outcome(message))

    def hear_curves(self, message: msg.Curves) -> None:
        if message.round >= self._refit.round:
            self._refit = decode.refit(message)

    def hear_robot(self, message: msg.Heartbeat, now: float) -> None:
        self.hear_heartbeat(message)
        if message.robot in self._robots or len(self._robots) < MAX_FLEET:
            self._robots[message.robot] = now, decode.presence(message)

    def hear_node(
        self, name: str, well: bool, words: str, values: dict[str, str], now: float
    ) -> None:
        """Take in the diagnostics of a node at the base."""
        self._nodes[name] = now, well, words, values

    def history(self) -> History:
        """Return the recent rounds."""
        plans = tuple(self._plans[number] for number in sorted(self._plans))
        return History(plans, tuple(self._past), (self._refit,))

    def is_heard(self, node: str, now: float) -> bool:
        return node in self._nodes and now - self._nodes[node][0] < _SILENCE

    def queues(self) -> JsonObject:
        """Return what the planner takes each task's queue to be."""
        return json.loads(self._nodes.get("planner", (0, 0, "", {}))[3].get("queues", "{}"))

    def work(self) -> list[TaskWork]:
        """Return the recent work, with each queue as it is now."""
        latest, tasks = self.queues(), work_done(self.history())
        return [replace(t, waiting=latest.get(t.name, vars(t))["waiting"]) for t in tasks]

    def robots(self, now: float) -> dict[str, Presence | None]:
        """Return each robot that is heard, planned or lately lost. A silent one is ``None``."""
        heard = {name: robot for name, (at, robot) in self._robots.items() if now - at < _SILENCE}
        names = {*heard, *(self.plan.robots if self.plan else ())}
        if "planner" in self._nodes:
            names.update(json.loads(self._nodes["planner"][3].get("silent", "[]")))
        return {name: heard.get(name) for name in sorted(names, key=in_numeric_order)}

    def document(self, now: float) -> JsonObject:
        """Return all of it, as ``fleet status --json`` prints it."""
        plan, present = self.plan, self.robots(now)
        teams = {team.task.name: team for team in plan.teams} if plan else {}
        seats = {robot: team for team in teams.values() for robot in team.robots}
        robots = {name: _robot(name, robot, seats.get(name)) for name, robot in present.items()}
        types = plan.type_of if plan else {}
        for name in robots if plan and plan.types else ():
            robots[name]["type"] = types.get(name) or None
        state = self.hold.name.lower() if self.hold or teams else "waiting"
        work, unit = self.work(), plan.unit if plan else ""
        return {
            "state": "finished" if self.finished else state,
            "round": plan.round if plan else 0,
            "teams": {name: self._team(team) for name, team in teams.items()},
            "unserved": [task.name for task in plan.unserved] if plan else [],
            "idle": list(plan.idle) if plan else [],
            "robots": dict(sorted(robots.items(), key=lambda item: _urgency(item[1]))),
            "waiting_for": [] if self.finished else self._awaited(teams, robots),
            "trouble": [] if self.finished else self._trouble(robots, now),
            "unit": unit or None,
            "work": {task.name: _work(task, unit) for task in work},
        }

    def _team(self, team: Team) -> JsonObject:
        outcome = self.outcome(team.task.name)
        members: JsonObject = {"robots": team.robots, "lost": team.lost, "charging": team.away}
        members |= {"at_work": len(team.present)}
        return {**members, "expected": team.expected, "outcome": outcome and outcome.summary()}

    def _awaited(self, teams: dict[str, Team], robots: dict[str, JsonObject]) -> list[str]:
        if self.hold:
            has_rival = "planner" in self._nodes and "second base" in self._nodes["planner"][2]
            return ["one of the two bases to end" if has_rival else "`swarmsplit fleet resume`"]
        if not teams:
            words = self._nodes["planner"][3].get("waiting for") if "planner" in self._nodes else ""
            return [words or "enough robots for a task"]
        if (left := self._nodes.get("monitor", (0, 0, "", {}))[3].get("seconds left", "0")) != "0":
            return [f"the clock, which closes the round in {left} s"]
        awaited = []
        for name, team in teams.items():
            late = [r for r in team.present if robots[r]["state"] not in ("working", "idle")]
            what = "decision" if team.task.kind.votes else "report"
            who = listed((f"{robot} is {robots[robot]['state']}" for robot in late), "and")
            if not self.outcome(name):
                awaited.append(f"the {what} of {name}{f' ({who})' * bool(late)}")
        return awaited or ["the monitor, to close the round"]

    def _trouble(self, robots: dict[str, JsonObject], now: float) -> list[str]:
        found = []
        for node in ("planner", "monitor"):
            if not self.is_heard(node, now):
                found.append(f"The {node} is not heard.")
            elif not self._nodes[node][1] and self._nodes[node][2] != self.hold.name.lower():
                found.append(f"The {node} says: {self._nodes[node][2]}")
        if self.is_heard("stations", now) and not self._nodes["stations"][1]:
            found.append(f"The stations node says: {self._nodes['stations'][2]}")
        by_trouble: dict[str, list[str]] = {}
        for name, robot in robots.items():
            if robot["trouble"] and not (self.hold and robot["state"] == "stopped"):
                by_trouble.setdefault(robot["trouble"], []).append(name)
        for words, names in by_trouble.items():
            found.append(f"{listed(names, 'and')}: {words}")
        return found


def _work(task: TaskWork, unit: str) -> JsonObject:
    return {
        "since": clock(task.rounds[0].time - task.rounds[0].seconds),
        **{"arrived": task.arrived, "done": task.done, "waiting": task.waiting},
        **{"wait": task.wait, "mean_wait": task.mean_wait},
        **{"behind": task.behind[-1], "below_curve": task.below[-1] is not None},
        "alerts": list(task.alerts(unit, past=False)),
    }


def _urgency(robot: JsonObject) -> int:
    """Robots in trouble come first, and those at work or idle last."""
    if robot["trouble"] or robot["state"] in ("silent", "excused"):
        return 0
    return 2 if robot["state"] in ("working", "idle") else 1


def _robot(name: str, robot: Presence | None, team: Team | None) -> JsonObject:
    state = "silent" if robot is None else robot.state.name.lower()
    if robot and robot.hold:
        state = robot.hold.name.lower()
    elif robot and robot.charging:
        state = "charging"
    elif robot and team and name in team.excused:
        state = "excused"
    elif robot and robot.waiting and robot.state is not State.STOPPED:
        state = "waiting"
    return {
        "state": state,
        "task": team.task.name if team and name not in team.absent else None,
        "position": robot and robot.position,
        "trouble": robot.trouble if robot else "",
        "battery": robot and robot.battery,
    }
