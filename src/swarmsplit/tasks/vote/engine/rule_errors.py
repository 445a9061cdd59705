"""Refuse a rule that Numba cannot compile, or would compile to something else, and say where."""

import linecache
import re
from pathlib import Path
from types import FunctionType

from numba import types
from numba.core import ir
from numba.core.compiler import run_frontend
from numba.core.errors import TypingError
from numba.core.rewrites import Rewrite, register_rewrite

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.rules.rule import Rule, name_of

PLAIN = "put `compiled = False` in the class to run it as plain Python, which is slower"
# Our own causes stand in «», so that they can be found in Numba's report.
_CAUSE = re.compile(
    r"(?<=«)(?!self\.__)[^»]+|(Untyped global name|Unknown attribute) '\w+'"
    r"|(The 'with .*?|[\w -]+)not supported|Cannot (unify|cast) \S+ (and|to) \S+"
)
_BY_ITEM = "«only a whole array of the same type can replace this state; set its items instead»"
_NARROW = {types.Integer: (types.Float,), types.Boolean: (types.Float, types.Integer)}


class RuleState(types.Record):
    """The type of ``self``."""

    def typeof(self, key: str) -> types.Type:
        if key not in self.fields:
            raise TypingError(
                f"«self.{key} must be set in __init__, to a number or a list of them»"
            )
        return super().typeof(key)


@register_rewrite("after-inference")
class _SilentDifferences(Rewrite):
    """Numba would store 0.5 in a whole number as 0, and draw numbers that follow no seed."""

    def match(self, code: object, block: ir.Block, typemap: dict, calltypes: object) -> bool:
        if not any(isinstance(kind, RuleState) for kind in typemap.values()):
            return False
        for line in block.find_insts((ir.Assign, ir.SetAttr, ir.SetItem, ir.StaticSetItem)):
            kind = typemap.get(line.target.name)
            if isinstance(kind, types.Module) and kind.pymod.__name__.endswith("random"):
                raise TypingError(
                    "«draw only with self.random(), which follows the seed»", line.loc
                )
            if isinstance(line, ir.SetAttr) and isinstance(kind, RuleState):
                _check_store(kind.typeof(line.attr), typemap[line.value.name], line.loc)
            if isinstance(line, ir.SetItem | ir.StaticSetItem) and isinstance(
                kind, types.NestedArray
            ):
                _check_store(kind.dtype, typemap[line.value.name], line.loc)
        return False


def _check_store(state: types.Type, value: types.Type, place: ir.Loc) -> None:
    if isinstance(state, types.NestedArray):
        if not isinstance(value, types.Array) or (value.ndim, value.layout) != (state.ndim, "C"):
            raise TypingError(_BY_ITEM, place)
        _check_store(state.dtype, value.dtype, place)
        if value.dtype != state.dtype:
            raise TypingError(_BY_ITEM, place)
    if isinstance(value, _NARROW.get(type(state), ())):
        raise TypingError(
            "«this state cannot hold such a number; start it as 0.0, or store int(...)»", place
        )


def refusal(rule: type[Rule], functions: list[FunctionType], report: str) -> InputError:
    """Name the line of the user's ``functions``. Numba's report has the innermost call first."""
    mentions = []
    for function in functions:
        file = function.__code__.co_filename
        for found in re.finditer(rf'{re.escape(Path(file).name)}(?:", line | \()(\d+)', report):
            mentions.append((found.start(), file, int(found[1])))
        try:
            run_frontend(function)
        except Exception:  # Numba names no line for some statements.
            mentions.append((len(report), file, function.__code__.co_firstlineno))
    cause = f" ({told[0]})" if (told := _CAUSE.search(report)) else ""
    if not mentions:
        return InputError(f"{name_of(rule)}: Numba cannot compile it{cause}; {PLAIN}")
    _, file, line = min(mentions)
    source = linecache.getline(file, line).strip()
    return InputError(
        f"{file}:{line}: {name_of(rule)}: Numba cannot compile `{source}`{cause}; {PLAIN}"
    )
