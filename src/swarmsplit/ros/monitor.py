"""The monitor node: stores each outcome, then announces it, and refits the curves each round."""

import math
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from swarmsplit_interfaces import msg

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.inbox import Inbox
from swarmsplit.mission.ledger import Ledger
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.records import Outcome
from swarmsplit.mission.revisions import Revisions
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.ros import decode, encode, settings, topics
from swarmsplit.ros.fleet_watch import FleetWatch
from swarmsplit.ros.node import FleetNode

_LINGER = 30.0  # Seconds to wait, after the last round, for a planner that may have gone.


def nodes() -> list[FleetNode]:
    return [MonitorNode()]


class MonitorNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("monitor")
        mission = settings.mission(self)
        out = self.setting("out", "", "The run folder, new or to carry on in; none if empty.")
        source = self.setting(
            "source",
            "arenas",
            "Where outcomes come from: simulated arenas, a fleet's votes and reports, or a replay.",
            *("arenas", "fleet", "replay"),
        )
        self._exit = settings.exit_when_finished(self)
        self._watch = FleetWatch(self, self._submit) if source == "fleet" else None

        self._held = ExitStack()
        self._folder = self._open(Path(out), mission) if out else None
        self._ledger = Ledger(mission, self._folder)
        self._inbox = Inbox(self._ledger, in_order=source == "arenas", drop=self.drop)
        self._revisions = Revisions()
        self._planner = 0
        self._last_round: int | None = None

        # A replay brings outcomes and curves of its own, which must not be mixed with these.
        replay = source == "replay"
        self._rounds = math.inf if replay else mission.rounds
        self._leave = time.monotonic() + _LINGER
        self._outcomes = None if replay else self.offer(topics.OUTCOMES)
        self._curves = self.offer(topics.CURVES, "refitted_curves" if replay else None)
        self.listen(topics.PLAN, self._on_plan)
        if not self._watch:
            incoming = topics.OUTCOMES if replay else topics.RESULTS
            self.listen(incoming, self._on_outcome)
        self.every(0.25, self._settle)

    def status(self) -> tuple[bool, str, dict[str, Any]]:
        closed = self._ledger.refit.round
        awaited = ", ".join(team.task.name for team in self._ledger.awaited(closed + 1))
        return True, f"{closed} rounds closed", {"rounds closed": closed, "awaited": awaited}

    def finish(self) -> None:
        self._held.close()

    def _open(self, path: Path, mission: Mission) -> RunFolder:
        folder = (RunFolder.resume if RunFolder.holds_run(path) else RunFolder.create)(
            path, mission
        )
        self._held.enter_context(folder.recording())
        return folder

    def _on_plan(self, message: Any) -> None:
        bulletin = decode.bulletin(message)
        if bulletin.plan.round > self._rounds and not bulletin.finished:
            raise Dropped(Reason.IMPOSSIBLE, f"a plan for round {message.round} of {self._rounds}")
        self._revisions.admit(bulletin.planner, bulletin.revision)
        self._last_round = bulletin.plan.round if bulletin.finished else None
        if bulletin.planner != self._planner:
            self._planner = bulletin.planner
            self._recap()
        self._ledger.follow(bulletin.plan)
        if self._watch:
            self._watch.follow(bulletin, self._ledger.awaited(bulletin.plan.round))
        self._settle()

    def _on_outcome(self, message: Any) -> None:
        self._submit(decode.outcome(message))

    def _submit(self, outcome: Outcome) -> None:
        self._inbox.put(outcome, time.monotonic())
        self._settle()

    def _settle(self) -> None:
        for outcome in self._inbox.due(time.monotonic()):
            self._ledger.record(outcome)
            self._announce(outcome)
            if self._watch:
                self._watch.dismiss(outcome)
        while self._planner and (refit := self._ledger.close()):
            self._curves.publish(encode.refit(msg, refit, self._planner))
        closed, now = self._ledger.refit.round, time.monotonic()
        if closed < self._rounds:
            self._leave = now + _LINGER
        is_over = self._last_round is not None and closed >= self._last_round
        self.done = self._exit and (is_over or now > self._leave)

    def _recap(self) -> None:
        """Say again what a crash, here or at the planner, may have kept from being heard."""
        for outcome in self._folder.history().outcomes if self._folder else ():
            if outcome.round >= self._ledger.refit.round:
                self._announce(outcome)
        self._curves.publish(encode.refit(msg, self._ledger.refit, self._planner))

    def _announce(self, outcome: Outcome) -> None:
        if self._outcomes:
            self._outcomes.publish(encode.outcome(msg, outcome, self._planner))
        self.get_logger().info(f"round {outcome.round}: {outcome.task}: {outcome.summary()}")
