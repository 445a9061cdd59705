"""The arena's side of a round in lockstep: nobody takes a step until all have taken the last."""

from collections.abc import Iterable, Mapping

from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.records.votes import BallotBox, Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion


class Lockstep:
    """Collects each present robot's answer to a step, and knows when the team has decided."""

    def __init__(self, round: int, team: Team, model: RobotModel, truth: Opinion) -> None:
        self.step = 1
        self.present = set(range(len(team.robots)))
        self.waiting = set(self.present)
        """The seats that have not answered this step."""
        self.forward = [0.0] * len(team.robots)
        self.turn = [0.0] * len(team.robots)
        self.cast = [0] * len(team.robots)
        """By seat, the votes that were cast before this step; 0 for a lost robot."""
        self._box = BallotBox(round, team, model.timeout, model.faulty)
        self._timeout = model.timeout
        self._truth = truth

    @property
    def votes(self) -> list[Vote]:
        """Where each seat stands."""
        return self._box.latest

    def answer(
        self, step: int, moves: Mapping[int, tuple[float, float]], votes: Mapping[int | None, Vote]
    ) -> None:
        """Take seats' moves and the votes that they cast in this step. Repeats are ignored."""
        seats = self.waiting & moves.keys()
        if step != self.step or not seats:
            reason = Reason.IMPOSSIBLE if step > self.step else Reason.REPEATED
            raise Dropped(reason, f"answers to step {step}")
        for seat in seats:
            if seat in votes:
                self._box.put(votes[seat])
            self.forward[seat], self.turn[seat] = moves[seat]
            self.waiting.remove(seat)

    def lose(self, seats: Iterable[int]) -> None:
        """Go on without ``seats``."""
        for seat in seats:
            self.present.discard(seat)
            self.waiting.discard(seat)
            self.cast[seat] = 0

    def advance(self) -> Outcome | None:
        """Once all have answered, return the outcome, or begin the next step."""
        if self.present and not self._box.decision(self.present) and self.step < self._timeout:
            self.step += 1
            self.waiting = set(self.present)
            for seat in self.present:
                self.cast[seat] = self.votes[seat].sequence
            return None
        lost = [r for seat, r in enumerate(self._box.team.robots) if seat not in self.present]
        return self._box.outcome(lost, self._truth, self.step)
