"""The robot node: follows the plan, and knows only its own sensors and the votes that it hears."""

import math
import time
from typing import Any, cast

from rclpy.publisher import Publisher
from swarmsplit_interfaces import msg

from swarmsplit.errors import InputError, RunError
from swarmsplit.messages import decode, topics
from swarmsplit.messages.names import absolute, join, token
from swarmsplit.messages.topics import M
from swarmsplit.nodes.robot.arena_links import ArenaLinks
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.body import Body, Condition, Shift
from swarmsplit.nodes.robot.heartbeat import heartbeat, new_token
from swarmsplit.nodes.robot.planner_watch import PlannerWatch
from swarmsplit.nodes.robot.profile import load_profile
from swarmsplit.nodes.robot.radio import Radio
from swarmsplit.nodes.robot.shared_topics import PARAMETER_EVENTS, SharedTopics
from swarmsplit.nodes.robot.simulated_body import SimulatedBody
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.records.dropped import Dropped, Reason, Revisions
from swarmsplit.records.roster import State
from swarmsplit.records.rounds import Team
from swarmsplit.ros import parameters
from swarmsplit.ros.host import Host, hosted
from swarmsplit.ros.node import FleetNode, Status
from swarmsplit.tasks.vote.rules.choice import new_rule
from swarmsplit.tasks.vote.rules.loading import load_rules

_HALTING = 3.0  # Seconds, after which the watchdog is left to do it.
_LARGE_FLEET = 50
"""Above this, robots do without ROS's own services and logs, and simulated ones share their
process's publishers and subscriptions. Each such end is announced to every other process."""


def make_robot() -> list[FleetNode]:
    return [RobotNode()]


def make_robots() -> list[FleetNode]:
    """Return this process's share of a mission's robots, each in a namespace of its own."""
    host = Host("robots")
    mission, fleet = host.mission(), host.get_namespace()
    links, full = ArenaLinks(host, fleet), mission.robots <= _LARGE_FLEET
    shared = None if full else SharedTopics(host)
    nodes: list[FleetNode] = [host]
    if mission.site_tasks and host.setting(parameters.BODY, "simulated") == "simulated":
        _ = links.site  # DDS takes a second or more to connect, so do not wait for the first plan.
    for name in host.share(mission.robot_names()):
        space = join(fleet, token(name))
        own = hosted(space, "robot", name=name, start_type_description_service=full)
        nodes.append(
            RobotNode(links, shared, start_parameter_services=full, enable_rosout=full, **own)
        )
    return nodes


