"""Outcomes on a real fleet, where no arena says how a team did."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, topics
from swarmsplit.mission.mission import Mission
from swarmsplit.nodes.monitor.queue_watch import QueueWatch
from swarmsplit.nodes.monitor.report_count import ReportCount
from swarmsplit.nodes.monitor.vote_count import VoteCount
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome, PublishedPlan, Team
from swarmsplit.ros import parameters
from swarmsplit.ros.live_planners import LivePlanners
from swarmsplit.ros.node import FleetNode
from swarmsplit.tasks.vote.opinion import Opinion


class FleetOutcomes:
    """Turns votes and performance reports into outcomes for ``submit``."""

    def __init__(
        self, node: FleetNode, submit: Callable[[Outcome], None], mission: Mission
    ) -> None:
        # Hauling has no end of its own, so its rounds always go by the clock.
        round_time = mission.round_seconds if mission.site_tasks else mission.round_time
        self._queues = QueueWatch(mission)
        self._node, self._submit, self._round_time = node, submit, round_time
        patience = node.setting(parameters.ROUND_TIMEOUT)
        self._limits = {
            "patience": round_time or patience,
            "grace": node.setting(parameters.ABANDON_AFTER),
        }
        self._round = (0, 0)  # The planner, and its round.
        self._counts: dict[str, VoteCount | ReportCount] = {}
        self._truths: dict[str, tuple[int, Opinion]] = {}
        self._is_held, self._read, self._clock, self._opened = False, node.now(), 0.0, 0.0
        self._planners = LivePlanners(node, node.get_namespace())
        node.listen(topics.PERFORMANCE, self._on_performance)
        node.listen(topics.WORKLOAD, lambda m: self._queues.hear(decode.workload(m), node.clock()))
        # A real-time arena knows the true colour; a real floor publishes nothing.
        node.listen(topics.FLOORS, self._on_floor)
        node.pulse(min(0.25, (round_time or 10) / 20), self._count)

    @property
    def time_left(self) -> float:
        """The seconds before a round that goes by the clock may close."""
        return max(self._opened + (self._round_time or 0) - self._now(), 0.0)

    def follow(self, published: PublishedPlan, awaited: Sequence[Team]) -> None:
        """Watch the teams of a plan that have no outcome yet."""
        now, round, limits = self._now(), published.plan.round, self._limits
        model, self._is_held = published.model, bool(published.hold)
        if published.plan.teams and self._round != (published.planner, round):
            self._round, self._counts, self._opened = (published.planner, round), {}, now
            self._queues.begin(published.plan, self._node.clock())
        for team in awaited:
            name, by_clock = team.task.name, bool(self._round_time)
            if name not in self._counts and not team.task.kind.votes:
                self._counts[name] = ReportCount(round, team, now, by_clock=by_clock, **limits)
            elif name not in self._counts:
                self._counts[name] = VoteCount(
                    round, team, now, timeout=model.timeout, faulty=model.faulty, **limits
                )
            self._counts[name].follow(team, now)
            self._node.follow_votes(name, partial(self._on_vote, name))

    def dismiss(self, outcome: Outcome) -> None:
        """Stop watching the team whose outcome this is."""
        if outcome.round == self._round[1]:
            self._counts.pop(outcome.task, None)

    def _on_vote(self, task: str, message: msg.Vote) -> None:
        vote, count = decode.vote(message), self._counts.get(task)
        if (message.planner, message.round) != self._round or count is None:
            raise Dropped(Reason.OTHER_ROUND, f"vote of {message.robot!r}")
        if message.task != task or not isinstance(count, VoteCount):
            raise Dropped(Reason.UNKNOWN, f"vote on {message.task!r}")
        count.box.put(vote)

    def _on_performance(self, report: msg.Performance) -> None:
        if len(self._planners.ids()) > 1:  # A report does not say which plan it answers.
            raise Dropped(Reason.OTHER_ROUND, "a report while two bases are running")
        count = self._counts.get(report.task) if report.round == self._round[1] else None
        if not (report.robot or self._round_time):  # It ends the team's round.
            size, performance = report.team_size, report.performance
            outcome = Outcome(report.round, report.task, size, performance=performance)
            self._submit(self._with_work(outcome, decode.busy(report)))
        elif isinstance(count, ReportCount):
            count.put(report.robot, report.team_size, report.performance, decode.busy(report))
        else:
            raise Dropped(Reason.OTHER_ROUND, f"report on {report.task!r}")

    def _now(self) -> float:
        """Return the time on a clock that stands while the fleet is paused or stopped."""
        before, self._read = self._read, self._node.now()
        self._clock += 0.0 if self._is_held else self._read - before
        return self._clock

    def _on_floor(self, message: msg.Floor) -> None:
        self._truths[message.task] = message.round, decode.opinion(message.truth)

    def _count(self) -> None:
        now = self._now()
        for task, count in list(self._counts.items()):
            round, truth = self._truths.get(task, (0, Opinion.NONE))
            if outcome := count.result(truth if round == self._round[1] else Opinion.NONE, now):
                if isinstance(count, ReportCount):
                    outcome = self._with_work(outcome, count.busy)
                self._submit(outcome)

    def _with_work(self, outcome: Outcome, busy: float | None) -> Outcome:
        seconds = max(self._now() - self._opened, 1e-3)
        return replace(outcome, work=self._queues.work(outcome, busy, seconds, self._node.clock()))
