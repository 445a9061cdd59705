"""``swarmsplit size``: the smallest fleet that reaches a target."""

from typing import Annotated

import typer

from swarmsplit.api.sizing import size
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.cli.rule_option import RuleFiles
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.printing.terminal import note, warn


def command(
    mission: Annotated[str, typer.Argument(help="A mission file, or a shipped name such as demo.")],
    target: Annotated[
        float, typer.Option(metavar="X", help="The performance to reach, such as 0.95.")
    ],
    as_json: JsonFlag = False,
    rules: RuleFiles = None,
) -> None:
    """Find the smallest fleet that reaches a target, or the best that can be reached and why.

    If the robots have types, it is the cheapest fleet.
    """
    try:
        result = size(mission, target, notify=note)
    except ParameterError as error:
        raise InputError(f"--{error}") from None
    if as_json and not result.reached:
        warn(str(result).partition("\n")[0])
    print_result(result, as_json)
