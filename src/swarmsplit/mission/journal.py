"""Versioned JSON objects, one a line, that stay readable whenever the writer is killed."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from swarmsplit.errors import InputError
from swarmsplit.files.durable import append_lines, write_whole
from swarmsplit.files.text import decode, read_bytes
from swarmsplit.mission.entries import Entry

VERSION = 1

T = TypeVar("T")


def append(path: Path, *entries: Entry) -> None:
    """Add ``entries`` to the journal, and return once they are on disk."""
    append_lines(path, *map(_line, entries))


def read(path: Path, parse: Callable[[Entry], T]) -> list[T]:
    """Return the journal's records. A last line that a crash cut short was never announced."""
    return [
        _parse(line, parse, f"{path}:{number}")
        for number, line in enumerate(_lines(path), start=1)
        if line.strip()
    ]


def read_one(path: Path, parse: Callable[[Entry], T]) -> T:
    """Return the record in a file that holds just one."""
    return _parse(decode(read_bytes(path), path), parse, str(path))


def write_one(path: Path, entry: Entry) -> None:
    """Replace the file with one that holds ``entry``."""
    write_whole(path, _line(entry) + "\n")


def mend(path: Path) -> None:
    """Make the journal safe to append to: plain UTF-8 that ends with a whole line."""
    if path.exists():
        whole = "".join(f"{line}\n" for line in _lines(path) if line.strip()).encode()
        if whole != path.read_bytes():
            write_whole(path, whole)


def _line(entry: Entry) -> str:
    return json.dumps({**entry, "version": VERSION}, allow_nan=False)


def _parse(text: str, parse: Callable[[Entry], T], place: str) -> T:
    """Return the record in ``text``, or say what is wrong at ``place``."""
    try:
        entry = json.loads(text)
        if entry["version"] <= VERSION:
            return parse(entry)
        cause = f"format version {entry['version']} is newer than this swarmsplit; upgrade it"
    except json.JSONDecodeError as error:
        cause = f"this is not JSON ({error.msg}, column {error.colno}); restore the line"
    except KeyError as error:
        cause = f"the record lacks the key, or has the unknown value, {error}; restore the line"
    except (
        TypeError,
        ValueError,
        LookupError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ) as error:
        cause = f"this is no record of a run ({error}); restore the line"
    raise InputError(f"{place}: {cause}")


def _lines(path: Path) -> list[str]:
    try:
        *lines, tail = decode(path.read_bytes(), path).split("\n")
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    try:
        json.loads(tail)
    except (ValueError, RecursionError):
        return lines
    return [*lines, tail]
