"""Refits each task's curve from the outcomes of its teams."""

import hashlib
from collections.abc import Sequence
from dataclasses import astuple, replace
from typing import Any, cast

import numpy as np

from swarmsplit.curves import Jury, MixedJury, Table
from swarmsplit.curves.curve import Floats
from swarmsplit.learning import stored
from swarmsplit.learning.capacity import capacity_report
from swarmsplit.learning.forecast import DESIGN, forecast
from swarmsplit.learning.mixed_forecast import mixed_forecast
from swarmsplit.learning.posterior import UNIFORMS, Posterior
from swarmsplit.learning.report_posterior import PerformanceReport, ReportPosterior
from swarmsplit.learning.report_screen import ReportScreen
from swarmsplit.learning.teamwork import VotingRule
from swarmsplit.learning.vote_posterior import VotePosterior
from swarmsplit.learning.vote_result import VoteResult
from swarmsplit.mission.mission import Learning, Mission, Task
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.records.rounds import Estimate, Outcome, Refit, Team
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.opinion import Opinion

_PRIMES = (5, 2, 3, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)
_STRIDES = (np.sqrt(_PRIMES) - 1) / 2
"""Irrational steps, the first one golden, which spread a task's draws evenly over the rounds."""


class Learner:
    """Keeps a posterior for each task's curve.

    A refit depends on the mission, the round and the outcomes seen. It does not depend on the
    order of the outcomes within a round, nor on which other refits were asked for.
    """

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self._evidence: dict[str, TaskEvidence] = {}
        for task in mission.tasks:
            self.set_prior(task)

    def set_prior(self, task: Task) -> None:
        """Start ``task`` afresh from its curve, forgetting its outcomes."""
        for own in self._by_type(task).values() or [task]:
            self._evidence[own.name] = TaskEvidence.of(
                own, self._mission.learning, self._reach(task)
            )

    def observe(self, task: Task, outcome: Outcome, team: Team | None = None) -> None:
        """Take in one outcome. One that tells nothing, as when the team was lost, is ignored.

        In a fleet with types, the ``team`` says which robots were of which.
        """
        types = team.type_of if team else {}
        if by_type := self._by_type(task):
            for kind, own in by_type.items():
                pairs = zip(outcome.robots, outcome.first_opinions, strict=False)
                opinions = tuple(opinion for robot, opinion in pairs if types.get(robot) == kind)
                part = Outcome(outcome.round, own.name, len(opinions), truth=outcome.truth)
                self._add_vote(own, replace(part, first_opinions=opinions))
            return
        if not task.kind.votes:
            report = capacity_report(outcome, team, self._mission)
            self._evidence_of(task).add(outcome.round, report)
            return
        if task.controller not in CONTROLLERS:
            # A rule's first opinions may rest on what it has heard, and on any number of samples.
            is_judged = self._mission.learning.ground_truth and outcome.truth
            opinions = () if is_judged else outcome.first_opinions
            outcome = replace(outcome, first_opinions=opinions, samples=())
        self._add_vote(task, outcome)

    def refit(self, round: int, tasks: Sequence[Task]) -> Refit:
        """Return an estimate for each of ``tasks``, as of the end of ``round``."""
        return Refit(round, tuple(self._estimate(task, round) for task in tasks))

    def entry(self) -> JsonObject:
        """Return all that was learned, for :meth:`restore`."""
        return {name: evidence.entry() for name, evidence in self._evidence.items()}

    def restore(self, entry: JsonObject) -> None:
        """Carry on from an ``entry``. If that is damaged, this raises and changes nothing."""
        learning = self._mission.learning
        self._evidence |= {name: TaskEvidence.read(e, learning) for name, e in entry.items()}

    def _add_vote(self, task: Task, outcome: Outcome) -> None:
        vote = _vote(outcome, self._mission.learning.ground_truth) if outcome.team_size else None
        self._evidence_of(task).add(outcome.round, vote)

    def _estimate(self, task: Task, round: int) -> Estimate:
        by_type, learning = self._by_type(task), self._mission.learning
        parts = by_type or {"": task}
        posteriors = {key: self._evidence_of(own).posterior(round) for key, own in parts.items()}
        if not learning.enabled:
            curve = task.curve if by_type else posteriors[""].curve
            return Estimate(task.name, curve, curve)
        seen = [posterior.observations for posterior in posteriors.values()]
        largest = max(self._reach(task), *(each.largest for each in seen))
        drawn = {
            key: uniforms
            for key, own in parts.items()
            if learning.explore and round > 0 and (task.kind.votes or not by_type)
            if (uniforms := self._uniforms(own, round))[-1] < posteriors[key].exploring_share
        }
        if by_type:
            found = mixed_forecast(cast(dict[str, VotePosterior], posteriors), largest, drawn)
        else:
            found = forecast(posteriors[""], largest, drawn.get(""))
            if earlier := self._evidence_of(task).before_fall(round):
                ends = np.quantile(earlier.draw(DESIGN, found.sizes), 0.975, axis=0)
                found = replace(found, high=np.maximum(found.high, ends))
        return Estimate(
            task.name,
            found.curve,
            found.drawn,
            sizes=tuple(found.sizes.astype(int).tolist()),
            low=tuple(found.low.tolist()),
            high=tuple(found.high.tolist()),
            observations=max(each.outcomes for each in seen),
            retrograde=found.retrograde,
        )

    def _by_type(self, task: Task) -> dict[str, Task]:
        """Return a jury of its own for each allowed type, if the team is a plain mixed jury."""
        curve, types = task.curve, self._mission.type_names
        is_count = task.controller == "centralized" and not task.interference
        is_plain = is_count and len(types) > 1 and set(task.skill.values()) <= {0, 1}
        if is_plain and isinstance(curve, Jury) and curve == Jury(curve.p):
            curve = MixedJury(dict.fromkeys(types, curve.p))
        if not isinstance(curve, MixedJury):
            return {}
        plain = replace(task, controller="centralized", interference=False)
        # No task's name holds a NUL.
        return {
            k: replace(plain, name=f"{task.name}\0{k}", curve=Jury(p))
            for k, p in curve.p.items()
            if task.allows(k)
        }

    def _evidence_of(self, task: Task) -> "TaskEvidence":
        if task.name not in self._evidence:
            self.set_prior(task)
        return self._evidence[task.name]

    def _reach(self, task: Task) -> int:
        """Return the largest team that ``task`` could be given."""
        return max(1, min(self._mission.robots, task.max_robots or self._mission.robots))

    def _uniforms(self, task: Task, round: int) -> Floats:
        """Return the numbers that pick the curve which ``task`` is planned with after ``round``."""
        key = hashlib.shake_128(ascii((self._mission.seed, task.name)).encode())
        start = np.frombuffer(key.digest(4 * UNIFORMS), dtype="<u4") / 2**32
        return (start + round * _STRIDES) % 1


