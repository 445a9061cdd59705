"""One team's votes in one round, as a robot or the monitor has heard them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.roster import Position
from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.tasks.vote.belief import is_faulty
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.robot import Ballot, verdict


@dataclass(frozen=True)
class Vote:
    """A ballot as one robot sent it. ``Vote()`` stands for a robot that has sent none."""

    robot: str = ""
    sequence: int = 0
    step: int = 0
    ballot: Ballot = Ballot()  # noqa: RUF009 (frozen)
    samples: int = 0
    position: Position | None = None


class BallotBox:
    """The latest vote of each seat."""

    def __init__(self, round: int, team: Team, timeout: int, faulty: float = 0.0) -> None:
        self.round = round
        self.team = team
        self.latest = [Vote()] * len(team.robots)
        self._before = list(self.latest)
        self._timeout, self._faulty = timeout, faulty
        self._seats = {robot: seat for seat, robot in enumerate(team.robots)}

    def put(self, vote: Vote) -> None:
        """Take in ``vote``, or raise :class:`Dropped`."""
        seat = self._seats.get(vote.robot)
        about = f"vote {vote.sequence} of {vote.robot!r}"
        if seat is None:
            raise Dropped(Reason.UNKNOWN, about)
        # A robot votes at most once a step.
        if not 1 <= vote.sequence <= vote.step <= self._timeout:
            raise Dropped(Reason.IMPOSSIBLE, about)
        if vote.sequence <= self.latest[seat].sequence:
            raise Dropped(Reason.REPEATED, about)
        self._before[seat], self.latest[seat] = self.latest[seat], vote

    def has_all(self, cast: Sequence[int]) -> bool:
        """Whether each seat's first ``cast[seat]`` votes have come."""
        return all(vote.sequence >= n for vote, n in zip(self.latest, cast, strict=True))

    def ballot(self, seat: int, cast: int) -> Ballot:
        """Return a seat's ballot after ``cast`` votes. In lockstep, it is at most one ahead."""
        latest = self.latest[seat]
        return (latest if latest.sequence <= cast else self._before[seat]).ballot

    def steps(self) -> int:
        """Return the most steps that any member has reported."""
        return max(vote.step for vote in self.latest)

    def decision(self, seats: Collection[int]) -> Opinion:
        """Return what the members in ``seats`` agree on, if anything."""
        faulty = (is_faulty(self.team.seed, seat, self._faulty) for seat in seats)
        return verdict([self.latest[seat].ballot for seat in seats], faulty if self._faulty else ())

    def outcome(self, lost: Collection[str], truth: Opinion, steps: int) -> Outcome:
        """Return the outcome if the round ended now: a time-out, unless those left agree."""
        votes = {
            robot: vote
            for robot, vote in zip(self.team.robots, self.latest, strict=True)
            if robot not in lost
        }
        decision = self.decision([self._seats[robot] for robot in votes])
        return Outcome(
            round=self.round,
            task=self.team.task.name,
            team_size=len(votes),
            decision=decision,
            truth=truth,
            steps=steps,
            timed_out=not decision,
            robots=tuple(votes),
            first_opinions=tuple(vote.ballot.first_opinion for vote in votes.values()),
            samples=tuple(vote.samples for vote in votes.values()),
        )
