"""Connect a ``Rule`` to the engine, as compiled code or as plain Python.

Either way it is a C function. That takes the addresses of the states, the beliefs, the senders, the
messages heard and those to send; then the seat, the number of senders, the step and the message
loss. It returns 0 if all went well.
"""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from copy import copy
from dataclasses import fields
from functools import lru_cache
from operator import attrgetter
from typing import cast

import numpy as np
from numpy.typing import NDArray

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.belief import Belief
from swarmsplit.tasks.vote.engine.rule_compiler import blank_state, compile_rule
from swarmsplit.tasks.vote.engine.rule_errors import PLAIN
from swarmsplit.tasks.vote.engine.state import Records, RuleLink, new_link, new_team
from swarmsplit.tasks.vote.rules.choice import failure, new_rule, rule_of
from swarmsplit.tasks.vote.rules.code import digest
from swarmsplit.tasks.vote.rules.rule import Rule
from swarmsplit.tasks.vote.rules.turn import turn_of

_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 8, ctypes.c_double)
_AS_ROW = attrgetter(*(field.name for field in fields(Belief)))
_COMPILING = threading.Lock()
_CHECKED_TICKS, _CHECKED_TEAM = 200, 3


def link_rule(controller: str, beliefs: Records) -> AbstractContextManager[RuleLink]:
    """Return the link for a team with these ``beliefs``, which end with a blank one."""
    kind, robots = rule_of(controller), len(beliefs) - 1
    if kind is None:
        return nullcontext(new_link(robots))
    if not kind.compiled:
        return plain_link(controller, beliefs)
    with _COMPILING:
        return nullcontext(new_link(robots, *_compiled(controller, digest(kind))))


@contextmanager
def plain_link(
    controller: str, beliefs: Records, rules: dict[int, Rule] | None = None
) -> Iterator[RuleLink]:
    """Call back into Python, and keep the ``rules`` by seat. On leaving, raise what they raised."""
    rules = {} if rules is None else rules
    errors: list[BaseException] = []

    def tick(*arguments: int) -> int:
        heard, said, (seat, count, now, loss) = arguments[3], arguments[4], arguments[5:]
        try:
            if now == 0 and (rule := new_rule(controller)):
                rules[seat] = rule
            rule, belief = rules[seat], Belief(*beliefs[seat].item())
            senders = link.senders[:count].tolist()
            messages = dict(
                zip(senders, link.messages[int(heard > said)][senders].tolist(), strict=True)
            )
            turn_of(type(rule))(rule, belief, seat, now, senders, messages, loss)
            beliefs[seat], link.messages[int(said > heard), seat] = _AS_ROW(belief), rule._message
        except BaseException as error:  # It cannot pass through compiled code.
            errors.append(error)
        return len(errors)

    function = _FUNCTION(tick)
    yield (link := new_link(len(beliefs) - 1, ctypes.cast(function, ctypes.c_void_p).value or 0))
    for error in errors:
        is_ours = isinstance(error, InputError | KeyboardInterrupt)
        raise error if is_ours else failure(controller, error)


@lru_cache(maxsize=1024)
def _compiled(controller: str, code: str) -> tuple[int, bytes]:
    """Return the function's address and the blank state, once they do what plain Python does.

    They differ if a whole number overflows, for instance. ``code`` is the rule's digest.
    """
    rules: dict[int, Rule] = {}
    with plain_link(controller, beliefs := new_team(_CHECKED_TEAM).beliefs, rules) as link:
        plain = [{k: copy(v) for k, v in vars(rules[0]).items()} for _ in _rehearse(link, beliefs)]
    blank = blank_state(rule := cast(Rule, new_rule(controller)))
    address = compile_rule(type(rule), code, blank.dtype)
    link = new_link(_CHECKED_TEAM, address, blank.tobytes())
    for expected, _ in zip(plain, _rehearse(link, new_team(_CHECKED_TEAM).beliefs), strict=False):
        state = link.states.view(blank.dtype)[1]
        for name in expected.keys() & set(blank.dtype.names or ()):
            if not _agree(expected[name], state[name]):
                what = "its message" if name == "_message" else f"self.{name}"
                raise InputError(
                    f"{controller}: at step {state['step']}, {what} is {state[name]} in compiled "
                    f"code, but {expected[name]} in plain Python. Draw only with self.random(), "
                    f"and keep whole numbers below 2**63; or {PLAIN}"
                )
    return address, blank.tobytes()


def _rehearse(link: RuleLink, beliefs: Records) -> Iterator[None]:
    """Tick a small team that hears itself, on made-up samples. Yield after each tick."""
    function, random = _FUNCTION(link.address), np.random.default_rng(0)
    beliefs["seed"] = range(len(beliefs))
    for tick in range(_CHECKED_TICKS):
        speakers = np.flatnonzero(beliefs["sending"])
        beliefs["white"], beliefs["latest"] = 1, random.random(len(beliefs)) < 0.55
        messages = link.messages[1 - tick % 2], link.messages[tick % 2]
        arrays = link.states, beliefs, link.senders, *messages
        for seat in range(_CHECKED_TEAM):
            heard = speakers[speakers != seat]
            link.senders[: len(heard)] = heard
            if function(*(a.ctypes.data for a in arrays), seat, len(heard), 10 * tick, 0.0):
                return
        yield


def _agree(plain: object, compiled: NDArray[np.generic]) -> bool:
    try:
        return bool(np.allclose(np.array(plain, float), compiled, 1e-6, 1e-9, equal_nan=True))
    except (TypeError, ValueError):
        return False
