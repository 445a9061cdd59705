"""Records as messages.

``types`` is ``swarmsplit_interfaces.msg``, or anything else with constructors of the same names.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING

from swarmsplit.curves import Curve, MixedJury, Table
from swarmsplit.messages.names import votes_topic
from swarmsplit.mission.mission import Task
from swarmsplit.records.conversion import Conversion
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.records.rounds import Estimate, Outcome, Plan, PublishedPlan, Refit, Team, Work
from swarmsplit.records.votes import Vote
from swarmsplit.records.workloads import Workload
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.robot import Ballot

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

_WRITE = Conversion(getattr, {Opinion: int}, sequence=list)


def curve(types: msg.Classes, curve: Curve) -> msg.Curve:
    by_type: Mapping[str, float] = {}
    if isinstance(curve, MixedJury):  # A subscriber that knows no types still gets a jury.
        by_type, curve = curve.p, curve.average
    # A subscriber takes a table's values to be those of 1, 2, ... robots.
    spec = (curve.at_every_size(MAX_FLEET) if isinstance(curve, Table) else curve).to_spec()
    family, values = spec.pop("type"), spec.pop("values", ())
    return types.Curve(
        type=family,
        parameters=_settings(types, spec),
        values=_floats(values),
        p_by_type=_settings(types, by_type),
    )


def task(types: msg.Classes, task: Task) -> msg.Task:
    x, y = _floats(task.position or (0, 0))
    width, height = _floats(task.area or (0, 0))
    return types.Task(
        name=task.name,
        curve=curve(types, task.curve),
        weight=float(task.weight),
        min_robots=task.min_robots,
        max_robots=task.max_robots or 0,
        controller=task.controller,
        interference=task.interference,
        has_position=task.position is not None,
        x=x,
        y=y,
        width=width,
        height=height,
        skills=_settings(types, task.skill),
        demand=float(task.demand or 0),
        schedule_times=_floats(task.schedule.times if task.schedule else ()),
        schedule_demands=_floats(task.schedule.rates if task.schedule else ()),
    )


def published_plan(types: msg.Classes, published: PublishedPlan) -> msg.Plan:
    plan = published.plan
    teams = [_team(types, team) for team in plan.teams]
    unserved = [task(types, unserved) for unserved in plan.unserved]
    # Robots of earlier releases refuse a plan with any other objective than these two.
    objective = "sum" if plan.objective == "wait" else plan.objective
    return types.Plan(
        **_WRITE.values(Plan, plan, teams=teams, unserved=unserved, objective=objective),
        least_waiting=plan.objective == "wait",
        planner=published.planner,
        revision=published.revision,
        heard=list(published.heard),
        model=_settings(types, asdict(published.model)),
        finished=published.finished,
        hold=int(published.hold),
    )


def outcome(types: msg.Classes, outcome: Outcome, planner: int = 0) -> msg.Outcome:
    work = types.Work(**{k: _known(v) for k, v in vars(outcome.work or Work(0, 0)).items()})
    return types.Outcome(
        **_WRITE.values(Outcome, outcome, performance=float(outcome.performance or 0), work=work),
        planner=planner,
        correct=bool(outcome.correct),
        has_performance=outcome.performance is not None,
    )


def workload(types: msg.Classes, report: Workload) -> msg.Workload:
    return types.Workload(
        task=report.task,
        waiting=float(report.waiting or 0),
        arrivals=float(report.arrivals or 0),
        has_arrivals=report.arrivals is not None,
        rate_only=report.waiting is None,
        age=report.age,
    )


def refit(types: msg.Classes, refit: Refit, planner: int) -> msg.Curves:
    estimates = [_estimate(types, estimate) for estimate in refit.estimates]
    return types.Curves(planner=planner, round=refit.round, estimates=estimates)


def ballot(types: msg.Classes, ballot: Ballot) -> msg.Ballot:
    return types.Ballot(
        opinion=int(ballot.opinion),
        first_opinion=int(ballot.first_opinion),
        settled=bool(ballot.settled),
        numbers=_floats(ballot.message),
    )


def vote(types: msg.Classes, vote: Vote, planner: int, round: int, task: str) -> msg.Vote:
    x, y = _floats(vote.position or (0, 0))
    return types.Vote(
        planner=planner,
        round=round,
        task=task,
        robot=vote.robot,
        sequence=vote.sequence,
        step=vote.step,
        ballot=ballot(types, vote.ballot),
        samples=vote.samples,
        has_pose=vote.position is not None,
        x=x,
        y=y,
    )


def _team(types: msg.Classes, team: Team) -> msg.Team:
    values = _WRITE.values(Team, team, task=task(types, team.task))
    return types.Team(**values, topic=votes_topic(team.task.name))


def _estimate(types: msg.Classes, estimate: Estimate) -> msg.Estimate:
    best, to_plan = curve(types, estimate.curve), curve(types, estimate.next_curve)
    return types.Estimate(**_WRITE.values(Estimate, estimate, curve=best, next_curve=to_plan))


def _settings(types: msg.Classes, values: Mapping[str, float]) -> list[msg.Setting]:
    return [types.Setting(name=name, value=float(value)) for name, value in values.items()]


def _known(value: float | None) -> float:
    return -1.0 if value is None else float(value)


def _floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]
