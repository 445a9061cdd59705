"""One robot, stepped from outside: by an arena, a ROS node or a real body."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from swarmsplit.swarm.belief import (
    Belief,
    Poll,
    conclude,
    count,
    happens,
    insist,
    observe,
    start_belief,
)
from swarmsplit.swarm.controllers import controller_named
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.opinion import Opinion
from swarmsplit.swarm.walk import AHEAD, Walk, proceed, start_walk, steer


@dataclass(frozen=True)
class Ballot:
    """What a robot tells its team. ``Ballot()`` is that of one with no opinion yet."""

    opinion: Opinion = Opinion.NONE
    first_opinion: Opinion = Opinion.NONE
    settled: bool = False


def verdict(ballots: Sequence[Ballot], faulty: Iterable[bool] = ()) -> Opinion:
    """Return the team's decision: ``NONE`` until all members are settled and agree.

    The ``faulty`` ones need not agree, unless there are no others.
    """
    if not all(ballot.settled for ballot in ballots):
        return Opinion.NONE
    sound = [b for b, is_faulty in zip(ballots, faulty, strict=False) if not is_faulty]
    opinions = {ballot.opinion for ballot in sound or ballots}
    return opinions.pop() if len(opinions) == 1 else Opinion.NONE


class Robot:
    """The member in ``seat`` of the team whose trial has this ``seed``.

    If it ``needs_evidence``, an exploration goes on until it has a sample. If not, an exploration
    without one ends in the toss of a coin.
    """

    def __init__(
        self,
        controller: str,
        model: RobotModel,
        *,
        seed: int,
        seat: int,
        needs_evidence: bool = False,
    ) -> None:
        self._needs_evidence = needs_evidence
        self.ballot = Ballot()
        self._controller = controller_named(controller)
        self._model = model
        self._turn = math.radians(model.turn_rate)
        self._forward = 0.0
        self._now = 0
        self._belief = Belief()
        self._walk = Walk()
        start_belief(self._belief, int(seed), int(seat), model)
        start_walk(self._walk, int(seed), int(seat), model)

    @property
    def samples(self) -> int:
        """How many samples of the floor its first opinion rests on."""
        return self._belief.samples

    def step(
        self,
        *,
        blocked: bool,
        on_white: bool,
        heard: Callable[[], Sequence[Ballot]],
        travelled: float | None = None,
    ) -> tuple[float, float]:
        """Take in the sensors, and return the units to drive and the radians to turn left.

        ``heard`` gives the ballots of the other members within hearing, as they stood after the
        previous step; it is called only for a vote. ``travelled`` is the odometry since the
        previous step; without it, the robot is taken to have moved as commanded.
        """
        belief, walk, model = self._belief, self._walk, self._model
        observe(belief, self._forward if travelled is None else travelled, bool(on_white), model)
        is_blind = self._needs_evidence and belief.exploring and not belief.black + belief.white
        if self._now >= belief.due and not is_blind:
            self._vote(heard())
        self._now += 1
        steer(walk, blocked, model)
        proceed(walk, 1)
        self._forward = model.speed if walk.motion == AHEAD else 0.0
        return self._forward, walk.motion * self._turn

    def _vote(self, ballots: Sequence[Ballot]) -> None:
        belief = self._belief
        belief.due = self._now
        conclude(belief)
        loss = self._model.message_loss if self._controller.local else 0.0
        if self._controller.local or all(ballot.first_opinion for ballot in ballots):
            poll = Poll()
            for ballot in ballots:
                count(poll, ballot.opinion, ballot.first_opinion, not happens(belief, loss))
            self._controller.vote(belief, poll, self._model)
            insist(belief)
        if (belief.opinion, belief.settled) != (self.ballot.opinion, self.ballot.settled):
            self.ballot = Ballot(
                Opinion(belief.opinion), Opinion(belief.first_opinion), belief.settled
            )
