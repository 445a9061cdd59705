"""The hardware body: at each tick of ROS time it stands, lets Nav2 drive, or takes one step."""

import time
from collections import deque

from swarmsplit_interfaces import msg

from swarmsplit.files.wording import listed
from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.body import Condition, Pose, Shift
from swarmsplit.nodes.robot.hardware.charging import Charging
from swarmsplit.nodes.robot.hardware.exploration import Exploration
from swarmsplit.nodes.robot.hardware.feed import checked_topic
from swarmsplit.nodes.robot.hardware.nav2 import Nav2
from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.nodes.robot.hardware.shuttle import Shuttle
from swarmsplit.nodes.robot.hardware.travel import Travel
from swarmsplit.nodes.robot.hardware.watchdog import shared_watchdog
from swarmsplit.nodes.robot.hardware.wheels import Wheels
from swarmsplit.nodes.robot.hold import hold_condition
from swarmsplit.nodes.robot.planner_watch import PlannerWatch
from swarmsplit.records.roster import Hold, State
from swarmsplit.ros import parameters
from swarmsplit.ros.emergency_stop import EmergencyStop
from swarmsplit.ros.node import FleetNode, Scale

_START_UP = 5.0  # Seconds in which drivers are still being discovered, so their absence is no news.
_FORGET = 60.0  # Seconds after which a reason that comes back is logged again.
_STILL = 0.5  # Seconds without motion that confirm a stop. Nav2 sends a few commands after ours.
_BRAKING = 3.0  # Seconds after which a robot that has not stopped is in trouble.


