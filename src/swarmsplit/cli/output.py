"""Results go to standard output; progress and warnings go to standard error."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

# Markup and emoji codes are off so that a task called "[red]" or ":fire:" stays text.
results = Console(markup=False, emoji=False, highlight=False)
notices = Console(stderr=True, markup=False, emoji=False, highlight=False)

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]


def say(result: str) -> None:
    """Print a sentence of the result, and leave it to the terminal to wrap."""
    results.print(result, soft_wrap=True)


def tell(progress: str) -> None:
    """Print how the work is going."""
    notices.print(progress, soft_wrap=True)


def warn(message: str) -> None:
    tell(f"warning: {message}")


def note(message: str) -> None:
    """Print what reading a mission brought up, be it progress or a doubt."""
    tell(f"note: {message}")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], *words: str) -> None:
    """Print a table. Its first column and those named in ``words`` are aligned to the left."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        is_text = heading in (headings[0], *words)
        table.add_column(heading, justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    results.print(table, "")


def print_json(document: Mapping[str, object]) -> None:
    """Print strict JSON, in which a number that is not finite becomes ``null``."""
    print(json.dumps(_finite(document), indent=2, allow_nan=False))


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
