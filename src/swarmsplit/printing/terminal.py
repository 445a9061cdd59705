"""Results go to standard output; progress and warnings go to standard error."""

import json
from collections.abc import Iterable, Mapping, Sequence

from swarmsplit.printing.text import TextTable, as_json, plain_console, show

results, notices = plain_console(), plain_console(stderr=True)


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
    show([TextTable(headings, rows, words)], results)


def print_json(document: Mapping[str, object]) -> None:
    """Print strict JSON, in which a number that is not finite becomes ``null``."""
    print(json.dumps(as_json(document), indent=2, allow_nan=False))
