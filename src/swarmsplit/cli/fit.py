"""``swarmsplit fit``: a table of measurements in, a curve out."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Optional

import typer
from rich import box
from rich.table import Table

from swarmsplit.cli.output import JsonFlag, print_json, results, warn
from swarmsplit.errors import InputError
from swarmsplit.fitting.data_file import Layout, read_measurements
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.selection import CHOICES, choose_curve, fit_measurements


def _column(what: str) -> Any:
    return typer.Option(metavar="COLUMN", help=f"The column of {what}, by heading or number.")


def command(
    data: Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx table.", show_default=False)],
    curve: Annotated[str, typer.Option(metavar="FAMILY", help=f"{', '.join(CHOICES)}.")] = "auto",
    size: Annotated[Optional[str], _column("team sizes")] = None,
    performance: Annotated[Optional[str], _column("performances")] = None,
    trials: Annotated[Optional[str], _column("trials")] = None,
    successes: Annotated[Optional[str], _column("successes")] = None,
    sheet: Annotated[
        Optional[str], typer.Option(metavar="NAME", help="The sheet of a workbook.")
    ] = None,
    decimal: Annotated[
        Optional[str],
        typer.Option(metavar="point|comma", help="The decimal mark, where 1,234 leaves a doubt."),
    ] = None,
    plot: Annotated[
        Optional[Path],
        typer.Option(metavar="FILE", help="Draw the data, the curve and its band (PNG, SVG, PDF)."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit a curve to team sizes and their performance, or their trials and successes."""
    family = choose_curve(curve)
    if plot is not None:
        from swarmsplit.report.fit_plot import plot_fit
        from swarmsplit.report.style import check_figure_path, save_figure

        check_figure_path(plot)
    layout = Layout(size, performance, trials, successes, sheet, decimal)
    measurements = read_measurements(data, layout, warn)
    try:
        fit = fit_measurements(measurements, family)
    except InputError as error:
        raise InputError(f"{data}: {error}") from None
    if as_json:
        print_json(_document(fit))
    else:
        _print(fit)
    for warning in fit.warnings:
        warn(warning)
    if plot is not None:
        save_figure(plot_fit(fit, data.name), plot)


def _document(fit: Fit) -> dict[str, Any]:
    return {
        "curve": fit.curve.to_spec(),
        "family": fit.family,
        "method": fit.method,
        "rows": len(fit.data.sizes),
        "stderr": fit.stderr,
        "intervals": fit.intervals,
        "at_bounds": fit.at_bounds,
        "rmse": fit.rmse,
        "peak": fit.peak and asdict(fit.peak),
        "ranking": [{**asdict(each), "curve": each.curve.to_spec()} for each in fit.ranking],
        "warnings": fit.warnings,
    }


def _print(fit: Fit) -> None:
    data = fit.data
    basis = (
        f"least squares to {len(data.sizes):,} rows"
        if data.trials is None
        else f"the binomial likelihood to {data.trials.sum():,.0f} trials"
    )
    results.print(f"Fitted {fit.family} by {basis}; RMSE {fit.rmse:.4g}.", soft_wrap=True)
    table = _table("parameter", "estimate", "std. error", "95% interval", "")
    for name, value in fit.parameters.items():
        error = fit.stderr[name]
        table.add_row(
            name,
            f"{value:.6g}",
            f"{error:.3g}" if math.isfinite(error) else "unknown",
            _span(*fit.intervals[name]),
            "on its bound" if name in fit.at_bounds else "",
        )
    results.print(table)
    if fit.peak:
        results.print(
            f"Peak at n = {fit.peak.size:.2f} (95% interval: {_span(*fit.peak.interval)}). "
            f"The best team, {fit.peak.robots}, reaches {fit.peak.performance:.5g}.",
            soft_wrap=True,
        )
    else:
        results.print("The curve has no peak.")
    if len(fit.ranking) > 1:
        table = _table("family", "BIC behind best", "RMSE")
        for each in fit.ranking:
            table.add_row(each.family, f"{each.delta_bic:.1f}", f"{each.rmse:.4g}")
        results.print(table)
    values = ", ".join(f"{name}: {value:.6g}" for name, value in fit.parameters.items())
    results.print("For a mission file:")
    results.print(f"  curve: {{type: {fit.curve.family}, {values}}}", soft_wrap=True)


def _table(first: str, *others: str) -> Table:
    table = Table(first, box=box.SIMPLE_HEAD)
    for heading in others:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _span(low: float, high: float) -> str:
    return f"{low:.4g} to {high:.4g}" if math.isfinite(high) else f"{low:.4g} or more"
