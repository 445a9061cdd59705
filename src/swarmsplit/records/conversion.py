"""Convert a record's fields by their annotations, for its forms in JSON and in messages."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cache
from typing import Any, TypeVar, get_args, get_origin

R = TypeVar("R")
Convert = Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Conversion:
    """Takes each field from a source with ``get``, and converts it: an ``int`` with ``int``."""

    get: Callable[[Any, str], Any]
    special: Mapping[object, Convert]
    """By type, what converts a value in place of the type itself."""
    sequence: Convert = tuple

    def values(self, kind: type, source: object, /, **given: object) -> dict[str, Any]:
        """Return what is ``given``, and from ``source`` the other fields of the record ``kind``."""
        wanted = _converters(self, kind).items()
        return {n: convert(self.get(source, n)) for n, convert in wanted if n not in given} | given

    def record(self, kind: type[R], source: object, /, **given: object) -> R:
        return kind(**self.values(kind, source, **given))

    def converter(self, kind: Any) -> Convert:
        if not get_args(kind):
            return self.special.get(kind, kind)
        inner = self.converter(get_args(kind)[0])
        if get_origin(kind) is tuple:
            return lambda values: self.sequence(map(inner, values))
        return lambda value: None if value is None else inner(value)  # It is ``inner | None``.


@cache
def _converters(conversion: Conversion, kind: type) -> dict[str, Convert]:
    return {field.name: conversion.converter(field.type) for field in fields(kind)}
