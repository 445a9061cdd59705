"""The code that a rule consists of: what the batch engine compiles, and what caches go by."""

import hashlib
import inspect
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

import numpy as np

from swarmsplit.tasks.vote.rules.rule import Rule


def members(rule: type[Rule]) -> dict[str, object]:
    """Return its methods and its class's values, inherited ones included."""
    every = {name: value for kind in rule.__mro__[-2::-1] for name, value in vars(kind).items()}
    return {name: value for name, value in every.items() if name == "__init__" or name[:2] != "__"}


def own_module(value: object, rule: type[Rule]) -> ModuleType | None:
    """Return the module of a function, a class or a module, unless it is of a library."""
    name = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None) or ""
    package, module = name.partition(".")[0], sys.modules.get(name, ModuleType(name))
    is_installed = "-packages" in (getattr(module, "__file__", None) or "")
    is_foreign = is_installed and package != rule.__module__.partition(".")[0]
    return None if is_foreign or package in (*sys.stdlib_module_names, "swarmsplit") else module


def named_by(function: FunctionType, scope: dict[str, object]) -> dict[str, object]:
    """Return the entries of ``scope`` whose names occur in ``function``."""
    names = {n for code in _codes(function.__code__) for n in code.co_names}
    return {name: scope[name] for name in sorted(names & scope.keys())}


def reached(rule: type[Rule]) -> list[object]:
    """Return the rule's members, and all that its own functions name outside themselves."""
    found = list(members(rule).values())
    for each in found:  # The list grows meanwhile.
        values: list[object] = []
        if isinstance(each, FunctionType) and own_module(each, rule):
            values = [*named_by(each, each.__globals__).values()]
            values += [cell.cell_contents for cell in each.__closure__ or ()]
            for module in [v for v in values if inspect.ismodule(v) and own_module(v, rule)]:
                values += named_by(each, vars(module)).values()
        elif isinstance(each, type) and own_module(each, rule):
            values = [value for value in vars(each).values() if isinstance(value, FunctionType)]
        seen = {id(value) for value in found if isinstance(value, FunctionType | type)}
        found += [value for value in values if id(value) not in seen]
    return found


def digest(rule: type[Rule]) -> str:
    """Return a text that changes with the rule's code, and with any value that this reads."""
    texts = [*members(rule), *map(_text, reached(rule))]
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]


def pickled(rule: type[Rule]) -> bytes:
    """Return the rule with all of its own code, for a worker that may have none, or an old copy."""
    import cloudpickle

    parts = [v for v in reached(rule) if isinstance(v, FunctionType | type | ModuleType)]
    for module in {own_module(part, rule) for part in (*rule.__mro__, *parts)}:
        if module and module.__name__ in sys.modules:
            cloudpickle.register_pickle_by_value(module)
    return bytes(cloudpickle.dumps(rule))


def _text(value: object) -> str:
    if isinstance(value, FunctionType):
        parts = [
            (code.co_code, code.co_names, [_text(constant) for constant in code.co_consts])
            for code in _codes(value.__code__)
        ]
        return repr((parts, value.__defaults__, value.__kwdefaults__))
    if isinstance(value, CodeType | ModuleType):
        return getattr(value, "__name__", "")
    if isinstance(value, set | frozenset):
        return repr(sorted(map(repr, value)))
    return repr(value.tolist() if isinstance(value, np.ndarray) else value)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)
