"""When is an external team's round over, and how did it do? The monitor goes by its reports."""

from swarmsplit.nodes.monitor.monitor import LARGEST_PERFORMANCE
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.tasks.vote.opinion import Opinion


class ReportCount:
    """Ends a round after ``patience`` seconds, or ``grace`` seconds with no member left.

    Unless it goes ``by_clock``, it also ends it once all who are present have told their share.
    """

    def __init__(
        self, round: int, team: Team, now: float, *, patience: float, grace: float, by_clock: bool
    ) -> None:
        self._round, self._team, self._by_clock = round, team, by_clock
        self._deadline, self._grace = now + patience, grace
        self._staffed = now
        self._members = set(team.robots)
        self._shares: dict[str, float] = {}
        self._whole: tuple[int, float] | None = None
        self._busy: dict[str, float | None] = {}

    @property
    def busy(self) -> float | None:
        """The share of the round in which the team had work, by those who have told."""
        tellers = [""] if self._whole else self._team.present
        told = [share for share in map(self._busy.get, tellers) if share is not None]
        return sum(told) / len(told) if told else None

    def follow(self, team: Team, now: float) -> None:
        self._team = team
        self._members.update(team.robots)

    def put(
        self, robot: str, team_size: int, performance: float, busy: float | None = None
    ) -> None:
        """Take in one ``robot``'s share, or without a name the whole team's result."""
        about = f"report on {self._team.task.name!r}"
        if robot and robot not in self._members:
            raise Dropped(Reason.UNKNOWN, about)
        is_team = robot or 1 <= team_size <= len(self._team.robots)
        if not (is_team and 0 <= performance <= LARGEST_PERFORMANCE / len(self._members)):
            raise Dropped(Reason.IMPOSSIBLE, about)
        self._busy[robot] = busy
        if robot:
            self._shares[robot] = performance
        else:
            self._whole = team_size, performance

    def result(self, truth: Opinion, now: float) -> Outcome | None:
        """Return the outcome, or ``None`` while the round goes on."""
        present, name = self._team.present, self._team.task.name
        self._staffed = now if present else self._staffed
        told = sum(robot in self._shares for robot in present)
        is_complete = 0 < told == len(present) or now >= self._staffed + self._grace
        if now < self._deadline and (self._by_clock or not is_complete):
            return None
        if self._whole:
            return Outcome(self._round, name, self._whole[0], performance=self._whole[1])
        if told:  # Shares are rates, so a leaver's is no part of the team's as it is now.
            total = sum(self._shares.get(robot, 0.0) for robot in present)
            return Outcome(self._round, name, told, performance=total)
        return Outcome(self._round, name, len(present), timed_out=True, robots=present)
