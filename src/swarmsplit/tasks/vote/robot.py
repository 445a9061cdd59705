"""One robot, stepped from outside: by an arena, a ROS node or a real body."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from swarmsplit.tasks.vote.belief import (
    Belief,
    Poll,
    conclude,
    count,
    happens,
    insist,
    observe,
    start_belief,
)
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.rules.choice import failure, new_rule
from swarmsplit.tasks.vote.rules.rule import Rule
from swarmsplit.tasks.vote.rules.turn import turn_of
from swarmsplit.tasks.vote.walk import AHEAD, Walk, proceed, start_walk, steer


@dataclass(frozen=True)
class Ballot:
    """What a robot tells its team. ``Ballot()`` is that of one with no opinion yet."""

    opinion: Opinion = Opinion.NONE
    first_opinion: Opinion = Opinion.NONE
    settled: bool = False
    message: tuple[float, ...] = ()
    """What its ``Rule`` sent at its latest tick, if anything."""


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
        sensor_errors: Sequence[float] = (),
    ) -> None:
        if sensor_errors:  # By seat, in place of the model's.
            model = replace(model, sensor_error=sensor_errors[seat])
        self._needs_evidence = needs_evidence
        self.ballot = Ballot()
        self._controller, self._seat = controller, int(seat)
        self._rule = new_rule(controller)
        self._model = model
        self._turn = math.radians(model.turn_rate)
        self._forward = 0.0
        self._now = 0
        self._belief = Belief()
        self._walk = Walk()
        start_belief(self._belief, int(seed), int(seat), model)
        self._belief.due *= self._rule is None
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
        heard: Callable[[], Mapping[int, Ballot]],
        travelled: float | None = None,
    ) -> tuple[float, float]:
        """Take in the sensors, and return the units to drive and the radians to turn left.

        ``heard`` gives by seat the ballots of the others within hearing, as they stood after the
        previous step; it is called only for a vote. ``travelled`` is the odometry since the
        previous step; without it, the robot is taken to have moved as commanded.
        """
        belief, walk, model = self._belief, self._walk, self._model
        observe(belief, self._forward if travelled is None else travelled, bool(on_white), model)
        if self._now >= belief.due and not (self._needs_evidence and self._is_blind()):
            belief.due = self._now
            if self._rule is None:
                self._vote(heard())
            else:
                self._tick(self._rule, heard())
        self._now += 1
        steer(walk, blocked, model)
        proceed(walk, 1)
        self._forward = model.speed if walk.motion == AHEAD else 0.0
        return self._forward, walk.motion * self._turn

    def _is_blind(self) -> bool:
        belief = self._belief
        has_begun = self._rule is not None and belief.samples > 0
        return belief.exploring and not (belief.black + belief.white or has_begun)

    def _vote(self, heard: Mapping[int, Ballot]) -> None:
        belief, controller, ballots = self._belief, CONTROLLERS[self._controller], [*heard.values()]
        conclude(belief)
        if controller.local and (loss := self._model.message_loss):
            ballots = [ballot for ballot in ballots if not happens(belief, loss)]
        if controller.local or all(ballot.first_opinion for ballot in ballots):
            poll = Poll()
            for ballot in ballots:
                count(poll, ballot.opinion, ballot.first_opinion, 1)
            controller.vote(belief, poll, self._model)
            insist(belief)
        self._cast(())

    def _tick(self, rule: Rule, heard: Mapping[int, Ballot]) -> None:
        belief, model, turn = self._belief, self._model, turn_of(type(rule))
        messages = {seat: ballot.message for seat, ballot in heard.items() if ballot.message}
        try:
            turn(rule, belief, self._seat, self._now, [*messages], messages, model.message_loss)
        except Exception as error:
            raise failure(self._controller, error) from None
        belief.due += model.tick_interval
        self._cast(tuple(rule._message) * belief.sending)

    def _cast(self, message: tuple[float, ...]) -> None:
        """Make a new ballot if there is news. A message is news even if it repeats the last."""
        belief, old = self._belief, self.ballot
        if message or old.message or (belief.opinion, belief.settled) != (old.opinion, old.settled):
            opinions = Opinion(belief.opinion), Opinion(belief.first_opinion)
            self.ballot = Ballot(*opinions, belief.settled, message)
