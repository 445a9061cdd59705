"""What the commands that give a result share."""

from typing import Annotated

import typer

from swarmsplit.api.result import Result, text_of
from swarmsplit.printing.terminal import print_json, results, warn
from swarmsplit.printing.text import show

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]


def print_result(result: Result, wants_json: bool) -> None:
    if wants_json:
        print_json(result.to_dict())
    else:
        show(text_of(result), results)
    for warning in result.warnings:
        warn(warning)
