"""Which robots keep contradicting their teams, as one with a stuck ground sensor does."""

import math
from collections import Counter, defaultdict

from swarmsplit.records.rounds import Outcome

_FAULTY = 0.6  # How often a faulty robot contradicts: always on one colour, never on the other.
_LEAST = 0.05  # How often a sound robot does, even on the easiest floor.
_ODDS = math.log(1000)


class Dissent:
    """A cumulative likelihood ratio (CUSUM) for each robot, against its teammates' own dissent.

    On a hard floor, sound robots disagree so often that nobody is suspected.
    """

    def __init__(self) -> None:
        self._scores: dict[str, float] = defaultdict(float)
        self._opinions: Counter[str] = Counter()  # By task, those of teams that were large enough.
        self._against: Counter[str] = Counter()
        self._own: dict[tuple[str, str], tuple[int, int]] = {}  # A robot's part of both.
        self.suspects: list[str] = []

    def observe(self, outcome: Outcome) -> list[str]:
        """Take in an outcome, and return the robots that it makes suspects."""
        pairs = zip(outcome.robots, outcome.first_opinions, strict=False)
        opinions, task = {robot: opinion for robot, opinion in pairs if opinion}, outcome.task
        tally = Counter(opinions.values()).most_common()
        if len(opinions) < 3 or 2 * tally[0][1] == len(opinions):
            return []
        contradicts = {robot: opinion != tally[0][0] for robot, opinion in opinions.items()}
        self._opinions[task] += len(opinions)
        self._against[task] += sum(contradicts.values())
        before = set(self.suspects)
        for robot, is_against in contradicts.items():
            mine, against = self._own.get((task, robot), (0, 0))
            mine, against = self._own[task, robot] = mine + 1, against + is_against
            usual = (self._against[task] - against + 0.5) / (self._opinions[task] - mine + 1)
            usual = min(max(usual, _LEAST), _FAULTY)
            ratio = _FAULTY / usual if is_against else (1 - _FAULTY) / (1 - usual)
            self._scores[robot] = min(max(self._scores[robot] + math.log(ratio), 0), 2 * _ODDS)
        self.suspects = [r for r, s in self._scores.items() if s >= _ODDS or (s and r in before)]
        return [robot for robot in self.suspects if robot not in before]
