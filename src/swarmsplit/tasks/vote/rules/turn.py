"""One tick of one robot's rule. Every engine runs this function, compiled or not."""

import inspect
import math
from collections.abc import Callable, Mapping, MutableSequence, Sequence
from functools import cache
from typing import cast

from swarmsplit.errors import InputError
from swarmsplit.tasks.random_numbers import branch, draw
from swarmsplit.tasks.vote.belief import Belief, happens, insist
from swarmsplit.tasks.vote.opinion import BLACK, NONE, WHITE
from swarmsplit.tasks.vote.rules.rule import MESSAGE_LENGTH, Rule, name_of

Messages = Mapping[int, Sequence[float]]
Turn = Callable[[Rule, Belief, int, int, MutableSequence[int], Messages, float], None]
"""Takes the rule, the belief, the seat, the step, the seats heard, their messages and the loss."""

_MISMATCH = (
    "send was given NaN, or not as many numbers as hear takes; "
    "self.send(a, b) goes with hear(self, sender, a, b)"
)
_DELIVERIES: tuple[Callable[..., None], ...] = (
    lambda rule, sender, m: rule.hear(sender),
    lambda rule, sender, m: rule.hear(sender, m[0]),
    lambda rule, sender, m: rule.hear(sender, m[0], m[1]),
    lambda rule, sender, m: rule.hear(sender, m[0], m[1], m[2]),
    lambda rule, sender, m: rule.hear(sender, m[0], m[1], m[2], m[3]),
)


def _turn_of(kind: type[Rule]) -> Turn:
    parameters = inspect.signature(kind.hear).parameters.values()
    numbers = len(parameters) - 2
    if not 0 <= numbers <= MESSAGE_LENGTH or any(p.kind is p.VAR_POSITIONAL for p in parameters):
        code = kind.hear.__code__
        raise InputError(
            f"{code.co_filename}:{code.co_firstlineno}: {name_of(kind)}: hear takes the sender and "
            f"up to {MESSAGE_LENGTH} numbers by name, as in hear(self, sender, opinion)"
        )
    deliver = _DELIVERIES[numbers]

    def turn(
        rule: Rule,
        belief: Belief,
        seat: int,
        now: int,
        senders: MutableSequence[int],
        messages: Messages,
        loss: float,
    ) -> None:
        rule.step, rule.seat, rule._seed = now, seat, branch(belief.seed, 0)
        rule._is_sending, samples = False, belief.black + belief.white
        for age in range(samples - 1, -1, -1):
            rule.sample(2 * (belief.latest >> age & 1) - 1)
        belief.black = belief.white = 0
        for left in range(0 if belief.faulty else len(senders), 0, -1):
            pick = int(draw(belief) * left)
            sender, senders[pick] = senders[pick], senders[left - 1]
            if not happens(belief, loss):
                deliver(rule, sender, messages[sender])
        rule.tick()
        if rule.opinion != 0 and rule.opinion != 1 and rule.opinion != -1:
            raise ValueError("self.opinion must be -1 (black), 1 (white) or 0 (none)")
        for index in range(MESSAGE_LENGTH * rule._is_sending):
            if math.isnan(rule._message[index]) != (index >= numbers):
                raise ValueError(_MISMATCH)
            rule._message[index] = rule._message[index] if index < numbers else 0.0
        belief.opinion = WHITE if rule.opinion > 0 else BLACK if rule.opinion < 0 else NONE
        if belief.first_opinion == NONE:
            belief.first_opinion = belief.opinion
            belief.samples += samples
        insist(belief)
        belief.settled, belief.sending = belief.opinion != NONE, rule._is_sending

    return turn


turn_of = cast(Callable[[type[Rule]], Turn], cache(_turn_of))
