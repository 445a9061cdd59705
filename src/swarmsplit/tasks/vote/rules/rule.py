"""The public class from which decision rules are made."""

import re
from math import nan
from typing import ClassVar

from swarmsplit.errors import InputError
from swarmsplit.tasks.random_numbers import uniform
from swarmsplit.tasks.vote.controllers import CONTROLLERS

DEFINED: dict[str, type["Rule"]] = {}
"""By name, every rule whose class this process has run."""
MESSAGE_LENGTH = 4


class Rule:
    """How one robot decides between black (−1) and white (1). Subclass it.

    Numbers in the class are the rule's settings, and ``__init__`` makes its state. At each tick,
    which is every ``tick_interval`` steps, the robot calls :meth:`sample` for each new sample,
    then :meth:`hear` for each message, and then :meth:`tick`. A team has decided when all its
    robots hold the same opinion. The rule ``MyRule`` is the controller ``my_rule``.
    """

    compiled: ClassVar[bool] = True
    """Set this to ``False`` for the batch engine to run the rule as plain Python."""
    opinion: float
    """Set this to −1 or 1, or to 0 for no opinion, which is how it starts."""
    step: int
    """The steps since the trial began."""
    seat: int
    """The robot's number in its team, from 0."""
    _seed: int
    _draws: int
    _message: list[float]
    _is_sending: bool

    def __init_subclass__(cls) -> None:
        name, ours = name_of(cls), f"{__package__}."
        is_baseline = name in DEFINED and DEFINED[name].__module__.startswith(ours)
        if is_baseline or name in (*CONTROLLERS, "external", "all"):
            raise InputError(f"the name {name} is taken; give your class another name")
        if not name.startswith("_"):
            DEFINED[name] = cls

    def sample(self, colour: int) -> None:
        """Take in a sample of the floor: −1 for black, 1 for white."""

    def hear(self, sender: int) -> None:
        """Take in a neighbour's message. Add a parameter for each number that ``send`` is given.

        ``sender`` is its seat. Messages come in random order, one tick after they were sent.
        """

    def tick(self) -> None:
        """Act on what was sampled and heard."""

    def send(self, a: float, b: float = nan, c: float = nan, d: float = nan) -> None:
        """Broadcast one to four numbers to those in radio range. A tick's last message counts."""
        message, self._is_sending = self._message, True
        message[0], message[1], message[2], message[3] = 1.0 * a, 1.0 * b, 1.0 * c, 1.0 * d

    def random(self) -> float:
        """Return a number from 0 to below 1, from this robot's own seeded stream."""
        self._draws += 1
        return uniform(self._seed, self._draws)


def name_of(rule: type) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", rule.__name__).lower()
