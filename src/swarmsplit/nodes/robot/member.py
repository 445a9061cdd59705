"""The node behind a :class:`FleetRobot`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

from swarmsplit_interfaces import msg

from swarmsplit.errors import InputError
from swarmsplit.messages import decode, encode, topics
from swarmsplit.messages.names import absolute, join, token
from swarmsplit.nodes.robot.battery import Battery
from swarmsplit.nodes.robot.body import Condition
from swarmsplit.nodes.robot.heartbeat import heartbeat, new_token
from swarmsplit.nodes.robot.hold import hold_condition
from swarmsplit.nodes.robot.job import Job, Worker
from swarmsplit.nodes.robot.planner_watch import PlannerWatch
from swarmsplit.records.dropped import Dropped, Reason, Revisions
from swarmsplit.records.roster import Hold, State
from swarmsplit.records.workloads import Workload
from swarmsplit.ros import parameters
from swarmsplit.ros.emergency_stop import EmergencyStop
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.process import spin_in_program
from swarmsplit.ros.startup import start_rclpy

_TICK, _REPORT_EVERY, _REPEAT_FOR = 0.1, 0.3, 60.0  # seconds


def join_fleet(robot: Worker, namespace: str | None) -> "MemberNode":
    start_rclpy()
    return MemberNode(robot, absolute(namespace) if namespace else None)


def run(members: Sequence["MemberNode"]) -> bool:
    if not all(member.context.ok() for member in members):
        raise InputError("this robot's node has been shut down; make a new robot to run again")
    spin_in_program(members)
    return all(member.done for member in members)


def _check(name: str, value: object) -> None:
    if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
        raise InputError(f"{name} is {value!r}; report a number, 0 or more")


class MemberNode(FleetNode):
    def __init__(self, robot: Worker, namespace: str | None) -> None:
        super().__init__(token(robot.name), namespace=namespace, quiet=True)
        fleet, own = self.get_namespace(), join(self.get_namespace(), token(robot.name))
        self._robot, self._token = robot, new_token()
        self._stops = [EmergencyStop(self, space, self._settle) for space in (fleet, own)]
        self._battery = Battery(self, join(own, "battery_state"))
        self._watch, self._revisions = PlannerWatch(self, fleet, self._on_plan), Revisions()
        self._planner, self._hold = 0, Hold.RUNNING
        self._job: Job | None = None
        self._share: msg.Performance | None = None
        self._doing: object = None  # What the robot was last told to do; None once it has halted.
        self._condition = Condition(State.IDLE, "idle")
        self._heartbeats = self.offer(topics.HEARTBEATS)
        self._reports = self.offer(topics.PERFORMANCE)
        self._queues: dict[str, tuple[float, Workload]] = {}
        self._workloads = self.offer(topics.WORKLOAD)
        self.every(_TICK, self._tick, ros=True)
        self.every(_REPORT_EVERY, self._repeat, ros=True)
        self.pulse(self.setting(parameters.HEARTBEAT_PERIOD), self._beat)

    def report(self, performance: float, busy: float | None) -> None:
        _check("performance", performance)
        if not (busy is None or (isinstance(busy, Real) and 0 <= busy <= 1 + 1e-9)):
            raise InputError(f"busy is {busy!r}; report a share of the round, from 0 to 1")
        if job := self._job:
            self._share = msg.Performance(round=job.round, task=job.task, robot=self._robot.name)
            self._share.performance = float(performance)
            self._share.has_busy, self._share.busy = busy is not None, min(float(busy or 0), 1.0)

    def report_work(self, task: str, waiting: float, arrivals: float | None) -> None:
        if not isinstance(task, str):
            raise InputError(f"task is {task!r}; give a task's name, such as job.task")
        _check("waiting", waiting)
        _check("arrivals", 0 if arrivals is None else arrivals)
        self._queues[task] = self.now(), Workload(task, waiting, arrivals)

    def finish(self) -> None:
        self._robot.halt()

    def _on_plan(self, message: msg.Plan) -> None:
        published, name = decode.published_plan(message), self._robot.name
        is_for_us = self._token in published.heard  # No recording holds the token.
        if self._planner not in (0, published.planner) and not is_for_us:
            raise Dropped(Reason.OTHER_ROUND, "a plan of another mission")
        self._revisions.admit(published.planner, published.revision)
        self._planner = published.planner if is_for_us else self._planner
        self.done = published.finished and published.planner == self._planner
        self._hold, self._job, round = published.hold, None, published.plan.round
        for team in published.plan.teams:
            task = team.task
            is_ours = (name, self._token) in zip(team.robots, team.tokens, strict=True)
            if is_ours and not task.kind.votes and name not in team.excused + team.away:
                members = tuple(dict.fromkeys((*team.present, name)))  # It may count as lost.
                self._job = Job(task.name, round, members, task.position, task.area)
        self._share = self._share if self._share and self._share.round == round else None
        self._settle()

    def _settle(self) -> object:
        """Halt the robot if it may not go on as before, and return what it may do now."""
        job, problem = self._job, self._watch.problem()
        standing = hold_condition(self._hold, self._watch, *self._stops) or (
            problem and Condition(State.STOPPED if job else State.IDLE, problem, trouble=True)
        )
        doing = None if standing else ("charge",) if self._battery.is_low else job and job.task
        before = self._condition
        if self._doing not in (None, doing) or (standing and standing.words != before.words):
            self._robot.halt()
        self._doing = doing
        working = State.WORKING if job and not self._battery.is_low else State.IDLE
        self._condition = standing or Condition(working, working.name.lower())
        self._condition = self._condition._replace(charging=self._battery.is_low)
        if self._condition != before:
            if standing and standing.words != before.words:
                self.get_logger().warning(standing.words)
            self._beat()
        return doing

    def _tick(self) -> None:
        if self._settle() is None:
            return
        if self._battery.is_low:
            self._robot.charge()
        elif self._job:
            self._robot.work(self._job)

    def _repeat(self) -> None:
        if self._share:  # Again and again, in case the monitor is restarting.
            self._reports.publish(self._share)
        for counted, report in list(self._queues.values()):
            if (age := self.now() - counted) < _REPEAT_FOR:
                self._workloads.publish(encode.workload(msg, replace(report, age=age)))

    def _beat(self) -> None:
        robot = self._robot
        self._heartbeats.publish(
            heartbeat(
                robot.name,
                self._token,
                self._condition,
                robot.pose,
                robot.type,
                self._battery.share,
            )
        )
