"""Outcomes on a real fleet, where no arena says how a team did."""

from collections.abc import Callable, Sequence
from functools import partial

from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, topics
from swarmsplit.messages.names import votes_topic
from swarmsplit.mission.mission import EXTERNAL
from swarmsplit.nodes.monitor.vote_count import VoteCount
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome, PublishedPlan, Team
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode
from swarmsplit.swarm.opinion import Opinion


class FleetOutcomes:
    """Turns votes and performance reports into outcomes for ``submit``."""

    def __init__(self, node: FleetNode, submit: Callable[[Outcome], None]) -> None:
        self._node = node
        self._submit = submit
        self._patience = node.setting(parameters.ROUND_TIMEOUT)
        self._grace = node.setting(parameters.ABANDON_AFTER)
        self._round = (0, 0)  # The planner, and its round.
        self._counts: dict[str, VoteCount] = {}
        self._truths: dict[str, tuple[int, Opinion]] = {}
        self._subscribed: set[str] = set()
        node.listen(topics.PERFORMANCE, self._on_performance)
        # A real-time arena knows the true colour; a real floor publishes nothing.
        node.listen(topics.FLOORS, self._on_floor)
        node.pulse(0.25, self._count)

    def follow(self, published: PublishedPlan, awaited: Sequence[Team]) -> None:
        """Watch the teams of a plan that have no outcome yet."""
        now, round = self._node.now(), published.plan.round
        if self._round != (published.planner, round):
            self._round, self._counts = (published.planner, round), {}
        limits = {"patience": self._patience, "grace": self._grace}
        for team in awaited:
            name = team.task.name
            count = VoteCount(round, team, now, timeout=published.model.timeout, **limits)
            self._counts.setdefault(name, count).miss(
                team.lost, now, for_good=team.lost == team.excused
            )
            if name not in self._subscribed:
                self._subscribed.add(name)
                self._node.listen(topics.VOTES, partial(self._on_vote, name), votes_topic(name))

    def dismiss(self, outcome: Outcome) -> None:
        """Stop watching the team whose outcome this is."""
        if outcome.round == self._round[1]:
            self._counts.pop(outcome.task, None)

    def _on_vote(self, task: str, message: msg.Vote) -> None:
        vote, count = decode.vote(message), self._counts.get(task)
        if (message.planner, message.round) != self._round or count is None:
            raise Dropped(Reason.OTHER_ROUND, f"vote of {message.robot!r}")
        if message.task != task or count.box.team.task.controller == EXTERNAL:
            raise Dropped(Reason.UNKNOWN, f"vote on {message.task!r}")
        count.box.put(vote)

    def _on_performance(self, report: msg.Performance) -> None:
        self._submit(
            Outcome(report.round, report.task, report.team_size, performance=report.performance)
        )

    def _on_floor(self, message: msg.Floor) -> None:
        self._truths[message.task] = message.round, decode.opinion(message.truth)

    def _count(self) -> None:
        now = self._node.now()
        for task, count in list(self._counts.items()):
            round, truth = self._truths.get(task, (0, Opinion.NONE))
            if outcome := count.result(truth if round == self._round[1] else Opinion.NONE, now):
                self._submit(outcome)
