"""Eight floats in vector registers, for compiled code.

Arithmetic, ``abs``, ``min`` and ``max`` work lane by lane, and a number stands for eight of itself,
so a formula written for floats runs on lanes unchanged. ``<`` gives an integer with a bit for each
lane. This is plain LLVM, for any processor; Numba's own vectorizer does badly on loops as short as
ours. Nothing here checks bounds.
"""

# Numba compares these functions' signatures, and passes them its types in place of the values.
# mypy: ignore-errors

import operator
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.extending import models, overload, register_model

WIDTH = 8

intrinsic: Any = extending.intrinsic  # callers leave out an intrinsic's first parameter

_INDEX, _WORD = ir.IntType(32), ir.IntType(64)
_FLOATS, _WORDS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(_WORD, WIDTH)
_TAGS = 2**14  # a tag takes the last 14 of a float's 52 bits


class Lanes(types.Type):
    """The type of eight floats."""


_LANES = Lanes("lanes")
register_model(Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


@intrinsic
def spread(typing, number):
    """Return eight of a number."""
    return _LANES(types.float64), lambda _, builder, __, numbers: _pack(builder, numbers * WIDTH)


@intrinsic
def load(typing, array, start):
    """Return ``array[start:start + 8]``."""

    def emit(context, builder, signature, arguments):
        address = _address(context, builder, array, *arguments)
        return builder.load(builder.bitcast(address, _FLOATS.as_pointer()), align=8)

    return _LANES(array, types.int64), emit


@intrinsic
def store(typing, array, start, lanes):
    """Set ``array[start:start + 8]``."""

    def emit(context, builder, signature, arguments):
        address = _address(context, builder, array, *arguments[:2])
        builder.store(arguments[2], builder.bitcast(address, _FLOATS.as_pointer()), align=8)

    return types.void(array, types.int64, _LANES), emit


@intrinsic
def gather(typing, array, indices, start):
    """Return ``array[indices[start:start + 8]]``, for narrow unsigned indices."""

    def emit(context, builder, signature, arguments):
        first, numbers = _address(context, builder, indices, *arguments[1:]), []
        for lane in range(WIDTH):
            index = builder.zext(builder.load(builder.gep(first, [_INDEX(lane)])), _WORD)
            numbers.append(builder.load(_address(context, builder, array, arguments[0], index)))
        return _pack(builder, numbers)

    return _LANES(array, indices, types.int64), emit


@intrinsic(prefer_literal=True)
def swapped(typing, lanes, distance):
    """Exchange each lane with the one at a constant distance of 1, 2 or 4."""

    def emit(context, builder, signature, arguments):
        order = [lane ^ distance.literal_value for lane in range(WIDTH)]
        return builder.shuffle_vector(*[arguments[0]] * 2, ir.VectorType(_INDEX, WIDTH)(order))

    return _LANES(_LANES, distance), emit


@intrinsic
def tagged(typing, lanes, start):
    """Write ``start``, a multiple of 8, ``start + 1``, ... over the lanes' last bits."""

    def emit(context, builder, signature, arguments):
        tags = builder.or_(_pack(builder, [arguments[1]] * WIDTH), _WORDS(list(range(WIDTH))))
        kept = builder.and_(builder.bitcast(arguments[0], _WORDS), _WORDS(-_TAGS))
        return builder.bitcast(builder.or_(kept, tags), _FLOATS)

    return _LANES(_LANES, types.int64), emit


@intrinsic
def head(typing, lanes):
    """Return the number in the first lane, and its tag."""

    def emit(context, builder, signature, arguments):
        number = builder.extract_element(arguments[0], _INDEX(0))
        tag = builder.and_(builder.bitcast(number, _WORD), _WORD(_TAGS - 1))
        return context.make_tuple(builder, signature.return_type, [number, tag])

    return types.Tuple([types.float64, types.int64])(_LANES), emit


@intrinsic
def lowest_bit(typing, bits):
    """Return the position of the lowest bit that is set."""
    return bits(bits), lambda _, builder, __, arguments: builder.cttz(*arguments, ir.IntType(1)(0))


def _address(context, builder, kind, array, index):
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])


def _pack(builder, numbers):
    lanes = ir.VectorType(numbers[0].type, WIDTH)(ir.Undefined)
    for lane, number in enumerate(numbers):
        lanes = builder.insert_element(lanes, number, _INDEX(lane))
    return lanes


def _define(function, result, instruction):
    """Make a function of two numbers work on lanes, through ``instruction(builder, a, b)``."""

    def emit(context, builder, signature, arguments):
        a, b = (x if x.type == _FLOATS else _pack(builder, [x] * WIDTH) for x in arguments)
        return instruction(builder, a, b)

    @intrinsic
    def apply(typing, a, b):
        return result(*(x if x == _LANES else types.float64 for x in (a, b))), emit

    @overload(function, jit_options={"forceinline": True})
    def on_lanes(a, b):
        return (lambda a, b: apply(a, b)) if _LANES in (a, b) else None


def _less(builder, a, b):
    return builder.zext(builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(WIDTH)), _WORD)


_define(operator.add, _LANES, ir.IRBuilder.fadd)
_define(operator.sub, _LANES, ir.IRBuilder.fsub)
_define(operator.mul, _LANES, ir.IRBuilder.fmul)
_define(operator.lt, types.int64, _less)
_define(min, _LANES, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
_define(max, _LANES, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))


@intrinsic
def _without_signs(typing, lanes):
    def emit(context, builder, signature, arguments):
        words = builder.and_(builder.bitcast(arguments[0], _WORDS), _WORDS(2**63 - 1))
        return builder.bitcast(words, _FLOATS)

    return _LANES(_LANES), emit


@overload(abs, jit_options={"forceinline": True})
def _abs_on_lanes(lanes):
    return (lambda lanes: _without_signs(lanes)) if lanes == _LANES else None
