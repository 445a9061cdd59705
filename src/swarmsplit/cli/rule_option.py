"""``--rule FILE``, for each command that may simulate or check a user's rule."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.rules import unused_rules
from swarmsplit.printing.terminal import warn


def _load(paths: list[Path] | None) -> list[Path] | None:
    if paths:
        from swarmsplit.api.choices import load_rules

        load_rules(paths)
    return paths


def warn_if_unused(
    paths: list[Path] | None, controllers: Iterable[str], remedy: str = "give a task controller:"
) -> None:
    for warning in unused_rules(paths, controllers, remedy) if paths else ():
        warn(warning)


RuleFiles = Annotated[
    Optional[list[Path]],
    typer.Option(
        "--rule",
        metavar="FILE",
        callback=_load,
        help="Run this Python file, so that its rules can be controllers; may be repeated.",
    ),
]
