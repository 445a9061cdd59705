"""Read a YAML or JSON file, and take typed values out of it with errors that give the line."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.json_syntax import parse_json
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.files.paths import find_file
from swarmsplit.files.text import Notify, decode, ignore, read_bytes
from swarmsplit.files.tree import Node
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.files.yaml_syntax import parse_yaml

_NULLS = ("", "~", "null", "Null", "NULL")
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "on", "1"), True),
    **dict.fromkeys(("false", "no", "n", "off", "0"), False),
}


@dataclass(frozen=True, slots=True)
class Entry:
    """One value in a document, and the way to it, such as ``tasks[1].curve.p``."""

    node: Node
    file: Path
    line: int
    way: str = ""

    def error(self, complaint: str) -> InputError:
        """Return ``FILE:LINE: WAY complaint``."""
        return InputError(f"{self.file}:{self.line}: {self.way or 'the file'} {complaint}")

    def wrong(self, reason: str) -> InputError:
        """Return ``FILE:LINE: WAY is VALUE; reason``."""
        text = self.node.text
        if text is None:
            return self.error(f"is a {'mapping' if self.is_mapping else 'list'}; {reason}")
        shown = text if len(text) < 30 and is_plain(text) else quoted(text) if text else "empty"
        return self.error(f"is {shown}; {reason}")

    def blame(self, key: str, complaint: str) -> InputError:
        """Return the error of this mapping's ``key``, which may be absent."""
        absent = Entry(self.node, self.file, self.line, f"{self.way}.{key}".lstrip("."))
        return self.fields().get(key, absent).error(complaint)

    @property
    def is_null(self) -> bool:
        return not self.node.quoted and self.node.text in _NULLS

    @property
    def is_mapping(self) -> bool:
        return self.node.is_mapping

    @property
    def is_list(self) -> bool:
        return self.node.text is None and not self.is_mapping

    def text(self) -> str:
        """Return a scalar as it was typed, without the spaces around it."""
        if self.node.text is None:
            raise self.wrong("expected text (put it in quotes if it holds brackets or a colon)")
        return self.node.text.strip()

    def named_file(self) -> Path:
        """Return the file that this scalar names, from its document's folder."""
        if not (path := find_file(self.text(), [self.file.parent])):
            raise self.wrong(f"there is no file {self.file.parent / self.text()}")
        return path

    def choice(self, choices: Collection[str]) -> str:
        """Return the one of ``choices`` that this scalar spells."""
        typed = self.node.text or ""
        if fold(typed) not in choices:
            raise self.wrong(f"expected {listed(choices)}{suggestion(typed, choices)}")
        return fold(typed)

    def flag(self) -> bool:
        """Return a yes or a no."""
        value = _FLAGS.get(fold(self.node.text or ""))
        if value is None:
            raise self.wrong("expected true or false")
        return value

    def number(self) -> float:
        """Return a finite number."""
        text = self.node.text or ""
        value = float(text if is_plain(text) else self._exact("a number"))
        if not math.isfinite(value):
            raise self.wrong("that is too large a number")
        return value

    def integer(self) -> int:
        """Return a whole number, which may be written as ``1e6`` or ``24.0``."""
        text = (self.node.text or "").strip()
        if re.fullmatch(r"[1-9][0-9]{0,2}\.000", text):
            raise self.wrong(f"that is ambiguous: write {text[:-4]} or {text[:-4]}000")
        # In a count, the comma of 1,500 can only group thousands.
        value = readings(text).get(".") or self._exact("a whole number")
        if abs(value) >= 10**30:
            raise self.wrong("that is too large a number")
        if value != int(value):
            raise self.wrong("expected a whole number")
        return int(value)

    def items(self) -> list["Entry"]:
        """Return the items of a list."""
        if not self.is_list:
            raise self.wrong("expected a list, with a dash before each item or as [a, b]")
        return [
            Entry(child, self.file, child.line, f"{self.way}[{index}]")
            for index, child in enumerate(self.node.children)
        ]

    def fields(self, allowed: Collection[str] | None = None) -> dict[str, "Entry"]:
        """Return a mapping's values by folded key, refusing repeated and unknown keys."""
        if not self.is_mapping:
            raise self.wrong("expected keys with values, as in 'key: value'")
        own: dict[str, Entry] = {}
        for key, value in zip(self.keys(), self.node.children[1::2], strict=True):
            name = fold(key.text())
            here = Entry(self.node, self.file, key.line, self.way)
            if name in own:
                raise here.error(f"has the key {name} twice; it is also on line {own[name].line}")
            if allowed is not None and name not in allowed and name != "<<":
                raise here.error(_unknown(key.node.text or "", value, allowed))
            way = self.way if name == "<<" else f"{self.way}.{name}".lstrip(".")
            own[name] = Entry(value, self.file, key.line, way)
        # YAML's merge key: a mapping's own keys win, then those of the earlier source.
        if merged := own.pop("<<", None):
            for source in merged.items() if merged.is_list else [merged]:
                own = Entry(source.node, self.file, source.line, self.way).fields(allowed) | own
        return own

    def keys(self) -> list["Entry"]:
        """Return a mapping's keys."""
        way = f"a key of {self.way or 'the file'}"
        return [Entry(key, self.file, key.line, way) for key in self.node.children[::2]]

    def pairs(self) -> list[tuple[str, "Entry"]]:
        """Return a mapping's values, each with its key as it was typed."""
        self.fields()
        keys, values = self.node.children[::2], self.node.children[1::2]
        return [
            (key.text or "", Entry(value, self.file, key.line, f"{self.way}.{key.text}"))
            for key, value in zip(keys, values, strict=True)
        ]

    def _exact(self, expected: str) -> Decimal:
        values = readings(self.node.text or "")
        if len(set(values.values())) > 1 and "," in self.text():
            raise self.wrong(f"that is ambiguous: write {values[',']:f} or {values['.']:.0f}")
        if not values:
            raise self.wrong(f"expected {expected}")
        return values.get(".", values.get(",", Decimal()))


def read_document(path: Path, notify: Notify = ignore) -> Entry:
    """Return the top of a YAML or JSON file."""
    return parse_document(decode(read_bytes(path), path, notify), path)


def parse_document(text: str, path: Path) -> Entry:
    """Return the top of a YAML or JSON text, which errors call ``path``."""
    if text.lstrip().startswith("```"):  # Copied out of Markdown, fence and all.
        text = re.sub(r"^ *```\w* *$", "", text, flags=re.MULTILINE)
    try:
        looks_like_json = path.suffix.lower() == ".json" or re.match(r'\s*\{\s*"', text)
        roots = (parse_json if looks_like_json and text.strip() else parse_yaml)(text, path)
    except InputError as error:
        if not looks_like_json or "limit of" in str(error):
            raise
        # YAML reads the near-JSON that people type, such as single quotes and bare keys.
        try:
            roots = parse_yaml(text, path)
        except InputError:
            raise error from None
    filled = [root for root in roots if root.text != ""]
    if not filled:
        raise InputError(f"{path}: the file is empty")
    if len(filled) > 1:
        raise InputError(f"{path}:{filled[1].line}: a second document begins here; keep only one")
    return Entry(filled[0], path, filled[0].line)


def _unknown(key: str, value: Node, allowed: Collection[str]) -> str:
    hint = suggestion(key, allowed)
    if value.text == "" and ":" in key:
        hint = " (put a space after the colon)"
    elif value.text == "" and key.isdigit():
        hint = " (inside braces a comma ends the value: write a decimal point)"
    return f"has the unknown key {quoted(key)}{hint}; its keys are {listed(allowed, 'and')}"
