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
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.records.rounds import Estimate, Outcome, PublishedPlan, Refit, Team
from swarmsplit.records.votes import Vote
from swarmsplit.tasks.vote.robot import Ballot

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg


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
    )


def published_plan(types: msg.Classes, published: PublishedPlan) -> msg.Plan:
    plan = published.plan
    return types.Plan(
        planner=published.planner,
        revision=published.revision,
        round=plan.round,
        teams=[_team(types, team) for team in plan.teams],
        idle=list(plan.idle),
        heard=list(published.heard),
        unserved=[task(types, unserved) for unserved in plan.unserved],
        objective=plan.objective,
        performance=float(plan.performance),
        model=_settings(types, asdict(published.model)),
        finished=published.finished,
        hold=int(published.hold),
        types=list(plan.types),
        idle_types=list(plan.idle_types),
    )


def outcome(types: msg.Classes, outcome: Outcome, planner: int = 0) -> msg.Outcome:
    return types.Outcome(
        planner=planner,
        round=outcome.round,
        task=outcome.task,
        team_size=outcome.team_size,
        decision=int(outcome.decision),
        truth=int(outcome.truth),
        correct=bool(outcome.correct),
        steps=outcome.steps,
        timed_out=outcome.timed_out,
        robots=list(outcome.robots),
        first_opinions=[int(opinion) for opinion in outcome.first_opinions],
        samples=list(outcome.samples),
        has_performance=outcome.performance is not None,
        performance=float(outcome.performance or 0),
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
    return types.Team(
        task=task(types, team.task),
        topic=votes_topic(team.task.name),
        robots=list(team.robots),
        tokens=list(team.tokens),
        lost=list(team.lost),
        expected=float(team.expected),
        seed=team.seed,
        edition=team.edition,
        excused=list(team.excused),
        away=list(team.away),
        types=list(team.types),
        sensor_errors=_floats(team.sensor_errors),
    )


def _estimate(types: msg.Classes, estimate: Estimate) -> msg.Estimate:
    return types.Estimate(
        task=estimate.task,
        curve=curve(types, estimate.curve),
        next_curve=curve(types, estimate.next_curve),
        sizes=list(estimate.sizes),
        low=_floats(estimate.low),
        high=_floats(estimate.high),
        observations=estimate.observations,
        retrograde=estimate.retrograde,
    )


def _settings(types: msg.Classes, values: Mapping[str, float]) -> list[msg.Setting]:
    return [types.Setting(name=name, value=float(value)) for name, value in values.items()]


def _floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]
