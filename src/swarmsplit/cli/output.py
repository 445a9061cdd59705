"""How the commands give their results: as text, as JSON, or on a live page."""

from typing import Annotated, Optional

import typer

from swarmsplit.api.result import Result, text_of
from swarmsplit.printing.terminal import print_json, results, warn
from swarmsplit.printing.text import show

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
Port = Annotated[
    Optional[int],
    typer.Option(min=0, max=65535, help="The page's port; by default 8380, or a free one."),
]


def print_result(result: Result, wants_json: bool) -> None:
    if wants_json:
        print_json(result.to_dict())
    else:
        show(text_of(result), results)
    for warning in result.warnings:
        warn(warning)
