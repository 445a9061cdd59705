"""The site node: steps its world when every robot has answered, so load changes nothing."""

import time
from array import array
from collections.abc import Iterator
from pathlib import Path

from swarmsplit_interfaces import msg

from swarmsplit.errors import RunError
from swarmsplit.messages import decode, encode, topics
from swarmsplit.nodes.site.rounds import SiteRounds
from swarmsplit.records.dropped import Dropped, Reason, Revisions
from swarmsplit.records.rounds import PublishedPlan
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Status
from swarmsplit.ros.site_node import SiteNode

_ROUNDING = 1.001  # The scaling to velocities and back may cost a move its last digits.
_SHOWN_EVERY = 1.0  # Simulated seconds, so that a recording follows the robots round corners.
_SPELL = 0.2  # Seconds of catching up, between two signs of life.


def make_site() -> list[FleetNode]:
    return [SimulatedSite()]


class SimulatedSite(SiteNode):
    def __init__(self) -> None:
        super().__init__("site", simulated=True)
        self._gui = self.setting(parameters.GUI)
        self._rounds = SiteRounds(self.own_mission, self._gui)
        self._arena = self._rounds.arena
        self._factor = self.setting(parameters.REAL_TIME_FACTOR)
        self._patience = self.setting(parameters.PATIENCE)
        self._period = 1 / self.setting(parameters.STATE_RATE)
        self._results, self._queues = self.offer(topics.RESULTS), self.offer(topics.QUEUES)
        self._publisher, self._senses = self.offer(topics.SITE_SENSES), msg.SiteSenses()
        self._revisions, self._is_running = Revisions(), False
        self._published: PublishedPlan | None = None
        self._waiting: set[int] = set()
        self._forward, self._turn = list[float](), list[float]()
        self._asked = self._due = self._shown = self._shown_at = 0.0
        self._past: Iterator[None] | None = self._replay(self.setting(parameters.OUT))
        self.listen(topics.SITE_DRIVES, self._on_drives)
        self.listen(topics.PLAN, self._on_plan)
        self.every(0.005 if self._factor else 0.05, self._tick)

    def status(self) -> Status:
        round, contacts = self._rounds.plan.round, self._arena.contacts
        figures = {"round": round, "step": self._arena.step, "contacts": contacts}
        return not contacts, f"round {round}", {**figures, "lost": len(self._arena.lost)}

    def finish(self) -> None:
        self._arena.bodies.close()

    def _replay(self, out: str) -> Iterator[None]:
        """Go through the closed rounds of a run again, which brings back every robot and order."""
        if not (out and RunFolder.holds_run(Path(out))):
            return
        history = RunFolder.open(Path(out)).history()
        if plans := [plan for plan in history.plans if plan.round <= len(history.refits)]:
            self.get_logger().info(f"going through rounds 1 to {plans[-1].round} again")
            for plan in plans:
                yield from self._rounds.play(plan)
            self._tell_queues()

    def _tick(self) -> None:
        if not self._past:
            self._proceed()
            return
        end = time.monotonic() + _SPELL
        for _ in self._past:
            self.progress += 1
            if time.monotonic() > end:
                return
        self._past = None
        self._follow()

    def _on_plan(self, message: msg.Plan) -> None:
        published = decode.published_plan(message)
        self._revisions.admit(published.planner, published.revision)
        self._published = published
        if not self._past:
            self._follow()

    def _follow(self) -> None:
        if not (self._published and (plan := self._published.plan).teams):
            return
        is_same = (self._published.planner, plan.round) == (self._senses.planner, self._round)
        if self._senses.planner not in (0, self._published.planner):  # Another mission begins.
            self._arena.bodies.close()
            self._rounds = SiteRounds(self.own_mission, self._gui)
            self._arena = self._rounds.arena
        if plan.round > self._round or (is_same and self._is_running):
            self._rounds.follow(plan)
            arena, senses, self._is_running = self._arena, self._senses, True
            senses.planner, senses.round = self._published.planner, plan.round
            senses.seconds = arena.step_seconds
            senses.speed, senses.turn_rate = (most / senses.seconds for most in arena.limits)
            senses.robots = [name * (n not in arena.lost) for n, name in enumerate(arena.robots)]
            self._ask()
            self._proceed()

    @property
    def _round(self) -> int:
        return self._rounds.plan.round

    def _on_drives(self, drives: msg.Drives) -> None:
        senses, seconds = self._senses, self._arena.step_seconds
        answered = drives.planner, drives.round, drives.step
        if answered != (senses.planner, senses.round, senses.step):
            raise Dropped(Reason.OTHER_ROUND, f"drives of round {drives.round}, step {drives.step}")
        if not len(drives.seats) == len(drives.linear) == len(drives.angular):
            raise Dropped(Reason.IMPOSSIBLE, "drives whose arrays do not match")
        fastest, quickest = senses.speed * _ROUNDING, senses.turn_rate * _ROUNDING
        for seat, linear, angular in zip(drives.seats, drives.linear, drives.angular, strict=True):
            if not (abs(linear) <= fastest and abs(angular) <= quickest):
                raise Dropped(Reason.IMPOSSIBLE, "a speed beyond the robot's")
            if seat in self._waiting:
                self._waiting.remove(seat)
                self._forward[seat], self._turn[seat] = linear * seconds, angular * seconds
        self._proceed()

    def _proceed(self) -> None:
        arena = self._arena
        if self._waiting and time.monotonic() > self._asked + self._patience:
            silent = ", ".join(arena.robots[seat] for seat in sorted(self._waiting))
            raise RunError(f"no answer for {self._patience:g} s from {silent}")
        while self._is_running and not self._waiting and (now := time.monotonic()) >= self._due:
            self.progress += 1
            # A late step is made up for, but a long stall does not become a burst.
            pace = arena.step_seconds / self._factor if self._factor else 0.0
            self._due = max(self._due + pace, now - 0.1)
            arena.drive(self._forward, self._turn)
            if not arena.is_over:
                self._ask()
            is_stale = arena.now > self._shown + _SHOWN_EVERY - 1e-6
            if is_stale or arena.is_over or now > self._shown_at + self._period:
                self._shown, self._shown_at = arena.now, now
                self.show(self._rounds.state())
            if arena.is_over:
                self._is_running = False
                self._tell_queues()
                for outcome in self._rounds.outcomes():
                    self._results.publish(encode.outcome(msg, outcome, self._senses.planner))

    def _ask(self) -> None:
        arena, senses, self._asked = self._arena, self._senses, time.monotonic()
        senses.poses, senses.ranges, senses.ways = (array("d", x.tobytes()) for x in arena.sense())
        self._rounds.check()
        senses.step = arena.step + 1
        self._waiting = set(range(len(arena.robots))) - arena.lost
        self._forward, self._turn = [0.0] * len(arena.robots), [0.0] * len(arena.robots)
        self._publisher.publish(senses)

    def _tell_queues(self) -> None:
        reports = [encode.workload(msg, report) for report in self._rounds.workloads()]
        self._queues.publish(
            msg.Queues(round=self._round, time=self._rounds.clock, workloads=reports)
        )
