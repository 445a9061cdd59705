"""The monitor node: stores each outcome, then announces it, and refits the curves each round."""

import math
import time
from contextlib import ExitStack
from pathlib import Path

from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, encode, topics
from swarmsplit.mission.mission import Mission
from swarmsplit.nodes.monitor.dissent import Dissent
from swarmsplit.nodes.monitor.fleet_outcomes import FleetOutcomes
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.monitor.pending import PendingOutcomes
from swarmsplit.records import journal
from swarmsplit.records.dropped import Dropped, Reason, Revisions
from swarmsplit.records.rounds import Outcome
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Status, expect_arenas

_LINGER = 30.0  # Seconds to wait, after the last round, for a planner that may have gone.


def make_monitor() -> list[FleetNode]:
    return [MonitorNode()]


class MonitorNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("monitor")
        mission = self.mission()
        out = self.setting(parameters.OUT)
        source = self.setting(parameters.SOURCE)
        self._exit = self.setting(parameters.EXIT_WHEN_FINISHED)
        self._planner_state = self.setting(parameters.STATE)
        is_fleet = source == "fleet"
        self._fleet = FleetOutcomes(self, self._submit, mission) if is_fleet else None
        if source == "arenas":
            expect_arenas(self, "source:=fleet", lambda: bool(self._planner))

        self._held = ExitStack()
        self._folder = self._open(Path(out), mission) if out else None
        self._monitor = Monitor(mission, self._folder)
        self._pending = PendingOutcomes(self._monitor, in_order=source == "arenas", drop=self.drop)
        self._revisions = Revisions()
        self._dissent = Dissent()
        self._planner = 0
        self._last_round: int | None = None

        # A replay brings outcomes and curves of its own, which must not be mixed with these.
        replay = source == "replay"
        self._rounds = math.inf if replay else mission.rounds
        self._leave = time.monotonic() + _LINGER
        self._outcomes = None if replay else self.offer(topics.OUTCOMES)
        self._curves = self.offer(topics.CURVES, "refitted_curves" if replay else None)
        self.listen(topics.PLAN, self._on_plan)
        if not self._fleet:
            incoming = topics.OUTCOMES if replay else topics.RESULTS
            self.listen(incoming, self._on_outcome)
        self.every(0.25, self._proceed)

    def status(self) -> Status:
        closed = self._monitor.refit.round
        awaited = ", ".join(team.task.name for team in self._monitor.awaited(closed + 1))
        suspects = ", ".join(self._dissent.suspects)
        summary = (
            f"contradicting their teams: {suspects}" if suspects else f"{closed} rounds closed"
        )
        left = round(self._fleet.time_left) if self._fleet else 0
        figures = {"rounds closed": closed, "awaited": awaited, "seconds left": left}
        return not suspects, summary, figures

    def finish(self) -> None:
        self._held.close()

    def _open(self, path: Path, mission: Mission) -> RunFolder:
        folder = (RunFolder.resume if RunFolder.holds_run(path) else RunFolder.create)(
            path, mission
        )
        self._held.enter_context(folder.recording())
        return folder

    def _on_plan(self, message: msg.Plan) -> None:
        published = decode.published_plan(message)
        if published.planner != self._planner and not self._is_ours(published.planner):
            raise Dropped(Reason.OTHER_ROUND, "a plan of another base")
        if published.plan.round > self._rounds and not published.finished:
            raise Dropped(Reason.IMPOSSIBLE, f"a plan for round {message.round} of {self._rounds}")
        self._revisions.admit(published.planner, published.revision)
        self._last_round = published.plan.round if published.finished else None
        if published.planner != self._planner:
            self._planner = published.planner
            self._repeat_latest()
        self._monitor.follow(published.plan)
        if self._fleet:
            self._fleet.follow(published, self._monitor.awaited(published.plan.round))
        self._proceed()

    def _is_ours(self, planner: int) -> bool:
        """A planner stores its id before it publishes a plan."""
        if not self._planner_state:
            return True
        path = Path(self._planner_state)
        return path.exists() and journal.read_one(path, lambda s: int(s["planner"])) == planner

    def _on_outcome(self, message: msg.Outcome) -> None:
        self._submit(decode.outcome(message))

    def _submit(self, outcome: Outcome) -> None:
        self._pending.put(outcome, time.monotonic())
        self._proceed()

    def _proceed(self) -> None:
        for outcome in self._pending.due(time.monotonic()):
            self._monitor.record(outcome)
            self._announce(outcome)
            if self._fleet:
                self._fleet.dismiss(outcome)
                for robot in self._dissent.observe(outcome):
                    self.get_logger().warning(
                        f"{robot} keeps contradicting its teams; check its ground sensor, "
                        "ground_threshold and ground_inverted"
                    )
        is_due = not (self._fleet and self._fleet.time_left)
        while self._planner and is_due and (refit := self._monitor.close()):
            self._curves.publish(encode.refit(msg, refit, self._planner))
        closed, now = self._monitor.refit.round, time.monotonic()
        if closed < self._rounds:
            self._leave = now + _LINGER
        is_over = self._last_round is not None and closed >= self._last_round
        self.done = self._exit and (is_over or now > self._leave)

    def _repeat_latest(self) -> None:
        """Say again what a crash, here or at the planner, may have kept from being heard."""
        for outcome in self._folder.recent(1).outcomes if self._folder else ():
            self._announce(outcome)
        self._curves.publish(encode.refit(msg, self._monitor.refit, self._planner))

    def _announce(self, outcome: Outcome) -> None:
        if self._outcomes:
            self._outcomes.publish(encode.outcome(msg, outcome, self._planner))
        self.get_logger().info(f"round {outcome.round}: {outcome.task}: {outcome.summary()}")
