"""``swarmsplit size``: the smallest fleet that reaches a target."""

from typing import Annotated, Optional

from swarmsplit.api import sizing
from swarmsplit.api.teams import controllers_of
from swarmsplit.cli import table_options as options
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.cli.rule_option import RuleFiles, warn_if_unused
from swarmsplit.errors import InputError, ParameterError
from swarmsplit.printing.terminal import note, warn


def command(
    mission: options.MissionOrTable,
    target: Annotated[
        Optional[float], option("X", "The performance to reach, such as 0.95.")
    ] = None,
    wait: Annotated[
        Optional[float], option("SECONDS", "Or the longest mean wait that any task may have.")
    ] = None,
    as_json: JsonFlag = False,
    curve: options.Family = "auto",
    size: options.Size = None,
    performance: options.Performance = None,
    trials: options.Trials = None,
    successes: options.Successes = None,
    by: options.By = None,
    where: options.Where = None,
    lower_is_better: options.LowerIsBetter = None,
    quantile: options.Quantile = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
    rules: RuleFiles = None,
) -> None:
    """Find the smallest fleet that reaches a target, or the best that can be reached and why.

    If the robots have types, it is the cheapest fleet. A table gives one task for each of its
    groups. --curve to --decimal say how to read it.
    """
    if (target is None) == (wait is None):
        raise InputError("give either --target X or --wait SECONDS")
    given = options.gathered(locals())
    try:
        result = sizing.size(mission, target, wait=wait, notify=note, **given)
    except ParameterError as error:
        raise InputError(f"--{error}") from None
    if as_json and not result.reached:
        warn(str(result).partition("\n")[0])
    print_result(result, as_json)
    warn_if_unused(rules, controllers_of(result))
