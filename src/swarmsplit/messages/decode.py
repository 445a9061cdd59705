"""Messages as records, whether they come from rclpy or from a bag.

Nothing is trusted: an impossible value raises :class:`InputError`, which says what is wrong.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

from swarmsplit.allocation.mixed.problem import MAX_SKILL
from swarmsplit.curves import Curve, CurveError, from_spec
from swarmsplit.errors import InputError
from swarmsplit.files.names import MAX_NAME_LENGTH
from swarmsplit.mission.mission import Task
from swarmsplit.mission.schema import MAX_ROBOTS
from swarmsplit.queues.schedule import Schedule
from swarmsplit.records.conversion import Conversion
from swarmsplit.records.roster import Hold, Position, Presence, State
from swarmsplit.records.rounds import Estimate, Outcome, Plan, PublishedPlan, Refit, Team, Work
from swarmsplit.records.votes import Vote
from swarmsplit.records.workloads import Workload
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.robot import Ballot
from swarmsplit.tasks.vote.rules.choice import split_controller
from swarmsplit.tasks.vote.rules.rule import MESSAGE_LENGTH

if TYPE_CHECKING:
    from geometry_msgs.msg import Point
    from swarmsplit_interfaces import msg

_FARTHEST = 1e9  # metres


def curve(message: msg.Curve) -> Curve:
    spec: dict[str, object] = {setting.name: setting.value for setting in message.parameters}
    if len(spec) < len(message.parameters):
        raise CurveError("parameters", "name one parameter twice")
    if len(message.values):
        spec["values"] = _floats(message.values)
    if len(message.p_by_type):
        spec["p"] = _by_type(message.p_by_type, "p_by_type")
    return from_spec({**spec, "type": message.type})


def task(message: msg.Task, fallback: Curve | None = None) -> Task:
    """Return the task in ``message``; ``fallback`` is its curve if the message has none."""
    try:
        _require(message.name.strip(), "name is empty")
        _require(0 < message.weight < math.inf, f"weight is {message.weight}; it must be above 0")
        _require(0 <= message.demand < math.inf, f"demand is {message.demand}; 0 sets no limit")
        skill = _by_type(message.skills, "skills")
        _require(all(0 <= each <= MAX_SKILL for each in skill.values()), "a skill is from 0 to 1e6")
        _require(
            not 0 < message.max_robots < message.min_robots,
            f"max_robots is {message.max_robots}, below min_robots ({message.min_robots})",
        )
        _require(
            max(message.min_robots, message.max_robots) <= MAX_ROBOTS,
            f"a team has at most {MAX_ROBOTS:,} robots; max_robots 0 sets no limit",
        )
        split_controller(message.controller)
        area = float(message.width), float(message.height)
        _require(
            area == (0, 0) or all(0 < side < _FARTHEST for side in area),
            f"width and height are {area}; give both in metres, or neither",
        )
        times, rates = _floats(message.schedule_times), _floats(message.schedule_demands)
        _require(not (rates and message.demand), "it has a demand and a schedule; give only one")
        return Task(
            name=message.name,
            curve=fallback if fallback and not message.curve.type else curve(message.curve),
            weight=float(message.weight),
            min_robots=int(message.min_robots),
            max_robots=int(message.max_robots) or None,
            controller=message.controller,
            interference=bool(message.interference),
            position=position(message) if message.has_position else None,
            area=area if any(area) else None,
            skill=skill,
            demand=float(message.demand) or None,
            schedule=Schedule(times, rates) if times or rates else None,
        )
    except InputError as error:
        place = "curve." if isinstance(error, CurveError) else ""
        raise InputError(f"task {message.name!r}: {place}{error}") from None


def team(message: msg.Team) -> Team:
    robots = tuple(message.robots)
    _require(0 < len(robots) == len(set(robots)), "a team is empty or lists a robot twice")
    _require(len(message.tokens) == len(robots), "a team's tokens do not match its robots")
    lengths = {len(message.types), len(message.sensor_errors)}
    _require(lengths <= {0, len(robots)}, "a team's types or sensor errors do not match its robots")
    _require(all(0 <= e <= 1 for e in message.sensor_errors), "a sensor error is not from 0 to 1")
    _require(message.seed < 2**63, f"a team's seed is {message.seed}")
    _require(0 <= message.expected < math.inf, f"a team expects {message.expected}")
    return _READ.record(Team, message)


def model(message: msg.Plan) -> RobotModel:
    """Return the robot model in a plan. Settings of a later release are passed over."""
    known = {field.name for field in fields(RobotModel)}
    settings: dict = {s.name: s.value for s in message.model if s.name in known}
    return RobotModel(**settings)


def published_plan(message: msg.Plan) -> PublishedPlan:
    teams = tuple(map(team, message.teams))
    _require(len({t.task.name for t in teams}) == len(teams), "a plan lists a task twice")
    _require(message.round >= 1, "a plan's round is 0")
    _require(message.objective in ("product", "sum"), f"the objective is {message.objective!r}")
    _require(len(message.idle_types) in (0, len(message.idle)), "idle_types does not match idle")
    objective = "wait" if message.least_waiting else message.objective
    plan = _READ.record(Plan, message, teams=teams, objective=objective)
    return _READ.record(PublishedPlan, message, plan=plan, model=model(message), hold=hold(message))


def outcome(message: msg.Outcome) -> Outcome:
    performance = float(message.performance) if message.has_performance else None
    return _READ.record(Outcome, message, performance=performance, work=_work(message.work))


def workload(message: msg.Workload) -> Workload:
    """Whoever takes it in checks its figures, in order to name a task whose report is absurd."""
    waiting = None if message.rate_only else float(message.waiting)
    arrivals = float(message.arrivals) if message.has_arrivals or message.arrivals else None
    return Workload(message.task, waiting, arrivals, float(message.age))


def busy(message: msg.Performance) -> float | None:
    _require(not message.has_busy or 0 <= message.busy <= 1, f"busy is {message.busy}")
    return float(message.busy) if message.has_busy else None


def refit(message: msg.Curves) -> Refit:
    return _READ.record(Refit, message)


def vote(message: msg.Vote) -> Vote:
    return Vote(
        robot=message.robot,
        sequence=int(message.sequence),
        step=int(message.step),
        ballot=ballot(message.ballot),
        samples=int(message.samples),
        position=position(message) if message.has_pose else None,
    )


def presence(message: msg.Heartbeat) -> Presence:
    return Presence(
        token=int(message.token),
        position=position(message) if message.has_pose else None,
        state=State(message.state) if message.state < len(State) else State.IDLE,
        waiting=bool(message.waiting),
        trouble=message.trouble[:500],
        hold=hold(message),
        charging=bool(message.charging),
        type=message.type[: MAX_NAME_LENGTH + 1],
        battery=float(message.battery)
        if message.has_battery and 0 <= message.battery <= 1
        else None,
    )


def hold(message: msg.Plan | msg.Heartbeat) -> Hold:
    """A kind of hold from a later release is taken for a stop."""
    return Hold(min(message.hold, Hold.STOPPED))


def ballot(message: msg.Ballot) -> Ballot:
    now, first = opinion(message.opinion), opinion(message.first_opinion)
    _require(first or not now, "a ballot has an opinion, but no first one")
    _require(len(message.numbers) in (0, MESSAGE_LENGTH), "a ballot has too few or many numbers")
    _require(now or not message.settled, "a ballot is settled without an opinion")
    return Ballot(now, first, bool(message.settled), _floats(message.numbers))


def opinion(value: int) -> Opinion:
    _require(0 <= value < len(Opinion), f"an opinion is {value}")
    return Opinion(int(value))


def position(message: msg.Task | msg.Vote | msg.Heartbeat | Point) -> Position:
    x, y = float(message.x), float(message.y)
    _require(abs(x) < _FARTHEST and abs(y) < _FARTHEST, f"position is ({x}, {y})")
    return x, y


def _work(message: msg.Work) -> Work | None:
    if not message.seconds:
        return None
    figures = {field.name: _known(getattr(message, field.name)) for field in fields(Work)[2:]}
    figures["waited"] = figures["waited"] or None
    given = (message.time, message.seconds, *filter(None, figures.values()))
    _require(all(0 <= each < 1e100 for each in given), f"an outcome's work is {given}")
    return Work(float(message.time), float(message.seconds), **figures)


def _known(value: float) -> float | None:
    return None if value == -1 else float(value)


def _estimate(message: msg.Estimate) -> Estimate:
    lengths = {len(message.sizes), len(message.low), len(message.high)}
    _require(len(lengths) == 1, "a band's sizes and edges do not match")
    return _READ.record(Estimate, message)


_READ = Conversion(getattr, {Opinion: opinion, Curve: curve, Task: task, Estimate: _estimate})


def _by_type(settings: Sequence[msg.Setting], field: str) -> dict[str, float]:
    values = {setting.name: float(setting.value) for setting in settings}
    _require(len(values) == len(settings), f"{field} names one type twice")
    return values


def _floats(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(map(float, values))


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise InputError(otherwise)
