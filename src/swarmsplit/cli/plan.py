"""``swarmsplit plan``: the best split of a mission's fleet, and what to make of it."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.planning import plan
from swarmsplit.api.result import check_plot, save_plot
from swarmsplit.api.teams import controllers_of
from swarmsplit.cli import table_options as options
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.cli.rule_option import RuleFiles, warn_if_unused
from swarmsplit.errors import InputError
from swarmsplit.files.wording import quoted
from swarmsplit.printing.terminal import note, warn


def command(
    mission: options.MissionOrTable,
    robots: Annotated[
        Optional[list[str]],
        option(
            "N", "The size of the fleet, if not the mission's; by type, as in lifter=12,cart=28."
        ),
    ] = None,
    previous: Annotated[
        Optional[Path], option("PLAN.json", "List the moves from an earlier plan --json.", "--from")
    ] = None,
    objective: Annotated[
        Optional[str], option("product|sum|wait", "What to plan for, if not what the mission says.")
    ] = None,
    uncertainty: Annotated[
        bool,
        typer.Option("--uncertainty", help="Say how sure the plan is, and what to measure next."),
    ] = False,
    plot: Annotated[
        Optional[Path], option("FILE", "Draw the teams, and other fleets (.png, .svg or .pdf).")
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
    """Split the fleet among the tasks so that they perform best together.

    A table gives one task for each of its groups. --curve to --decimal say how to read it.
    """
    check_plot(plot)
    given = options.gathered(locals())
    result = plan(
        mission,
        _read_robots(robots) if robots else None,
        objective=objective,
        uncertainty=uncertainty,
        previous=previous,
        notify=note,
        **given,
    )
    print_result(result, as_json)
    warn_if_unused(rules, controllers_of(result))
    save_plot(result, plot, warn)


def _read_robots(given: list[str]) -> int | dict[str, int]:
    text = ",".join(given) if any("=" in each for each in given) else given[-1]
    pairs = [part.rpartition("=") for part in text.split(",")]
    with suppress(ValueError):
        if "=" not in text:
            return int(text)
        counts = {name.strip(): int(count) for name, _, count in pairs}
        if len(counts) == len(pairs) and all(counts):
            return counts
    raise InputError(
        f"--robots is {quoted(text)}; give a whole number, or one for each type: lifter=12,cart=28"
    )
