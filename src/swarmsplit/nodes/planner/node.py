"""The planner node: publishes the teams, round by round, and replans as robots come and go."""

import json
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from rclpy.duration import Duration
from swarmsplit_interfaces import msg

from swarmsplit.errors import InputError, RunError
from swarmsplit.files.wording import listed, quoted
from swarmsplit.messages import decode, encode, topics
from swarmsplit.mission.mission import FOREVER
from swarmsplit.nodes.planner.background import in_background
from swarmsplit.nodes.planner.holds import Holds
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.nodes.planner.progress import Excuses, StartingSpots
from swarmsplit.nodes.planner.robot_types import why_untyped, with_types
from swarmsplit.nodes.planner.services import PlannerServices
from swarmsplit.nodes.planner.sole_base import SoleBase
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.roster import Fleet, Presence, Roster
from swarmsplit.records.rounds import Plan, PublishedPlan
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Status, expect_arenas

_TICK = 0.05  # Seconds. Changes within one tick make one new plan.
_SUBSCRIBER_PATIENCE = 120.0
_DELIVERY_WAIT = 15.0  # Seconds that robots on a poor network get to hear that the mission is over.
_HALT_WAIT = 3.0  # The same for a base that is ended early.


def make_planner() -> list[FleetNode]:
    return [PlannerNode()]


class PlannerNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("planner")
        mission = self.mission()
        state = self.setting(parameters.STATE)
        self._announced = self.setting(parameters.ROSTER) == "heartbeats"
        self._wait = self.setting(parameters.MUSTER_TIME)
        self._awaited = [name for name in self.setting(parameters.WAIT_FOR) if name]
        self._exit = self.setting(parameters.EXIT_WHEN_FINISHED)

        self._expected = mission.robots
        self._listed = dict.fromkeys(mission.robot_names(), Presence())
        self._roster = Roster(mission.names, self.setting(parameters.LOST_AFTER))
        self._patience = self.setting(parameters.EXCUSE_AFTER)
        self._excuses, self._spots = Excuses(self._patience), StartingSpots()
        self._sharing: list[str] = []
        # A simulated site tells its queues and its time after each round. No plan is made before.
        has_site = bool(mission.site_tasks) and not self._announced
        self._site_round, self._site_time = 0 if has_site else FOREVER, mission.start_time
        clock = (lambda: self._site_time) if has_site else self.clock
        self._planner = Planner(
            mission, Path(state) if state else None, simulated=not self._announced, clock=clock
        )
        self._started = time.monotonic()
        self._earliest_plan = self.now() + self._wait  # No plan is made before this time.
        self._ended: float | None = None
        self._published: PublishedPlan | None = None
        self._stale, self._wants_preview = True, False
        self._solving: Future[Plan] | None = None
        self._previewing: Future[Plan] | None = None
        self._asked: object = None
        self._fault = self._other_base = ""

        self._plans, self._next_plans = self.offer(topics.PLAN), self.offer(topics.NEXT_PLAN)
        self.listen(topics.CURVES, self._on_curves)
        if self._announced:
            self.listen(topics.HEARTBEATS, self._on_heartbeat)
            self.listen(topics.OUTCOMES, self._on_outcome)
            self.listen(topics.WORKLOAD, self._on_workload)
            self.every(1.0, self._compare_spots)
        if has_site:
            self.listen(topics.QUEUES, self._on_queues)
        arenas = None if self._announced else {task.name for task in mission.tasks}
        PlannerServices(self, self._planner, self._fleet, self._replan, arenas)
        self._holds = Holds(self, self._planner, self._replan)
        self.every(_TICK, self._tick)
        if not self._announced:
            expect_arenas(self, "roster:=heartbeats", lambda: self._published is not None)
        self._sole = SoleBase(self, self._planner)

    def finish(self) -> None:
        """Halt a real fleet, which would otherwise drive on until it misses its base."""
        if self._announced and not self._planner.finished:
            last = self._planner.last_word(self._fleet())
            self._plans.publish(encode.published_plan(msg, last))
            self._plans.wait_for_all_acked(Duration(seconds=_HALT_WAIT))

    def status(self) -> Status:
        fleet, plan = self._fleet(), self._published and self._published.plan
        teams, resting = plan.teams if plan else (), self._excuses.resting
        typed = with_types(self._planner.mission, fleet)
        named = {
            "unserved": plan.short_of_robots if plan else [],
            "lost": [robot for team in teams for robot in team.lost if robot not in team.excused],
            "excused": resting,
            "in trouble": [name for name, robot in fleet.items() if _needs_help(robot)],
            "of no type in the mission": [name for name, robot in typed.items() if robot.untyped],
            "claiming the same spot": self._sharing,
        }
        figures: dict[str, object] = {"robots": len(fleet)}
        figures |= {key: ", ".join(names) for key, names in named.items()}
        figures["silent"] = json.dumps(list(self._roster.missed))  # For `fleet stop` to name.
        troubles = [f"{key}: {listed(names, 'and')}" for key, names in named.items() if names]
        set_aside = self._planner.set_aside()
        troubles += [
            f"set aside the queue report on {quoted(k)}: {v}" for k, v in set_aside.items()
        ]
        figures["queues"] = json.dumps(self._planner.queues().document(set_aside))
        hold, awaited = self._planner.hold, self._awaited
        figures |= {"hold": hold.name.lower(), "charging": sum(r.charging for r in fleet.values())}
        troubles[:0] = [hold.name.lower()] * bool(hold)
        trouble = self._other_base or self._fault or "; ".join(troubles)
        robots = f"robots to start with: {len(fleet):,} of {self._expected:,} are here"
        robots = "enough robots for a task" if plan and plan.round > 1 else robots
        figures["waiting for"] = f"the node {listed(awaited, 'and')}" if awaited else robots
        summary = f"waiting for {figures['waiting for']}"
        if plan and self._published and (plan.teams or self._published.finished):
            del figures["waiting for"]
            figures |= {"round": plan.round, "idle": len(plan.idle)}
            summary = "finished" if self._published.finished else f"round {plan.round}"
        return not trouble, trouble or summary, figures

    def _fleet(self) -> Fleet:
        return self._excuses.applied(self._roster.fleet()) if self._announced else self._listed

    def _on_heartbeat(self, message: msg.Heartbeat) -> None:
        now, name, presence = self.now(), message.robot, decode.presence(message)
        is_first = not len(self._roster)
        if self._roster.hear(name, presence, now):
            self._stale = True
            if with_types(self._planner.mission, {name: presence})[name].untyped:
                self.get_logger().warning(why_untyped(self._planner.mission, name, presence.type))
            if is_first:  # The first to come, or to come back, is seldom alone.
                self._earliest_plan = now + self._wait
        self._spots.hear(name, presence)
        self._holds.hear(name, presence.hold)
        if self._planner.hold:  # No robot is expected to get anywhere.
            presence = replace(presence, waiting=True)
        if self._excuses.hear(name, presence, now):
            self._stale = True
            if name in self._excuses.resting:
                why = f"no progress for {self._patience:g} s: {presence.trouble}".rstrip(": ")
                self.get_logger().warning(f"excused {name}, after {why}")
            else:
                self.get_logger().info(f"{name} will be tried again")

    def _on_outcome(self, outcome: msg.Outcome) -> None:
        if outcome.planner == self._planner.id:
            self._excuses.decided(outcome.round, outcome.task)
            self._planner.hear_outcome(decode.outcome(outcome))

    def _on_workload(self, message: msg.Workload) -> None:
        report = decode.workload(message)
        self._wants_preview |= self._planner.hear(report) and report.waiting is None

    def _on_queues(self, message: msg.Queues) -> None:
        self._site_round, self._site_time = message.round, message.time
        for report in message.workloads:
            with suppress(Dropped):  # A queue that has grown absurdly long.
                self._planner.hear(decode.workload(report))
        self._tick()

    def _compare_spots(self) -> None:
        before, self._sharing = self._sharing, self._spots.shared(self._roster.fleet())
        if set(self._sharing) - set(before):
            self.get_logger().warning(
                f"{listed(self._sharing, 'and')} claim the same spot on the map; localize each, "
                "or give each its own pose:=X,Y,YAW (odom_origin)"
            )

    def _on_curves(self, message: msg.Curves) -> None:
        if message.planner != self._planner.id:
            raise Dropped(Reason.OTHER_ROUND, "curves of another mission")
        self._planner.close_round(decode.refit(message))
        self._replan()

    def _replan(self) -> None:
        self._stale = True
        self._tick()

    def _tick(self) -> None:
        now = self.now()
        if self._announced and (other_base := self._sole.problem()) != self._other_base:
            self._other_base, self._planner.must_wait = other_base, bool(other_base)
            self._stale = True
            self.get_logger().warning(other_base or "the second base has gone")
        if silent := self._roster.expire(now):
            self._stale = True
            self.get_logger().warning(f"lost {', '.join(silent)}")
        try:
            self._advance(now)
        except InputError as error:
            # A real fleet keeps its planner: an edit or a change of fleet may mend this.
            if not self._announced:
                raise RunError(f"cannot plan: {error}") from None
            self._fault = f"cannot plan: {error}"
            self.get_logger().error(self._fault)
        if self._exit and self._published and self._published.finished:
            now = time.monotonic()
            self._ended = self._ended or now
            heard = self._plans.wait_for_all_acked(Duration(seconds=_TICK))
            self.done = heard or now > self._ended + _DELIVERY_WAIT

    def _is_ready(self, now: float) -> bool:
        if self._planner.finished:
            return True
        if self._awaited:
            present = self.get_subscriptions_info_by_topic(self._plans.topic_name)
            self._awaited = sorted(set(self._awaited) - {info.node_name for info in present})
            if self._awaited and time.monotonic() > self._started + _SUBSCRIBER_PATIENCE:
                raise RunError(f"{', '.join(self._awaited)} did not subscribe to the plan in time")
        if not self._announced or len(self._roster) >= self._expected:
            self._earliest_plan = now
        question = self._planner.question
        is_told = not question or question[0] <= self._site_round + 1
        return is_told and not self._awaited and now >= self._earliest_plan

    def _advance(self, now: float) -> None:
        """Publish what has been solved or has changed, and start the solves that are due."""
        planner = self._planner
        is_ready = self._stale and not self._solving and self._is_ready(now)
        if is_ready and planner.question:
            self._stale, self._asked = False, planner.question
            self._solving = in_background(planner.proposal(*planner.question, self._fleet()))
        elif is_ready or planner.hold != (self._published.hold if self._published else 0):
            self._stale = not is_ready
            self._publish(is_ready)
        if (solved := self._solving) and solved.done():
            self._solving = None
            self._stale |= planner.question != self._asked
            if planner.question == self._asked:
                self._publish(True, solved.result())
        if (preview := self._previewing) and preview.done():
            self._previewing = None
            if not (self._wants_preview or planner.finished):
                plan, self._fault = planner.published(preview.result(), self._fleet()), ""
                self._next_plans.publish(encode.published_plan(msg, plan))
        if self._wants_preview and not (self._previewing or planner.finished):
            self._wants_preview = False
            self._previewing = in_background(planner.preview(self._fleet()))

    def _publish(self, complete: bool, answer: Plan | None = None) -> None:
        before = self._published
        published = self._planner.update(self._fleet(), complete=complete, answer=answer)
        if before is None or published.revision != before.revision:
            self._published = published
            self._plans.publish(encode.published_plan(msg, published))
            self._log(published, before)
            self._excuses.follow(published.plan, self.now())
        self._wants_preview |= complete

    def _log(self, published: PublishedPlan, before: PublishedPlan | None) -> None:
        plan = published.plan
        if published.finished:
            self.get_logger().info(f"the mission is over after round {plan.round}")
        elif before and before.plan.teams and before.plan.round == plan.round:
            for old, new in zip(before.plan.teams, plan.teams, strict=False):
                for leaver, robot in zip(old.robots, new.robots, strict=True):
                    if leaver != robot:
                        self.get_logger().info(f"{robot} takes the place of {leaver}")
        elif plan.teams or plan.unserved:
            self.get_logger().info(f"round {plan.round}: {plan.summary()}")
            queues = self._planner.queues().expected
            if left := [
                t.name for t in plan.unserved if t.name in queues and queues[t.name].waiting
            ]:
                self.get_logger().warning(f"jobs wait, but no robot is left, at: {', '.join(left)}")
            if names := ", ".join(plan.short_of_robots):
                resting = self._excuses.resting
                why = f"; excused for now: {listed(resting, 'and')}" if resting else ""
                self.get_logger().warning(f"too few robots; unserved: {names}{why}")


def _needs_help(robot: Presence) -> bool:
    """Robots of earlier releases give the stop that they obey as their trouble."""
    return bool(robot.trouble and not robot.hold)
