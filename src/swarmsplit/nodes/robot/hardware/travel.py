"""The way to a task: to the robot's own spot in its area, or until an operator calls."""

import math

from std_srvs.srv import Trigger

from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.body import Condition, Pose
from swarmsplit.nodes.robot.hardware.area import Area
from swarmsplit.nodes.robot.hardware.localization import Localization
from swarmsplit.nodes.robot.hardware.nav2 import Nav2
from swarmsplit.records.roster import State
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

NEAR = 0.3  # Metres from its spot. Nav2's own tolerance is 0.25.


class Travel:
    """Holds a robot back from its task until it may start, and Nav2 has let go of the wheels."""

    def __init__(self, node: FleetNode, place: Localization, nav2: Nav2) -> None:
        self._place, self._nav2 = place, nav2
        self._by_itself = node.setting(parameters.START) == "arrival"
        self._usual_side = 2 * node.setting(parameters.ARRIVAL_DISTANCE)
        node.create_service(Trigger, "start", self._on_start)
        self._has_walls = node.setting(parameters.WALLS)
        self.area: Area | None = None
        self._pen: Area | None = None  # The walled area in which it has last worked.
        self._seat = 0, 1  # Its own, of so many.
        self._has_arrived = self._has_started = self._is_called = True

    @property
    def edge(self) -> Area | None:
        """The area that the robot must keep to by its pose."""
        return None if self._has_walls else self.area

    def begin(self, work: Assignment | None) -> None:
        self._has_arrived = self._has_started = self._is_called = work is None
        self.area = None
        if work and (task := work.team.task).position:
            self.area = Area(task.position, task.area or (self._usual_side, self._usual_side))
            self._seat = work.seat, len(work.team.robots)

    def proceed(self) -> None:
        """Call this at each step at which the robot may move."""
        place, nav2 = self._place, self._nav2
        if self._has_walls and (self._has_started or nav2.is_driving):
            self._pen = self.area if self._has_started else None
        if self._is_inside():
            is_near = bool(
                place.pose and nav2.goal and math.dist(place.pose[:2], nav2.goal[:2]) < NEAR
            )
            # Nav2 also pauses, and gives up, where another robot stands on the spot.
            self._has_arrived |= place.at_rest or is_near or not nav2.may_have_ours
        elif not (self._has_started or self._is_called):
            self._has_arrived = False
        if not (self._has_arrived or self._is_called):
            nav2.pursue(self._spot, at_rest=place.at_rest)
            return
        nav2.cancel()
        if not nav2.is_driving and (self._is_called or self._by_itself):
            self._has_started |= self._is_called or place.at_rest or not nav2.may_have_ours

    def condition(self) -> Condition | None:
        """Return why the work cannot go on yet, if it cannot."""
        if not (self._by_itself or self._is_called):
            words = "waiting for an operator to call its start service"
            return Condition(State.TRAVELLING, words, waiting=True)
        if not (self._has_arrived or self._is_called):
            remedy = ", put the robot in its task's area, or call its start service"
            problem = None if self._is_inside() else self._nav2.problem(remedy)
            words = ". Also, ".join(filter(None, (problem, problem and self.doubt())))
            return Condition(State.TRAVELLING, words or "travelling", trouble=bool(problem))
        if self._nav2.is_driving or not self._has_started:
            return Condition(State.TRAVELLING, "cancelling Nav2's goal")
        return None

    def doubt(self) -> str | None:
        """Return a warning if the robot only assumes where it is."""
        if self.area is None or self._place.source:
            return None
        return (
            f"no pose has come on {self._place.topic}, so the robot assumes that it was switched "
            "on at the map's origin; localize it, or give pose:=X,Y,YAW (odom_origin)"
        )

    def _spot(self, failures: int) -> Pose:
        x, y = self.area.spot(*self._seat, failures) if self.area else (0.0, 0.0)
        return x, y, 0.0

    def _is_inside(self) -> bool:
        pose = self._place.pose
        return self.area in (None, self._pen) or (pose is not None and self.area.holds(*pose[:2]))

    def _on_start(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        response.success = not (self._has_started or self._is_called)
        response.message = "starting" if response.success else "this robot waits for no start"
        if response.success:
            self._is_called = True
            if not self._is_inside():  # The operator knows better than the pose where the robot is.
                self.area, response.message = None, "starting here, and ignoring the area"
        return response
