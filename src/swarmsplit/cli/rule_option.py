"""``--rule FILE``, for each command that may simulate or check a user's rule."""

from pathlib import Path
from typing import Annotated, Optional

import typer


def _load(paths: list[Path] | None) -> list[Path] | None:
    if paths:
        from swarmsplit.api.choices import load_rules

        load_rules(paths)
    return paths


RuleFiles = Annotated[
    Optional[list[Path]],
    typer.Option(
        "--rule",
        metavar="FILE",
        callback=_load,
        help="Run this Python file, so that its rules can be controllers; may be repeated.",
    ),
]
