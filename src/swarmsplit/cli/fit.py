"""``swarmsplit fit``: a table of measurements in, a curve out."""

from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.fitting import MOST_PANELS, fit
from swarmsplit.api.result import check_plot, save_plot
from swarmsplit.cli import table_options as options
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.printing.terminal import warn


def command(
    data: Annotated[Path, typer.Argument(help="A CSV, xlsx or JSON table.", show_default=False)],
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
    plot: Annotated[
        Optional[Path], option("FILE", "Draw the data, the curve and its band (PNG, SVG, PDF).")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit a curve to team sizes and their performance, or their trials and successes."""
    check_plot(plot)
    result = fit(data, notify=warn, **options.gathered(locals()))
    print_result(result, as_json)
    if plot is not None and len(result.curves) > MOST_PANELS:
        warn(f"the plot shows the first {MOST_PANELS} groups; pick others with --where")
    save_plot(result, plot, warn)
