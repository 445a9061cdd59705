"""Results go to standard output; progress and warnings go to standard error."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

from swarmsplit.api.result import Result, TextTable, as_json, plain_console, show

results, notices = plain_console(), plain_console(stderr=True)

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
    show([TextTable(headings, rows, words)], results)


def print_json(document: Mapping[str, object]) -> None:
    """Print strict JSON, in which a number that is not finite becomes ``null``."""
    print(json.dumps(as_json(document), indent=2, allow_nan=False))


def print_result(result: Result, wants_json: bool) -> None:
    if wants_json:
        print_json(result.to_dict())
    else:
        show(result._text(), results)
    for warning in result.warnings:
        warn(warning)


def check_plot(path: Path | None) -> None:
    """Refuse a bad ``--plot`` before any long work."""
    if path is not None:  # Matplotlib takes longer to load than all the rest.
        from swarmsplit.report.style import check_figure_path

        check_figure_path(path)


def save_plot(result: Result, path: Path | None) -> None:
    if path is not None:
        from swarmsplit.report.style import save_figure

        save_figure(result.plot(), path, warn)
