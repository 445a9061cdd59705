"""The monitor's ears on a real fleet, where no arena says how a team did."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.mission import EXTERNAL
from swarmsplit.mission.records import Bulletin, Outcome, Team
from swarmsplit.mission.referee import Referee
from swarmsplit.ros import decode, topics
from swarmsplit.ros.names import votes_topic
from swarmsplit.ros.node import FleetNode
from swarmsplit.swarm.opinion import Opinion


class FleetWatch:
    """Turns votes and performance reports into outcomes for ``submit``."""

    def __init__(self, node: FleetNode, submit: Callable[[Outcome], None]) -> None:
        self._node = node
        self._submit = submit
        self._patience = node.quantity(
            "round_timeout", 10_800.0, "Seconds after which a team's round ends as a time-out."
        )
        self._grace = node.quantity(
            "abandon_after", 60.0, "Seconds to wait for a team whose members are all lost."
        )
        self._round = (0, 0)  # The planner, and its round.
        self._referees: dict[str, Referee] = {}
        self._truths: dict[str, tuple[int, Opinion]] = {}
        self._subscribed: set[str] = set()
        node.listen(topics.PERFORMANCE, self._on_performance)
        # A real-time arena knows the true colour; a real floor publishes nothing.
        node.listen(topics.FLOORS, self._on_floor)
        node.every(0.25, self._judge)

    def follow(self, bulletin: Bulletin, awaited: Sequence[Team]) -> None:
        """Watch the teams of a plan that have no outcome yet."""
        now, round = time.monotonic(), bulletin.plan.round
        if self._round != (bulletin.planner, round):
            self._round, self._referees = (bulletin.planner, round), {}
        limits = {"patience": self._patience, "grace": self._grace}
        for team in awaited:
            name = team.task.name
            referee = Referee(round, team, now, timeout=bulletin.model.timeout, **limits)
            self._referees.setdefault(name, referee).miss(team.lost, now)
            if name not in self._subscribed:
                self._subscribed.add(name)
                self._node.listen(topics.VOTES, partial(self._on_vote, name), votes_topic(name))

    def dismiss(self, outcome: Outcome) -> None:
        """Stop watching the team whose outcome this is."""
        if outcome.round == self._round[1]:
            self._referees.pop(outcome.task, None)

    def _on_vote(self, task: str, message: Any) -> None:
        vote, referee = decode.vote(message), self._referees.get(task)
        if (message.planner, message.round) != self._round or referee is None:
            raise Dropped(Reason.OTHER_ROUND, f"vote of {message.robot!r}")
        if message.task != task or referee.box.team.task.controller == EXTERNAL:
            raise Dropped(Reason.UNKNOWN, f"vote on {message.task!r}")
        referee.box.put(vote)

    def _on_performance(self, report: Any) -> None:
        self._submit(
            Outcome(report.round, report.task, report.team_size, performance=report.performance)
        )

    def _on_floor(self, message: Any) -> None:
        self._truths[message.task] = message.round, decode.opinion(message.truth)

    def _judge(self) -> None:
        now = time.monotonic()
        for task, referee in list(self._referees.items()):
            round, truth = self._truths.get(task, (0, Opinion.NONE))
            if outcome := referee.judge(truth if round == self._round[1] else Opinion.NONE, now):
                self._submit(outcome)
