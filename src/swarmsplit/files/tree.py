"""A YAML or JSON document as a tree that remembers its lines.

Scalars stay text until a schema asks for a number or a flag. That is why a task can be called
``no`` or ``007``, and why ``1e-4`` is a number although YAML 1.1 says that it is not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from swarmsplit.errors import InputError

MAX_DEPTH = 32
MAX_VALUES = 1_000_000
"""Keys and values in one file, counting what an alias stands for each time that it is used."""


@dataclass(slots=True)
class Node:
    """A scalar's text, a list's items, or a mapping's keys and values in turn."""

    line: int
    text: str | None = None
    quoted: bool = False
    is_mapping: bool = False
    children: Sequence["Node"] = ()
    size: int = 1
    depth: int = 0


class TreeBuilder:
    """Grows a tree from a parser's events, and stops the parser at the first limit."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.roots: list[Node] = []
        """The top node of each document."""
        self._open = [self.roots]
        self._count = 0

    def add(self, node: Node) -> Node:
        """Add a scalar, or a finished node once more for an alias."""
        self._count += node.size
        if self._count > MAX_VALUES:
            raise InputError(
                f"{self._path}:{node.line}: the file holds more than the limit of "
                f"{MAX_VALUES:,} values, counting what its aliases repeat"
            )
        if len(self._open) + node.depth > MAX_DEPTH + 1:
            raise InputError(
                f"{self._path}:{node.line}: nested deeper than the limit of {MAX_DEPTH} levels"
            )
        self._open[-1].append(node)
        return node

    def open(self, line: int, *, is_mapping: bool) -> None:
        """Begin a list or a mapping."""
        children: list[Node] = []
        self.add(Node(line, is_mapping=is_mapping, children=children, depth=1))
        self._open.append(children)

    def close(self) -> Node:
        """End the innermost list or mapping, and return it."""
        self._open.pop()
        node = self._open[-1][-1]
        node.size += sum(child.size for child in node.children)
        node.depth += max((child.depth for child in node.children), default=0)
        return node
