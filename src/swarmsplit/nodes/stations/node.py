"""The stations node: gives real robots their turns, and tells viewers how the site is doing."""

import math
from collections import Counter

import numpy as np
from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, topics
from swarmsplit.nodes.stations.turns import Request, Turns
from swarmsplit.records.roster import MAX_FLEET, Presence, State
from swarmsplit.records.rounds import Plan
from swarmsplit.records.site import Goal, SiteState
from swarmsplit.ros.node import FleetNode, Status
from swarmsplit.ros.site_node import SiteNode
from swarmsplit.tasks.transport.site import Activity, Point

_TICK = 0.5  # seconds
_SILENCE, _STALE = 5.0, 300.0  # Seconds after which a robot is lost, and a queue is not known.
_THERE = 0.7  # Metres from its goal. A heartbeat may be a second old.


def make_stations() -> list[FleetNode]:
    return [StationsNode()]


class StationsNode(SiteNode):
    def __init__(self) -> None:
        super().__init__("stations", simulated=False)
        tasks = self.own_mission.site_tasks
        self._vehicle = tasks[0].world.site.vehicle
        self._numbers = {task.name: number for number, task in enumerate(tasks)}
        self._turns, self._began = Turns([task.world for task in tasks], self.now()), self.now()
        self._plan, self._delivered = Plan(0, ()), Counter[str]()
        self._robots: dict[str, tuple[float, Presence, float]] = {}  # When, what, and its heading.
        self._orders: dict[str, tuple[float, float]] = {}
        self._trouble = ""
        self._places = self.offer(topics.PLACES)
        self.listen(topics.HEARTBEATS, self._on_heartbeat)
        self.listen(topics.PLACE_REQUESTS, self._on_request)
        self.listen(topics.WORKLOAD, self._on_workload)
        self.listen(topics.PLAN, self._on_plan)
        self.every(_TICK, self._tick, ros=True)

    def status(self) -> Status:
        return not self._trouble, self._trouble or "running", {"delivered": self._delivered.total()}

    def _on_plan(self, message: msg.Plan) -> None:
        self._plan = decode.published_plan(message).plan

    def _on_heartbeat(self, beat: msg.Heartbeat) -> None:
        robot, is_known = decode.presence(beat), beat.robot in self._robots
        if (
            robot.position
            and abs(beat.heading) < 1e6
            and (is_known or len(self._robots) < MAX_FLEET)
        ):
            self._robots[beat.robot] = self.now(), robot, beat.heading
            self._turns.hear_position(beat.robot, robot.position, self.now())

    def _on_request(self, message: msg.PlaceRequest) -> None:
        request = Request._make(getattr(message, key) for key in Request._fields)
        before = self._turns.requests.get(message.robot)
        self._turns.hear(message.robot, request, self.now())
        if before and before.loaded and not request.loaded:
            self._delivered[before.task] += 1

    def _on_workload(self, message: msg.Workload) -> None:
        report = decode.workload(message)
        if (
            report.task in self._numbers
            and 0 <= (report.waiting or 0) < 1e8
            and not message.rate_only
        ):
            self._orders[report.task] = self.now(), message.waiting

    def _tick(self) -> None:
        now, vehicle = self.now(), self._vehicle
        goals = self._turns.goals(now)
        places = msg.Places(load_time=vehicle.load_time, unload_time=vehicle.unload_time)
        places.robots, places.numbers = list(goals), [goal.number for goal in goals.values()]
        places.x, places.y = ([goal.place[k] for goal in goals.values()] for k in (0, 1))
        places.at_station = [int(goal.at_station) for goal in goals.values()]
        self._places.publish(places)
        self._show(goals, now)
        names = ", ".join(sorted(set(self._turns.blockers(now))))
        before, self._trouble = self._trouble, names and f"a station is blocked by {names}"
        if self._trouble not in ("", before):
            self.get_logger().warning(self._trouble)

    def _show(self, goals: dict[str, Goal], now: float) -> None:
        seats = {robot: team.task for team in self._plan.teams for robot in team.present}
        names = tuple(n for n in self._robots if not (n in seats and seats[n].kind.votes))
        poses, rows = [], []
        for name in names:
            (heard, robot, heading), request = self._robots[name], self._turns.requests.get(name)
            loaded = bool(request and request.loaded)
            task = seats[name].name if name in seats else ""
            activity = Activity.DRIVING if robot.state is State.WORKING else Activity.IDLE
            if now > heard + _SILENCE or robot.trouble or robot.state is State.STOPPED:
                activity = Activity.STOPPED
            elif request and not request.parking and self._turns.is_asking(name, now):
                activity = _activity(request, goals.get(name), robot.position)
            task = request.task if request and loaded else task
            poses.append((*(robot.position or ()), heading))
            rows.append((self._numbers.get(task, -1), activity, loaded))
        tasks, states, loads = np.reshape(rows, (-1, 3)).T
        reports = (self._orders.get(task, (-math.inf, 0.0)) for task in self._numbers)
        orders = tuple(waiting if now < at + _STALE else -1.0 for at, waiting in reports)
        about = self._plan.round, now - self._began, names, np.reshape(poses, (-1, 3))
        delivered = tuple(self._delivered[task] for task in self._numbers)
        self.show(SiteState(*about, tasks, states, loads > 0, orders, delivered))


def _activity(request: Request, goal: Goal | None, position: Point | None) -> Activity:
    if not (goal and position):
        return Activity.QUEUING
    if not (request.arrived and math.dist(position, goal.place) < _THERE):
        return Activity.DRIVING
    return Activity.LOADING if goal.at_station else Activity.QUEUING