_SIGNS = {Opinion.NONE: 0, Opinion.BLACK: -1, Opinion.WHITE: 1}
_RULES = {"centralized": VotingRule.CENTRALIZED, "decentralized": VotingRule.DECENTRALIZED}


class TaskEvidence:
    """The posterior before the latest round, and the outcomes since."""

    def __init__(self, prior: Posterior | ReportScreen, learning: Learning) -> None:
        self._learning = learning
        self._round = 0
        self._latest: list[PerformanceReport | VoteResult] = []
        self._before: Any = ReportScreen(prior) if isinstance(prior, ReportPosterior) else prior
        self._after = self._before

    @classmethod
    def of(cls, task: Task, learning: Learning, largest: int) -> "TaskEvidence":
        strength, curve = task.prior_strength or learning.prior_strength, task.curve
        if isinstance(curve, Table):
            curve = curve.at_every_size(MAX_FLEET)
        if not task.kind.votes:
            return cls(ReportPosterior.prior(curve, strength, largest=largest), learning)
        rule, collides = _RULES.get(task.controller, VotingRule.ITERATIVE), task.interference
        prior = VotePosterior.prior(curve, strength, largest=largest, rule=rule, collides=collides)
        return cls(prior, learning)

    @classmethod
    def read(cls, entry: object, learning: Learning) -> "TaskEvidence":
        before, round, latest = stored.load(entry)
        evidence = cls(before, learning)
        evidence._round, evidence._latest = round, list(latest)
        evidence._update()
        return evidence

    def entry(self) -> object:
        return stored.dump((self._before, self._round, self._latest))

    def add(self, round: int, seen: PerformanceReport | VoteResult | None) -> None:
        """Take in an outcome. One that comes after a later round's counts as of that round."""
        if not self._learning.enabled or seen is None:
            return
        if round > self._round:
            self._before, self._round, self._latest = self._aged(round), round, []
        self._latest.append(seen)
        self._update()

    def _update(self) -> None:
        self._after = self._before
        for each in sorted(self._latest, key=astuple):
            self._after = self._after.updated(each)

    def posterior(self, round: int) -> Posterior:
        """Return the posterior at the end of ``round``, by when old outcomes may have faded."""
        aged = self._aged(round)
        return aged.posterior if isinstance(aged, ReportScreen) else aged

    def before_fall(self, round: int) -> Posterior | None:
        """Return what holds if the fall that the posterior follows is only a quiet spell."""
        aged = self._aged(round)
        return aged.trusted if isinstance(aged, ReportScreen) and aged.has_fallen else None

    def _aged(self, round: int) -> Posterior | ReportScreen:
        half_life = self._learning.half_life
        if half_life is None or round <= self._round:
            return self._after
        return self._after.aged(0.5 ** ((round - self._round) / half_life))


def _vote(outcome: Outcome, ground_truth: bool) -> VoteResult | None:
    signs = [_SIGNS[opinion] for opinion in outcome.first_opinions if opinion]
    decision = 0 if outcome.timed_out else _SIGNS[outcome.decision]
    if not (signs or decision or outcome.timed_out):
        return None
    pairs = zip(outcome.first_opinions, outcome.samples, strict=False)
    samples = [count for opinion, count in pairs if opinion]
    return VoteResult(
        size=outcome.team_size,
        opinions=len(signs),
        margin=sum(signs),
        decision=decision,
        truth=_SIGNS[outcome.truth] if ground_truth else 0,
        timed_out=outcome.timed_out,
        samples=sum(samples) / len(samples) if samples else 0.0,
    )
