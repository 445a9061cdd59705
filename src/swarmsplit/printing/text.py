"""Sentences and tables, and how they reach a terminal, a notebook or JSON."""

import html
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from rich import box
from rich.console import Console
from rich.table import Table


class TextTable(NamedTuple):
    """A table to print. Its first column and those named in ``words`` are aligned to the left."""

    headings: Sequence[str]
    rows: Iterable[Sequence[str]]
    words: Sequence[str] = ()


Text = Iterator[str | TextTable]
"""Sentences and tables, in the order in which they are read."""


plain_console = partial(Console, markup=False, emoji=False, highlight=False)
"""Makes a console on which a task called "[red]" or ":fire:" stays text."""


def show(text: Iterable[str | TextTable], console: Console) -> None:
    for part in text:
        if isinstance(part, str):
            console.print(part, soft_wrap=True)  # It is left to the terminal to wrap.
            continue
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for heading in part.headings:
            is_text = heading in (part.headings[0], *part.words)
            table.add_column(heading, justify="left" if is_text else "right", overflow="fold")
        for row in part.rows:
            table.add_row(*row)
        console.print(table, "")


def as_json(document: Mapping[str, object]) -> dict[str, object]:
    """Return ``document`` as strict JSON holds it: with lists, and ``None`` for inf and NaN."""

    def strict(value: object) -> object:
        if isinstance(value, dict):
            return as_json(value)
        if isinstance(value, list | tuple):
            return [strict(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return {key: strict(value) for key, value in document.items()}


def as_html(part: str | TextTable) -> str:
    def escaped(tag: str, text: str) -> str:
        # Outside <code> and <pre>, a notebook would set the text between two $ as a formula.
        return f"<{tag}>{html.escape(text).replace('$', '<span>$</span>')}</{tag}>"

    if isinstance(part, str):
        return escaped("p", part.strip()).replace("\n", "<br>")
    rows = [("th", part.headings), *(("td", row) for row in part.rows)]
    lines = ("".join(escaped(tag, cell) for cell in cells) for tag, cells in rows)
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
