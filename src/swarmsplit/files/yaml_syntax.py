"""YAML text to a tree. No tag is obeyed, so a file can never run code."""

import re
from pathlib import Path
from typing import Any

import yaml

from swarmsplit.errors import InputError
from swarmsplit.files.tree import MAX_DEPTH, Node, TreeBuilder

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_STANDARD_TAG = re.compile("tag:yaml.org,2002:(str|int|float|bool|null|seq|map)")
# Web pages and word processors indent with no-break spaces.
_PASTED_SPACES = re.compile(r"^[ \xa0-]*(?:\w+:\xa0)?", re.MULTILINE)
# YAML would read [0,6, 0,7] as four numbers.
_DECIMAL_COMMAS = re.compile(r"\[ *[0-9]+,[0-9]+(?:[,;] +[0-9]+,[0-9]+)+ *\]")


def parse_yaml(text: str, path: Path) -> list[Node]:
    """Return the top node of each document in ``text``."""
    if "\xa0" in text:
        text = _PASTED_SPACES.sub(lambda spaces: spaces[0].replace("\xa0", " "), text)
    if "\t" in text:
        text = "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    if odd := yaml.reader.Reader.NON_PRINTABLE.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise InputError(f"{path}:{line}: remove the control character U+{ord(odd[0]):04X}")
    try:
        return _grow(text, path)
    except yaml.MarkedYAMLError as error:
        raise InputError(_explain(error, text.split("\n"), path)) from None


def _grow(text: str, path: Path) -> list[Node]:
    tree = TreeBuilder(path)
    anchored: dict[str | None, Node] = {}
    open_anchors = []
    lines = text.split("\n")
    for event in yaml.parse(text, Loader=_LOADER):
        mark: Any = event.start_mark
        line = mark.line + 1
        tag = getattr(event, "tag", None)
        if tag and not _STANDARD_TAG.fullmatch(tag):
            raise InputError(f"{path}:{line}: tags are not read; put text with a ! in quotes")
        if isinstance(event, yaml.ScalarEvent):
            quoted = bool(event.style) or tag == "tag:yaml.org,2002:str"
            anchored[event.anchor] = tree.add(Node(line, event.value, quoted))
        elif isinstance(event, yaml.CollectionStartEvent):
            if _DECIMAL_COMMAS.match(lines[min(line, len(lines)) - 1], mark.column):
                raise InputError(
                    f"{path}:{line}: in a list every comma ends a value; write decimal points, "
                    "or a space after each comma"
                )
            tree.open(line, is_mapping=isinstance(event, yaml.MappingStartEvent))
            open_anchors.append(event.anchor)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchored[open_anchors.pop()] = tree.close()
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                raise InputError(
                    f"{path}:{line}: no &{event.anchor} is complete before this *{event.anchor}; "
                    "if it is text, put it in quotes"
                )
            tree.add(anchored[event.anchor])
    return tree.roots


def _explain(error: yaml.MarkedYAMLError, lines: list[str], path: Path) -> str:
    at = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    began = error.context_mark.line if error.context_mark else at
    problem = f"{error.problem} {error.context or ''}".strip()
    if "nesting depth" in problem:  # The parser looks ahead, and has a limit of its own.
        return f"{path}:{at + 1}: nested deeper than the limit of {MAX_DEPTH} levels"
    if began != at:
        problem += f" that began on line {began + 1}"
    if re.match(r"[ -]*\t", lines[at]):
        advice = "indent with spaces, not tabs"
    elif "flow" in problem or "quoted" in problem:
        advice = "check the brackets, commas and quotes (a \\ needs single quotes)"
    else:
        advice = (
            "check the indentation and the space after each colon, "
            "and put text that holds any of : # [ { & * ! % @ in quotes"
        )
    return f"{path}:{at + 1}: not valid YAML: {problem}; {advice}"