class RobotNode(FleetNode):
    """One robot, in a namespace of its own. With ``links``, it is simulated by default."""

    def __init__(
        self, links: ArenaLinks | None = None, shared: SharedTopics | None = None, **options: Any
    ) -> None:
        self._shared = shared
        super().__init__("robot", quiet=bool(shared), **options)
        load_profile(self)
        load_rules(filter(None, self.setting(parameters.RULE)))
        parent, _, own = self.get_namespace().rpartition("/")
        self._name = self.setting(parameters.NAME, own)
        if not self._name:
            raise self.wrong("name", "give the robot a name, or a namespace of its own")
        fleet = self.setting(parameters.FLEET, parent or "/")
        try:
            fleet = absolute(fleet)
        except InputError as error:
            raise self.wrong("fleet", str(error)) from None
        kind = self.setting(parameters.BODY, "simulated" if links else "hardware")
        self._exit = self.setting(parameters.EXIT_WHEN_FINISHED)

        self._type, self._token = self.setting(parameters.TYPE), new_token()
        self._revisions, self._ended = Revisions(), math.inf
        self._work: Assignment | None = None
        self._lack = ""  # Why it could not run the rule of its last team.
        self._begun: dict[int, int] = {}  # By planner, the last round that this robot began.
        self._body = self._make_body(kind, fleet, links)
        ends = shared if shared and not self._body.real else self
        self._radio = Radio(ends, fleet, self._body.heard)
        self._heartbeats = ends.offer(topics.HEARTBEATS, join(fleet, topics.HEARTBEATS.name))
        if not self._body.real:
            ends.listen(topics.PLAN, self._on_plan, join(fleet, topics.PLAN.name))
        self.pulse(self.setting(parameters.HEARTBEAT_PERIOD), self._beat)

    def create_publisher(
        self, msg_type: type[M], topic: str, *more: Any, **options: Any
    ) -> "Publisher[M]":
        """Share even the publisher that rclpy makes for every node."""
        if self._shared and topic == PARAMETER_EVENTS:
            return cast("Publisher[M]", self._shared.parameter_events)
        return super().create_publisher(msg_type, topic, *more, **options)

    def status(self) -> Status:
        condition, work = self._condition(), self._work
        task, step = (work.team.task.name, work.steps) if work else ("", 0)
        return not condition.trouble, condition.words, {"task": task, "step": step}

    def finish(self) -> None:
        self._body.halt()

    def _make_body(self, kind: str, fleet: str, links: ArenaLinks | None) -> Body:
        if kind == "simulated":
            return SimulatedBody(links or ArenaLinks(self, fleet))
        from swarmsplit.nodes.robot.hardware.body import HardwareBody

        return HardwareBody(self, fleet, PlannerWatch(self, fleet, self._on_plan))

    def _look_for_the_end(self) -> None:
        """A robot that hauls is under way when its mission ends, and first takes back its goal."""
        self.done = time.monotonic() >= self._ended + _HALTING * self._body.may_move()

    def _beat(self) -> None:
        self._look_for_the_end()
        about = self._condition(), self._body.pose(), self._type, self._body.charge()
        self._heartbeats.publish(heartbeat(self._name, self._token, *about))

    def _on_plan(self, plan: msg.Plan) -> None:
        team, model, work = self._own_team(plan), decode.model(plan), self._work
        if work and plan.planner != work.planner and not (team or self._token in plan.heard):
            raise Dropped(Reason.OTHER_ROUND, "a plan of another mission")
        followed = plan.planner in self._revisions
        self._revisions.admit(plan.planner, plan.revision)
        self._body.hold = decode.hold(plan)
        self._ended = time.monotonic() if self._exit and followed and plan.finished else math.inf
        self._look_for_the_end()
        self._body.haul(self._shift(plan, team))
        team = team if team and team.task.kind.votes else None
        if team and work and (plan.planner, plan.round) == (work.planner, work.round):
            work.lost = team.absent
        elif team and plan.round > self._begun.get(plan.planner, 0):
            self._begun[plan.planner] = plan.round
            about = plan.planner, plan.round, team, model
            self._check_rule(team)
            self._take(Assignment(self._name, *about, send=self._radio.send, real=self._body.real))
        elif work:
            if any(self._name in team.excused for team in plan.teams):
                self.get_logger().warning("excused from this round, as it made no progress")
            self._take(None)

    def _shift(self, plan: msg.Plan, team: Team | None) -> Shift | None:
        is_meant = not self._body.real or self._token in plan.heard
        if not is_meant or plan.finished or any(self._name in t.excused for t in plan.teams):
            return None
        task = team.task.name if team and team.task.kind.on_site else ""
        return Shift(self._name, plan.planner, plan.round, task, seconds_of(plan.unit))

    def _check_rule(self, team: Team) -> None:
        """Stand still, and say why, if this robot cannot run the team's rule."""
        try:
            new_rule(team.task.controller)
        except InputError as error:
            self._take(None)
            self._lack = f"task {team.task.name!r}: {error}"
            raise (InputError if self._body.real else RunError)(self._lack) from None
        self._lack = ""

    def _condition(self) -> Condition:
        condition = self._body.condition()
        is_idle = self._lack and condition.state is State.IDLE
        return condition._replace(words=self._lack, trouble=True) if is_idle else condition

    def _own_team(self, plan: msg.Plan) -> Team | None:
        """Return the team that ``plan`` puts this robot in, if this node can do its task."""
        message = next((team for team in plan.teams if self._name in team.robots), None)
        if message is None:
            return None
        team = decode.team(message)
        # No recording can hold the token, which this process drew when it started.
        if self._body.real and team.tokens[team.robots.index(self._name)] != self._token:
            return None
        has_left = self._name in team.excused + team.away
        return team if team.task.kind.has_nodes and not has_left else None

    def _take(self, work: Assignment | None) -> None:
        self._work = work
        self._body.take(None)
        self._radio.tune(work)
        self._body.take(work)
