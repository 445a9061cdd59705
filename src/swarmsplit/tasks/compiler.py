"""Compiling plain functions with Numba, and caching the result."""

import inspect
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload, register_jitable

from swarmsplit.tasks.random_numbers import wrapped_product
from swarmsplit.tasks.source import source_digest

Function = Callable[..., Any]

# Compiled code allocates nothing, so it needs no reference counts (_nrt). Fast maths stays off:
# results must not depend on the processor.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
inlined = register_jitable(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)


@overload(wrapped_product, jit_options={"forceinline": True})
def _unsigned_product(a, b):  # type: ignore[no-untyped-def]  # Numba compares the signatures
    # Signed overflow is undefined in compiled code, and LLVM makes use of that.
    return lambda a, b: np.int64(np.uint64(a) * np.uint64(b) << np.uint64(1) >> np.uint64(1))


@intrinsic
def _call_at(typing, address, arguments):  # type: ignore[no-untyped-def]
    def emit(context, builder, signature, values):  # type: ignore[no-untyped-def]
        items = [builder.extract_value(values[1], index) for index in range(len(arguments))]
        kind = ir.FunctionType(ir.IntType(64), [item.type for item in items])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), items)

    return numba.int64(numba.int64, arguments), emit


call_at = cast(Callable[[int, tuple[float, ...]], int], _call_at)
"""In compiled code, calls the C function at an address. So a new rule needs no new engine."""


def admit(*modules: ModuleType | None) -> None:
    """Let compiled code call the functions of these modules, which stay plain Python."""
    for module in dict.fromkeys(modules):
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if inspect.getmodule(function) is module and function is not wrapped_product:
                inlined(function)


def switch(functions: Sequence[Function]) -> Function:
    """Return a function for compiled code: ``f(index, *args)`` calls ``functions[index]``."""
    admit(*map(inspect.getmodule, functions))
    return _switch(*functions)


def _switch(first: Function, *others: Function) -> Function:
    rest = _switch(*others) if others else _nothing

    def call(index: int, *arguments: object) -> None:
        if index == 0:
            first(*arguments)
        else:
            rest(index - 1, *arguments)

    return inlined(call)


@inlined
def _nothing(index: int, *arguments: object) -> None:
    pass


def entry_point(function: Function) -> Function:
    """Compile ``function`` at its first call, to run without the GIL, and cache it on disk."""
    # Numba watches only the function's own file. It names its cache files after the function.
    function.__qualname__ += f"_{source_digest()}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the install folder nor the user's cache can be written
        return numba.njit(nogil=True, **_OPTIONS)(function)
