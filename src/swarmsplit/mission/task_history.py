"""One task's outcomes, folded into its posterior in an order that their arrival cannot change."""

import math
from typing import Any

from swarmsplit.fitting.posterior.posterior import Posterior
from swarmsplit.fitting.posterior.report_posterior import Report, ReportPosterior
from swarmsplit.fitting.posterior.teamwork import Habit
from swarmsplit.fitting.posterior.vote import Vote
from swarmsplit.fitting.posterior.vote_posterior import VotePosterior
from swarmsplit.mission.mission import EXTERNAL, Learning, Task
from swarmsplit.mission.records import Outcome
from swarmsplit.swarm.opinion import Opinion

_SIGNS = {Opinion.NONE: 0, Opinion.BLACK: -1, Opinion.WHITE: 1}
_HABITS = {"centralized": Habit.COUNTS, "decentralized": Habit.GOSSIPS}


class TaskHistory:
    """The posterior before the latest round, and the outcomes since."""

    def __init__(self, task: Task, learning: Learning, largest: int) -> None:
        self._learning = learning
        self._external = task.controller == EXTERNAL
        self._round = 0
        self._latest: list[Any] = []
        self._before: Any = self._prior(task, largest)
        self._after = self._before

    def add(self, outcome: Outcome) -> None:
        """Take in an outcome. One that comes after a later round's counts as of that round."""
        if not self._learning.enabled or outcome.team_size < 1:
            return
        seen = _report(outcome) if self._external else _vote(outcome, self._learning.ground_truth)
        if seen is None:
            return
        if outcome.round > self._round:
            self._before = self.posterior(outcome.round)
            self._round, self._latest = outcome.round, []
        self._latest.append(seen)
        self._after = self._before
        for each in sorted(self._latest):
            self._after = self._after.updated(each)

    def posterior(self, round: int) -> Posterior:
        """Return the posterior at the end of ``round``, by when old outcomes may have faded."""
        half_life = self._learning.half_life
        if half_life is None or round <= self._round:
            return self._after
        return self._after.aged(0.5 ** ((round - self._round) / half_life))

    def _prior(self, task: Task, largest: int) -> Posterior:
        strength = self._learning.prior_strength
        if self._external:
            return ReportPosterior.prior(task.curve, strength, largest=largest)
        habit = _HABITS.get(task.controller, Habit.LOOKS_AGAIN)
        return VotePosterior.prior(
            task.curve, strength, largest=largest, habit=habit, collides=task.interference
        )


def _report(outcome: Outcome) -> Report | None:
    if outcome.performance is None or not 0 <= outcome.performance < math.inf:
        return None
    return Report(outcome.team_size, outcome.performance)


def _vote(outcome: Outcome, ground_truth: bool) -> Vote | None:
    signs = [_SIGNS[opinion] for opinion in outcome.first_opinions if opinion]
    decision = 0 if outcome.timed_out else _SIGNS[outcome.decision]
    if not (signs or decision or outcome.timed_out):
        return None
    pairs = zip(outcome.first_opinions, outcome.samples, strict=False)
    samples = [count for opinion, count in pairs if opinion]
    return Vote(
        size=outcome.team_size,
        opinions=len(signs),
        margin=sum(signs),
        decision=decision,
        truth=_SIGNS[outcome.truth] if ground_truth else 0,
        timed_out=outcome.timed_out,
        samples=sum(samples) / len(samples) if samples else 0.0,
    )