class HardwareBody:
    """Moves only while it has an assignment, hauls or goes to charge, and nothing is wrong."""

    real, hold = True, Hold.RUNNING

    def __init__(self, node: FleetNode, fleet: str, planner: PlannerWatch) -> None:
        self._node, self._scale, self._planner = node, Scale.of(node), planner
        self._sensors, self._nav2 = Sensors(node), Nav2(node)
        self._charging = Charging(node, self._sensors, self._nav2)
        self._battery, self._dock = self._charging.battery, self._charging.dock
        self._travel = Travel(node, self._sensors.place, self._nav2)
        self._shuttle = Shuttle(node, fleet, self._sensors.place, self._nav2)
        topic = checked_topic(
            node, parameters.CMD_VEL_TOPIC, node.setting(parameters.CMD_VEL_TOPIC)
        )
        stamped, frame = node.setting(parameters.STAMPED), node.setting(parameters.BASE_FRAME)
        self._wheels = Wheels(node, topic, stamped, frame)
        self._wheels.overhear()
        spaces = dict.fromkeys((fleet, node.get_namespace()))
        self._stops = [EmergencyStop(node, space, self._on_emergency) for space in spaces]
        self._watchdog = shared_watchdog()
        base = {"topic": topic, "stamped": stamped, "frame": frame}
        ours = filter(None, (self._nav2.action, self._dock.on, self._dock.off))
        cancels = [action.cancel_service for action in ours]
        self._watchdog.add(node, {**base, "cancels": cancels}, self.may_move)

        self._work: Assignment | None = None
        self._exploration: Exploration | None = None
        self._is_starting = False
        self._born, self._last_free = time.monotonic(), node.now()
        self._logged: dict[str, float] = {}
        self._decided: deque[tuple[int, int, str]] = deque(maxlen=topics.OUTCOMES.kept)
        node.listen(topics.OUTCOMES, self._on_outcome, join(fleet, topics.OUTCOMES.name))
        node.every(self._scale.seconds, self._tick, ros=True)

    def take(self, work: Assignment | None) -> None:
        # After a break in the network, the team's outcome may come before its plan.
        self._work = None if work and work.key in self._decided else work
        self._exploration = None
        self._travel.begin(self._work)

    def haul(self, shift: Shift | None) -> None:
        self._shuttle.take(shift)

    def heard(self) -> None:
        """The clock sets the pace, not the votes."""

    def condition(self) -> Condition:
        """Return what the robot is doing, and log any new reason for standing still."""
        held, now = self._held(), time.monotonic()
        condition = self._confirmed(held) if held else self._fault() or self._activity()
        if (condition.trouble or condition.waiting) and now > self._born + _START_UP:
            if now > self._logged.get(condition.words, -_FORGET) + _FORGET:
                self._node.get_logger().warning(condition.words)
            self._logged[condition.words] = now
        return condition._replace(charging=self._battery.is_low)

    def pose(self) -> Pose | None:
        return self._sensors.place.pose

    def charge(self) -> float | None:
        return self._battery.share

    def halt(self) -> None:
        self._work = None
        self._shuttle.take(None)
        self._wheels.halt()
        self._watchdog.leave()

    @property
    def _has_work(self) -> bool:
        return bool(self._work) or self._shuttle.has_work

    def _held(self) -> Condition | None:
        return hold_condition(self.hold, self._planner, *self._stops)

    def _confirmed(self, held: Condition) -> Condition:
        """Return ``held`` if the robot is known to stand still, and else why that is not known."""
        now, moved = self._node.now(), self._sensors.place.moved_at
        is_late = now - self._last_free > _BRAKING and held.hold is not Hold.PAUSED
        if problem := self._sensors.odometry.problem():
            return Condition(State.IDLE, f"cannot tell if it has stopped: {problem}", is_late)
        is_led = self._nav2.is_driving or self._dock.is_driving
        if is_led or now - max(moved, self._last_free) < _STILL:
            words = "told to stop, but it still moves or has a goal; stop it by hand"
            return Condition(State.TRAVELLING, words if is_late else "stopping", is_late)
        return held

    def _fault(self) -> Condition | None:
        """Return what keeps the robot from moving, with the remedy."""
        node, state = self._node, State.STOPPED if self._has_work else State.IDLE
        unheard = self._sensors.problems(
            needs_ground=bool(self._work) or not self._shuttle.knows_a_site
        )
        problems = [*unheard, self._wheels.problem(), self._planner.problem()]
        if not self._watchdog.is_ready:
            problems.append("the watchdog process is starting; if it fails, this log says why")
        if node.on_sim_time and not node.get_clock().now().nanoseconds:
            problems = ["nothing comes on /clock; start the simulator, or set use_sim_time:=false"]
        words = ". Also, ".join(filter(None, problems))
        return Condition(state, words, trouble=True) if words else None

    def _activity(self) -> Condition:
        """Return the condition of a robot that is free to move."""
        if self._battery.is_low:
            return self._charging.condition()
        if self._shuttle.has_work:
            return self._charging.leaving() or self._shuttle.condition()
        if self._work is None:
            return Condition(State.IDLE, "idle")
        if on_its_way := self._charging.leaving() or self._travel.condition():
            return on_its_way
        if late := self._work.awaited():
            words = f"waiting until {listed(late, 'and')} can vote, or the planner gives up waiting"
            return Condition(State.WORKING, words, waiting=True)
        doubt = (self._exploration and self._exploration.doubt()) or self._travel.doubt()
        return Condition(State.WORKING, doubt or "working", trouble=bool(doubt))

    def may_move(self) -> bool:
        is_sent = self._nav2.may_have_ours or self._dock.may_have_ours
        return self._is_starting or self._wheels.may_turn or is_sent

    def _on_emergency(self) -> None:
        if any(stop.engaged for stop in self._stops):
            self._tick()

    def _on_outcome(self, outcome: msg.Outcome) -> None:
        work, key = self._work, (outcome.planner, outcome.round, outcome.task)
        self._decided.append(key)
        if work and key == work.key:
            self.take(None)

    def _tick(self) -> None:
        held, condition = self._held(), self.condition()
        self._shuttle.count(is_held=bool(held and held.hold))
        self._last_free = self._last_free if held else self._node.now()
        if held or self._fault():
            self._stand(is_held=bool(held))
        elif (work := self._go_on()) and condition.state is State.WORKING and not condition.waiting:
            self._step(work)
        else:
            self._leave_the_wheels()

    def _stand(self, *, is_held: bool) -> None:
        """Take back what was asked of the base. An emergency stop also overrules all others."""
        is_locked = self.hold is Hold.STOPPED or any(stop.engaged for stop in self._stops)
        # Once the base is gone, people may send the robot to its dock.
        halts_dock = is_locked or (is_held and not self._planner.is_silent)
        if halts_dock or self._dock.may_have_ours:
            self._dock.cancel()
        if self._has_work or is_locked or self._nav2.may_have_ours:
            self._nav2.cancel(None if halts_dock else self._dock.navigates_since)
        if is_locked or (self._nav2.may_have_ours and (is_held or self._has_work)):
            self._wheels.drive(0.0, 0.0)
        else:
            self._leave_the_wheels()

    def _go_on(self) -> Assignment | None:
        """Send the robot where it should be. Return its work, unless a charge comes before that."""
        work, charging, shuttle = self._work, self._charging, self._shuttle
        must_charge = self._battery.is_low and not shuttle.is_loading
        if not must_charge and (shuttle.has_work or not (work or charging.is_on_dock())):
            shuttle.ask()  # Even a robot without work may be told to make way.
        if must_charge:
            if charging.proceed(self._arm):
                return None
            if not (charging.has_charger or charging.is_on_dock() or work):
                shuttle.ask(can_work=False)  # It must not wait for its charge at a station.
                if shuttle.is_leaving:
                    self._arm()
                    shuttle.proceed()
                    return None
        elif self._has_work:
            self._arm()
            charging.leave()
            if not charging.leaving():
                if shuttle.has_work:  # A load is delivered before a vote begins.
                    shuttle.proceed()
                    return None
                self._travel.proceed()
                return work
        if self._has_work or self._nav2.may_have_ours:
            self._nav2.cancel(self._dock.navigates_since)
        return None

    def _leave_the_wheels(self) -> None:
        """Fall silent, unless Nav2 has left the base running on a goal of ours."""
        is_unled = self._wheels.is_abandoned or self._nav2.has_died
        if self._nav2.may_have_ours and is_unled and not self._sensors.place.at_rest:
            self._wheels.drive(0.0, 0.0)
        else:
            self._wheels.rest()

    def _arm(self) -> None:
        """Tell the watchdog before the first command, as this process may die right after it."""
        if not self.may_move():
            self._is_starting = True
            self._watchdog.feed()
            self._is_starting = False

    def _step(self, work: Assignment) -> None:
        if self._exploration is None:
            self._exploration = Exploration(work, self._sensors, self._scale, self._travel.edge)
        self._wheels.drive(*self._exploration.step())
        if work.steps >= work.model.timeout:
            self.take(None)
