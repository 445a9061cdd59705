"""A real robot at a transport task: Nav2 drives it to where the stations node gives it a turn."""

import math
from functools import cached_property

from rclpy.publisher import Publisher
from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.messages.site import read_goal
from swarmsplit.nodes.robot.body import Condition, Pose, Shift
from swarmsplit.nodes.robot.hardware.loading import loadings
from swarmsplit.nodes.robot.hardware.localization import Localization
from swarmsplit.nodes.robot.hardware.nav2 import Nav2
from swarmsplit.nodes.robot.hardware.travel import NEAR
from swarmsplit.nodes.robot.heartbeat import new_token
from swarmsplit.records.roster import State
from swarmsplit.records.site import LEASE, Goal
from swarmsplit.ros.node import FleetNode

_REPEAT = 0.5  # Seconds between two requests, and between two reports.
_RETRY = 2.0  # Seconds before a service that has refused is asked again.


class Shuttle:
    """Call :meth:`count` at each step, and if it may move, :meth:`ask` and :meth:`proceed`."""

    def __init__(self, node: FleetNode, fleet: str, place: Localization, nav2: Nav2) -> None:
        self._node, self._fleet, self._place, self._nav2 = node, fleet, place, nav2
        self._loading = loadings(node)
        self._shift: Shift | None = None
        self._load: Shift | None = None  # That under which it took the load that it carries.
        self._request = msg.PlaceRequest()
        self._goal: Goal | None = None
        self._pose: Pose = 0.0, 0.0, 0.0  # The goal, facing the way that the robot comes.
        self._waits, self._can_work = (0.0, 0.0), True
        self._began = node.now()  # When it was last without work.
        self._heard = self._asked = self._reported = self._refused = self._sent = -math.inf
        self._now, self._step, self._failures, self._lacks_work = node.now(), 0.0, 0, False
        self._share: Shift | None = None  # The round and the task of the next three.
        self._seconds = self._busy = self._deliveries = 0.0
        node.listen(topics.PLACES, self._on_places, join(fleet, topics.PLACES.name))

    @property
    def knows_a_site(self) -> bool:
        return self._heard > -math.inf or self.has_work

    @property
    def has_work(self) -> bool:
        """Whether it has a task or a load, or is yet to get out of the way."""
        shift = self._shift
        return bool(shift and (shift.task or self._load or self.is_leaving or self.is_loading))

    @property
    def is_leaving(self) -> bool:
        """Whether it is on its way from a station to a spot where it may stand."""
        request = self._request
        return bool(self._shift and request.parking and self._goal and not request.arrived)

    @property
    def is_loading(self) -> bool:
        return any(each.has_begun for each in self._loading)

    def take(self, shift: Shift | None) -> None:
        self._shift = shift
        for loading in () if shift else self._loading:
            loading.give_up()
        if shift and self._load and shift.planner != self._load.planner:
            self._node.get_logger().warning("it may still carry a load of its last mission")
            self._load = None
        if shift and shift != self._share:
            self._share, self._seconds, self._busy, self._deliveries = shift, 0.0, 0.0, 0.0

    def count(self, *, is_held: bool) -> None:
        """Keep time, and report the round so far. The round's clock stands while the fleet does."""
        before, self._now, shift = self._now, self._node.now(), self._shift
        self._step = self._now - before
        self._began = self._began if self.has_work else self._now
        self._seconds += 0.0 if is_held else self._step
        self._goal = self._goal if self._now < self._heard + LEASE else None
        if shift and shift.task and self._seconds and self._now >= self._reported + _REPEAT:
            report = msg.Performance(round=shift.round, task=shift.task, robot=shift.robot)
            report.performance = self._deliveries * shift.unit / self._seconds
            report.has_busy, report.busy = True, min(self._busy / self._seconds, 1.0)
            self._reports.publish(report)
            self._reported = self._now

    def ask(self, *, can_work: bool = True) -> None:
        """Ask for the next place, or go on asking for the one that it has."""
        if not (self._shift and self.knows_a_site):
            return
        self._can_work = can_work and all(each.is_offered for each in self._loading)
        request = self._request
        is_current = (request.task, request.loaded, request.parking) == self._need(self._shift)
        if not ((is_current and request.number) or self.is_loading):
            self._renew()
        if self._now >= self._asked + _REPEAT:
            self._send()

    def proceed(self) -> None:
        goal, request, nav2, place = self._goal, self._request, self._nav2, self._place
        is_own = self._shift and self._shift.task == request.task and not request.parking
        self._busy += self._step * bool(is_own and not self._lacks_work)
        way = math.dist(place.pose[:2], goal.place) if goal and place.pose else math.inf
        self._sent = self._now if nav2.is_driving else self._sent  # Earlier successes are void.
        # A Nav2 whose tolerance is wider than ours has the last word, within reason.
        is_near = way <= NEAR or (way <= 2 * NEAR and nav2.action.succeeded_at >= self._sent)
        is_still = place.at_rest and not nav2.is_driving
        request.arrived = self.is_loading or (is_near and (is_still or request.arrived))
        if goal and not request.arrived:
            nav2.pursue(self._target, at_rest=place.at_rest)
            return
        nav2.cancel()
        self._failures *= not request.arrived
        is_due = goal and goal.at_station and is_still and self._now >= self._refused + _RETRY
        if self.is_loading or is_due:
            self._serve(request.loaded)

    def condition(self) -> Condition:
        request, goal, loading = self._request, self._goal, self._loading[self._request.loaded]
        state = State.WORKING if self._shift and self._shift.task else State.TRAVELLING
        if self._now >= max(self._heard, self._began) + LEASE and not self.is_loading:
            words = f"the base's stations node is not heard in {self._fleet}; check that it runs"
            return Condition(State.STOPPED, words, trouble=True)
        for problem in filter(None, (each.problem() for each in self._loading)):
            return Condition(State.STOPPED, problem, trouble=True)
        if self.is_loading:
            return Condition(state, "unloading" if request.loaded else "loading")
        if self._failures > 1:
            where = "({:.2f}, {:.2f})".format(*self._pose)
            words = f"Nav2 gives up on goals such as {where}; check that a way leads there"
            return Condition(State.TRAVELLING, words, trouble=True)
        if loading.refusal and not request.parking and (request.arrived or not goal):
            return Condition(state, loading.refusal, waiting=True)
        if not goal or (request.arrived and not goal.at_station):
            return Condition(state, "waiting for its turn at a station", waiting=True)
        if trouble := None if request.arrived else self._nav2.problem(""):
            return Condition(State.TRAVELLING, trouble, trouble=True)
        # It drives the same ways again and again, so it shows progress only once Nav2 has failed.
        words = "making way" if request.parking else "hauling"
        return Condition(State.TRAVELLING if self._failures else state, words)

    def _serve(self, loaded: bool) -> None:
        request, shift = self._request, self._shift
        if (has_worked := self._loading[loaded].proceed(self._step, self._waits[loaded])) is None:
            return
        self._lacks_work = not (has_worked or loaded)
        if not has_worked:
            self._refused = self._now
        elif loaded:
            self._load = None
            self._deliveries += bool(shift and shift.task == request.task)
        elif shift:
            self._load = shift._replace(task=request.task)
        self._renew()

    def _need(self, shift: Shift) -> tuple[str, bool, bool]:
        """Return the task, whether it is loaded, and whether it only has to make way."""
        task = (self._load or shift).task
        return task, bool(self._load), not (task and self._can_work)

    def _renew(self) -> None:
        """Give up the place, and go to the end of the line."""
        if shift := self._shift:
            self._request = request = msg.PlaceRequest(robot=shift.robot, number=new_token())
            request.task, request.loaded, request.parking = self._need(shift)
            self._goal = None
            self._send()

    def _send(self) -> None:
        self._requests.publish(self._request)
        self._asked = self._now

    def _target(self, failures: int) -> Pose:
        if failures and self._goal:  # Another place or spot may be easier to reach.
            self._failures += 1
            self._renew()
        return self._pose

    def _on_places(self, places: msg.Places) -> None:
        goal, self._waits = read_goal(places, self._request.robot, self._request.number)
        if goal and goal != self._goal and (pose := self._place.pose):
            (x, y), self._sent, self._request.arrived = goal.place, self._node.now(), False
            self._pose = x, y, math.atan2(y - pose[1], x - pose[0])
        self._goal, self._heard = goal, self._node.now()

    @cached_property
    def _requests(self) -> "Publisher[msg.PlaceRequest]":
        return self._node.offer(
            topics.PLACE_REQUESTS, join(self._fleet, topics.PLACE_REQUESTS.name)
        )

    @cached_property
    def _reports(self) -> "Publisher[msg.Performance]":
        return self._node.offer(topics.PERFORMANCE, join(self._fleet, topics.PERFORMANCE.name))
