"""Compile a ``Rule`` with Numba. Its state becomes a record, and its methods that record's."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.ccallback import CFunc
from numba.extending import lower_cast, models, overload_method, register_jitable, register_model

from swarmsplit.tasks.vote.engine.rule_errors import RuleState, refusal
from swarmsplit.tasks.vote.engine.state import BELIEF, Records
from swarmsplit.tasks.vote.rules.code import members, named_by, own_module
from swarmsplit.tasks.vote.rules.rule import MESSAGE_LENGTH, Rule
from swarmsplit.tasks.vote.rules.turn import turn_of

_MANY = 2**40  # The length given to an array of which only the address is known.
_COMPILED: dict[object, CFunc] = {}  # Compiled code lives only as long as its object.


def blank_state(rule: Rule) -> Records:
    """Return one record with those of the rule's values that are numbers, or lists of them."""
    arrays = {}
    for name, value in {**members(type(rule)), **vars(rule), "opinion": 1.0 * rule.opinion}.items():
        with suppress(ValueError):  # Lists of unequal lengths.
            if (array := np.asarray(value)).dtype.kind in "biuf" and array.size:
                # Numba's records cannot hold an array of booleans.
                arrays[name] = array.astype(int) if array.ndim and array.dtype == bool else array
    kind = np.dtype([(name, array.dtype, array.shape) for name, array in arrays.items()], True)
    return np.array([tuple(arrays.values())], kind)


def compile_rule(rule: type[Rule], code: str, layout: np.dtype) -> int:
    """Return the address of the function that ``rule_link`` describes. ``code`` is its digest."""
    if (code, layout) not in _COMPILED:
        _COMPILED[code, layout] = _compiled(rule, layout)
    return _COMPILED[code, layout].address or 0


def _compiled(rule: type[Rule], layout: np.dtype) -> CFunc:
    copies = _Copies(rule)
    turn = copies.of(turn_of(rule))
    methods = {
        name: copies.of(method)
        for name, method in members(rule).items()
        if isinstance(method, FunctionType) and name != "__init__"
    }

    def tick(states, beliefs, senders, heard, said, seat, count, now, loss):  # type: ignore[no-untyped-def]
        states, said = numba.carray(states, _MANY), numba.carray(said, (_MANY, MESSAGE_LENGTH))
        if now == 0:
            states[seat + 1] = states[0]
        state, belief = states[seat + 1], numba.carray(beliefs, _MANY)[seat]
        messages = numba.carray(heard, (_MANY, MESSAGE_LENGTH))
        try:
            turn(state, belief, seat, now, numba.carray(senders, count), messages, loss)
        except Exception:
            return 1
        for index in range(MESSAGE_LENGTH):
            said[seat, index] = state._message[index]
        return 0

    state, belief = _state_type(layout, methods), numba.from_dtype(BELIEF)
    arrays = map(types.CPointer, (state, belief, types.int64, types.float64, types.float64))
    try:
        return numba.cfunc(types.int64(*arrays, *[types.int64] * 3, types.float64))(tick)
    except Exception as error:  # Numba raises many kinds for code that it does not understand.
        raise refusal(rule, [f for f in copies.made if own_module(f, rule)], str(error)) from None


class _Copies:
    """Numba keeps a function's globals as it first saw them, so each compilation gets copies."""

    def __init__(self, rule: type[Rule]) -> None:
        self._rule = rule
        self.made: dict[FunctionType, FunctionType] = {}

    def of(self, function: Callable[..., None]) -> FunctionType:
        assert isinstance(function, FunctionType)
        if function not in self.made:
            cells = tuple(CellType() for _ in function.__closure__ or ())
            scope: dict[str, object] = {"__name__": function.__module__}
            copy = FunctionType(function.__code__, scope, None, function.__defaults__, cells)
            self.made[function] = copy
            register_jitable(boundscheck=True)(copy)
            scope |= self._named(function, function.__globals__)
            for cell, old in zip(cells, function.__closure__ or (), strict=True):
                cell.cell_contents = self._value(old.cell_contents, function)
        return self.made[function]

    def _named(self, user: FunctionType, scope: dict[str, object]) -> dict[str, object]:
        return {name: self._value(value, user) for name, value in named_by(user, scope).items()}

    def _value(self, value: object, user: FunctionType) -> object:
        if inspect.ismodule(value) and own_module(value, self._rule):
            inner = {name: each for name, each in vars(value).items() if not inspect.ismodule(each)}
            vars(module := ModuleType(value.__name__)).update(
                vars(value), **self._named(user, inner)
            )
            return module
        if isinstance(value, FunctionType):
            is_of_turn = value.__module__ == turn_of.__module__
            return self.of(value) if is_of_turn or own_module(value, self._rule) else value
        return value


def _state_type(layout: np.dtype, methods: dict[str, FunctionType]) -> types.Type:
    class State(RuleState):
        """Methods belong to a class of types, so each rule needs its own."""

    register_model(State)(models.RecordModel)
    options: dict = {"strict": False, "jit_options": {"boundscheck": True}}
    for name, method in methods.items():
        overload_method(State, name, **options)(_returning(method))
    plain = numba.from_dtype(layout)
    places: list = [(k, {"type": f.type, "offset": f.offset}) for k, f in plain.fields.items()]
    return State(places, plain.size, plain.aligned)


@lower_cast(types.Array, types.NestedArray)
def _as_state(context: Any, builder: Any, given: types.Array, state: Any, array: Any) -> Any:
    """Let ``self.x = array`` copy the items. ``rule_errors`` has checked all but their number."""
    shape = state.shape

    def check(values: Any) -> None:
        if values.shape != shape:
            raise ValueError("an array in the state cannot change its length")

    context.compile_internal(builder, check, types.none(given), [array])
    return array


def _returning(method: FunctionType) -> Callable[..., FunctionType]:
    return wraps(method)(lambda *arguments, **keywords: method)  # Numba reads its signature.
