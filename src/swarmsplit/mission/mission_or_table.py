"""Tell a mission file from a table of measurements, by what it holds."""

import re
from enum import Enum, auto
from pathlib import Path

_TABLE_SUFFIXES = (".csv", ".tsv", ".dat", ".xlsx", ".xls", ".ods", ".jsonl", ".ndjson")
_AFTER_KEY = r"""["']?\s*:"""
_NEEDED_KEYS = [rf"\b{key}{_AFTER_KEY}" for key in ("tasks", "name", "(curve|world|site)")]
_STATED_CURVE = rf"\bcurve{_AFTER_KEY}[ \t]*[{{\n]"
_ANY_KEY = (
    rf"""^[ \t-]*(robots|tasks|name|site)[ \t]*:|\btasks{_AFTER_KEY}\s*\[\s*[]{{/]"""
    rf"""|["'](curve|world){_AFTER_KEY}"""
)


class Looks(Enum):
    MISSION = auto()
    """It has the keys that every mission needs, or a curve as only missions state one."""
    TABLE = auto()
    EITHER = auto()
    """It is a table if it can be read as one, and else a mission that is broken."""


def is_named_as_table(path: Path) -> bool:
    return path.suffix.lower() in _TABLE_SUFFIXES


def looks_of(text: str, path: Path) -> Looks:
    def has(pattern: str) -> bool:
        return re.search(pattern, text, re.IGNORECASE | re.MULTILINE) is not None

    is_mapping = text.lstrip()[:1] != "["
    if is_mapping and (has(_STATED_CURVE) or all(map(has, _NEEDED_KEYS))):
        return Looks.MISSION
    is_yaml = path.suffix.lower() in (".yaml", ".yml")
    return Looks.EITHER if is_yaml or (is_mapping and has(_ANY_KEY)) else Looks.TABLE
