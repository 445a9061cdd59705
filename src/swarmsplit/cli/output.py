"""Results go to standard output; progress and warnings go to standard error."""

import json
import math
from typing import Annotated, Any

import typer
from rich.console import Console

# Markup and emoji codes are off so that a task called "[red]" or ":fire:" stays text.
results = Console(markup=False, emoji=False, highlight=False)
notices = Console(stderr=True, markup=False, emoji=False, highlight=False)

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]


def warn(message: str) -> None:
    """Print a warning."""
    notices.print(f"warning: {message}", soft_wrap=True)


def note(message: str) -> None:
    """Print what reading a mission brought up, be it progress or a doubt."""
    notices.print(f"note: {message}", soft_wrap=True)


def print_json(document: dict[str, Any]) -> None:
    """Print strict JSON, in which a number that is not finite becomes ``null``."""
    print(json.dumps(_finite(document), indent=2, allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
