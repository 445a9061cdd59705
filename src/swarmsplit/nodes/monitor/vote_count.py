"""When is a real team's round over? The monitor decides that from the team's votes."""

from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.records.votes import BallotBox
from swarmsplit.tasks.vote.opinion import Opinion

_SETTLE = 2.0
"""Seconds. Robots that fail together are missed one by one; the last must not decide for all."""


class VoteCount:
    """Ends a team's round when those left agree, or when waiting has no more point.

    That is after ``timeout`` steps, ``patience`` seconds, or ``grace`` seconds with no member left.
    """

    def __init__(
        self,
        round: int,
        team: Team,
        now: float,
        *,
        timeout: int,
        patience: float,
        grace: float,
        faulty: float = 0.0,
    ) -> None:
        self.box = BallotBox(round, team, timeout, faulty)
        self._timeout = timeout
        self._deadline = now + patience
        self._grace = grace
        self._lost, self._for_good = team.absent, False
        self._changed = now if team.absent else now - _SETTLE

    def follow(self, team: Team, now: float) -> None:
        """Note which members the planner misses now."""
        self._for_good = team.lost == team.excused  # None of them can come back.
        if team.absent != self._lost:
            self._lost, self._changed = team.absent, now

    def result(self, truth: Opinion, now: float) -> Outcome | None:
        """Return the outcome, or ``None`` while the round goes on."""
        outcome = self.box.outcome(self._lost, truth, self.box.steps())
        unchanged = now - self._changed
        over = (
            (outcome.decision and unchanged >= _SETTLE)
            or (outcome.team_size == 0 and (self._for_good or unchanged >= self._grace))
            or outcome.steps >= self._timeout
            or now >= self._deadline
        )
        return outcome if over else None
