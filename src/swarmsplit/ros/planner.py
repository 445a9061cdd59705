"""The planner node: publishes the teams, round by round, and replans as robots come and go."""

import time
from pathlib import Path
from typing import Any

from rclpy.duration import Duration
from swarmsplit_interfaces import msg

from swarmsplit.errors import InputError, RunError
from swarmsplit.mission.dispatcher import Dispatcher
from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.records import Bulletin
from swarmsplit.mission.roster import Fleet, Presence, Roster
from swarmsplit.ros import decode, encode, settings, topics
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.planner_services import PlannerServices

_TICK = 0.05  # Seconds. Changes within one tick make one new plan.
_AUDIENCE_PATIENCE = 120.0
_FAREWELL = 15.0  # Seconds that robots on a poor network get to hear that the mission is over.


def nodes() -> list[FleetNode]:
    return [PlannerNode()]


class PlannerNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("planner")
        mission = settings.mission(self)
        state = self.setting("state", "", "A file that lets a restart carry on; none if empty.")
        self._announced = "heartbeats" == self.setting(  # noqa: SIM300
            "roster",
            "mission",
            "Plan for the mission's robots, or for those whose heartbeats are heard.",
            *("mission", "heartbeats"),
        )
        lost_after = self.quantity("lost_after", 5.0, "Seconds of silence that lose a robot.")
        self._muster = self.quantity(
            "muster_time", 10.0, "Seconds to wait for the whole fleet before planning.", zero=True
        )
        self._audience = settings.optional_list(
            self, "wait_for", "Nodes that must subscribe to plan before the first is published."
        )
        self._exit = settings.exit_when_finished(self)

        self._expected = mission.robots
        self._filed = dict.fromkeys(mission.robot_names(), Presence())
        self._roster = Roster(mission.names, lost_after)
        self._dispatcher = Dispatcher(
            mission, Path(state) if state else None, simulated=not self._announced
        )
        self._started = time.monotonic()
        self._mustered = self._started + self._muster  # No plan is made before this time.
        self._ended: float | None = None
        self._bulletin: Bulletin | None = None
        self._stale = True
        self._fault = ""

        self._plans, self._next_plans = self.offer(topics.PLAN), self.offer(topics.NEXT_PLAN)
        self.listen(topics.CURVES, self._on_curves)
        if self._announced:
            self.listen(topics.HEARTBEATS, self._on_heartbeat)
        arenas = None if self._announced else {task.name for task in mission.tasks}
        PlannerServices(self, self._dispatcher, self._fleet, self._replan, arenas)
        self.every(_TICK, self._tick)

    def status(self) -> tuple[bool, str, dict[str, Any]]:
        figures: dict[str, Any] = {"robots": len(self._roster if self._announced else self._filed)}
        if self._bulletin is None:
            return not self._fault, self._fault or "waiting to start", figures
        plan = self._bulletin.plan
        unserved = ", ".join(task.name for task in plan.unserved)
        lost = ", ".join(robot for team in plan.teams for robot in team.lost)
        figures |= {"round": plan.round, "idle": len(plan.idle), "unserved": unserved, "lost": lost}
        trouble = (
            self._fault or (unserved and f"unserved: {unserved}") or (lost and f"lost: {lost}")
        )
        summary = "finished" if self._bulletin.finished else f"round {plan.round}"
        return not trouble, trouble or summary, figures

    def _fleet(self) -> Fleet:
        return self._roster.fleet() if self._announced else self._filed

    def _on_heartbeat(self, message: Any) -> None:
        now = time.monotonic()
        presence = Presence(message.token, decode.position(message) if message.has_pose else None)
        if self._roster.hear(message.robot, presence, now):
            self._stale = True
            if len(self._roster) == 1:  # The first to come, or to come back, is seldom alone.
                self._mustered = now + self._muster

    def _on_curves(self, message: Any) -> None:
        if message.planner != self._dispatcher.planner:
            raise Dropped(Reason.OTHER_ROUND, "curves of another mission")
        self._dispatcher.close_round(decode.refit(message))
        self._replan()

    def _replan(self) -> None:
        self._stale = True
        self._tick()

    def _tick(self) -> None:
        now = time.monotonic()
        if silent := self._roster.expire(now):
            self._stale = True
            self.get_logger().warning(f"lost {', '.join(silent)}")
        if self._stale and self._is_ready(now):
            self._stale = False
            try:
                self._publish()
                self._fault = ""
            except InputError as error:
                # A real fleet keeps its planner: an edit or a change of fleet may mend this.
                if not self._announced:
                    raise RunError(f"cannot plan: {error}") from None
                self._fault = f"cannot plan: {error}"
                self.get_logger().error(self._fault)
        if self._exit and self._bulletin and self._bulletin.finished:
            self._ended = self._ended or now
            heard = self._plans.wait_for_all_acked(Duration(seconds=_TICK))
            self.done = heard or now > self._ended + _FAREWELL

    def _is_ready(self, now: float) -> bool:
        if self._dispatcher.finished:
            return True
        if self._audience:
            present = self.get_subscriptions_info_by_topic(self._plans.topic_name)
            self._audience = sorted(set(self._audience) - {info.node_name for info in present})
            if self._audience and now > self._started + _AUDIENCE_PATIENCE:
                raise RunError(f"{', '.join(self._audience)} did not subscribe to the plan in time")
        if not self._announced or len(self._roster) >= self._expected:
            self._mustered = now
        return not self._audience and now >= self._mustered

    def _publish(self) -> None:
        fleet = self._fleet()
        before, bulletin = self._bulletin, self._dispatcher.update(fleet)
        if before is None or bulletin.revision != before.revision:
            self._bulletin = bulletin
            self._plans.publish(encode.bulletin(msg, bulletin))
            self._log(bulletin, before)
        if not bulletin.finished:
            self._next_plans.publish(encode.bulletin(msg, self._dispatcher.preview(fleet)))

    def _log(self, bulletin: Bulletin, before: Bulletin | None) -> None:
        plan = bulletin.plan
        if bulletin.finished:
            self.get_logger().info(f"the mission is over after round {plan.round}")
        elif not (before and before.plan.teams and before.plan.round == plan.round):
            teams = "".join(f"{team.task.name} {len(team.robots)}, " for team in plan.teams)
            self.get_logger().info(f"round {plan.round}: {teams}idle {len(plan.idle)}")
            if plan.unserved:
                names = ", ".join(task.name for task in plan.unserved)
                self.get_logger().warning(f"too few robots; unserved: {names}")
