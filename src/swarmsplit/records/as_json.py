"""Records as JSON objects, the form in which a run folder stores them."""

import math

from swarmsplit.curves import Curve, from_spec
from swarmsplit.mission.mission import Task
from swarmsplit.queues.schedule import Schedule
from swarmsplit.records.conversion import Conversion
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.rounds import Estimate, Outcome, Plan, Refit, Team, Work
from swarmsplit.tasks.vote.opinion import Opinion

COLOURS = {Opinion.NONE: None, Opinion.BLACK: "black", Opinion.WHITE: "white"}
_OPINIONS = {name: opinion for opinion, name in COLOURS.items()}
_LATER = ("excused", "away", "types", "sensor_errors", "idle_types")
"""Lists that a plan or a team may lack."""


def task_entry(task: Task) -> JsonObject:
    return {
        "name": task.name,
        "curve": task.curve.to_spec(),
        "weight": task.weight,
        "min_robots": task.min_robots,
        "max_robots": task.max_robots,
        "controller": task.controller,
        "interference": task.interference,
        "position": task.position,
        # A stored planner knows its mission by a digest of these, so later keys come only if set.
        **_if_set(area=task.area, skill=dict(task.skill), demand=task.demand),
        **_if_set(schedule=task.schedule and vars(task.schedule)),
    }


def _if_set(**values: object) -> JsonObject:
    return {key: value for key, value in values.items() if value}


def read_task(entry: JsonObject) -> Task:
    return Task(
        name=str(entry["name"]),
        curve=from_spec(entry["curve"]),
        weight=float(entry["weight"]),
        min_robots=int(entry["min_robots"]),
        max_robots=None if entry["max_robots"] is None else int(entry["max_robots"]),
        controller=str(entry["controller"]),
        interference=bool(entry["interference"]),
        position=_pair(entry["position"]),
        area=_pair(entry.get("area")),
        skill={str(kind): float(skill) for kind, skill in entry.get("skill", {}).items()},
        demand=float(entry.get("demand", 0)) or None,
        schedule=_READ.record(Schedule, entry["schedule"]) if "schedule" in entry else None,
    )


def _pair(values: list[float] | None) -> tuple[float, float] | None:
    return None if values is None else (float(values[0]), float(values[1]))


def plan_entry(plan: Plan) -> JsonObject:
    return {
        "round": plan.round,
        "objective": plan.objective,
        # JSON has no infinity, which a product of many large performances can reach.
        "performance": plan.performance if math.isfinite(plan.performance) else None,
        "teams": [_team_entry(team) for team in plan.teams],
        "idle": plan.idle,
        "unserved": [task_entry(task) for task in plan.unserved],
        **_if_set(types=plan.types, idle_types=plan.idle_types, unit=plan.unit),
    }


def _team_entry(team: Team) -> JsonObject:
    entry = {**vars(team), "task": task_entry(team.task)}
    later = {key: entry.pop(key) for key in ("types", "sensor_errors")}
    return entry | _if_set(**later)


def read_plan(entry: JsonObject) -> Plan:
    overflowed = {"performance": math.inf} if entry["performance"] is None else {}
    return _READ.record(Plan, entry, unit=str(entry.get("unit", "")), **overflowed)


def outcome_entry(outcome: Outcome) -> JsonObject:
    return {
        "round": outcome.round,
        "task": outcome.task,
        "team_size": outcome.team_size,
        "decision": COLOURS[outcome.decision],
        "truth": COLOURS[outcome.truth],
        "correct": outcome.correct,
        "steps": outcome.steps,
        "timed_out": outcome.timed_out,
        "performance": outcome.performance,
        "robots": outcome.robots,
        "first_opinions": [COLOURS[opinion] for opinion in outcome.first_opinions],
        "samples": outcome.samples,
        **_if_set(work=outcome.work and vars(outcome.work)),
    }


def read_outcome(entry: JsonObject) -> Outcome:
    work = _READ.record(Work, entry["work"]) if "work" in entry else None
    return _READ.record(Outcome, entry, work=work)


def refit_entry(refit: Refit) -> JsonObject:
    estimates = [
        {**vars(e), "curve": e.curve.to_spec(), "next_curve": e.next_curve.to_spec()}
        for e in refit.estimates
    ]
    return {"round": refit.round, "estimates": estimates}


def read_refit(entry: JsonObject) -> Refit:
    return _READ.record(Refit, entry)


_READ: Conversion = Conversion(
    lambda entry, key: entry.get(key, ()) if key in _LATER else entry[key],
    {
        Opinion: _OPINIONS.__getitem__,
        Curve: from_spec,
        Task: read_task,
        Team: lambda team: _READ.record(Team, team),
        Estimate: lambda estimate: _READ.record(Estimate, estimate),
    },
)
