"""Sections of a document as pydantic models, in the part of its API that 1.10 and 2 share.

pydantic checks bounds and required keys. It knows neither lines nor spellings such as ``60%``, so
each value is read from its entry first, and each error is put back at that entry's line.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from swarmsplit.files.document import Entry

Schema = TypeVar("Schema", bound=BaseModel)

Given: Any = object
"""The type of a key that comes out as an entry. Unless ``| None``, ``null`` is a word there."""

_READERS: dict[object, Callable[[Entry], object]] = {
    int: Entry.integer,
    float: Entry.number,
    bool: Entry.flag,
    str: Entry.text,
}


def read_values(entry: Entry, types: Mapping[str, object]) -> dict[str, Any]:
    """Return a mapping's values, each read as its type in ``types``; any other stays an entry.

    A null is left out if its type allows ``None``.
    """
    values = {}
    for key, field in entry.fields(types).items():
        kind, *optional = get_args(types[key]) or (types[key],)
        if field.is_null and optional:
            continue
        values[key] = _READERS[kind](field) if kind in _READERS else field
    return values


def read_section(entry: Entry, schema: type[Schema], others: Iterable[str] = ()) -> Schema:
    """Return the mapping at ``entry``, checked against ``schema``. ``others`` are allowed keys."""
    try:
        return schema(**read_values(entry, schema.__annotations__ | dict.fromkeys(others, Given)))
    except ValidationError as error:
        first = error.errors()[0]
        key = str(first["loc"][0])
        if "missing" in first["type"]:
            raise entry.error(f"has no {key}; add that key") from None
        bound = re.sub(r"^.*?(?=greater|less)", "it must be ", first["msg"])
        raise entry.fields()[key].wrong(bound) from None


def check_version(entry: Entry, newest: int) -> None:
    """Refuse a newer format before its keys, which may be new too, are looked at."""
    version = entry.fields().get("version")
    if version is None:
        return
    if version.integer() > newest:
        raise version.wrong(
            f"this swarmsplit reads the format up to version {newest}: install a newer swarmsplit"
        )
    if version.integer() < 1:
        raise version.wrong("versions count from 1")
