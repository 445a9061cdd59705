"""``swarmsplit fit``: a table of measurements in, a curve out."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli.output import JsonFlag, print_json, print_table, results, say, warn
from swarmsplit.errors import InputError
from swarmsplit.fitting.data_file import Layout, read_measurements
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.selection import choose_curve, fit_measurements

_FAMILIES = (
    "linear; jury or correlated_jury, which level off like a majority vote; usl, the Universal "
    "Scalability Law, which may peak and fall; or auto for the one that fits best."
)


def _column(what: str) -> object:
    return typer.Option(metavar="COLUMN", help=f"The column of {what}, by heading or number.")


def command(
    data: Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx table.", show_default=False)],
    curve: Annotated[str, typer.Option(metavar="FAMILY", help=_FAMILIES)] = "auto",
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


def _document(fit: Fit) -> dict[str, object]:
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
    say(f"Fitted {fit.family} by {basis}; RMSE {fit.rmse:.4g}.")
    rows = (
        (
            name,
            f"{value:.6g}",
            f"{fit.stderr[name]:.3g}" if math.isfinite(fit.stderr[name]) else "unknown",
            _span(*fit.intervals[name]),
            "on its bound" if name in fit.at_bounds else "",
        )
        for name, value in fit.parameters.items()
    )
    print_table(("parameter", "estimate", "std. error", "95% interval", ""), rows)
    if fit.peak:
        say(
            f"Peak at n = {fit.peak.size:.2f} (95% interval: {_span(*fit.peak.interval)}). "
            f"The best team, {fit.peak.robots}, reaches {fit.peak.performance:.5g}."
        )
    else:
        results.print("The curve has no peak.")
    if len(fit.ranking) > 1:
        ranks = ((each.family, f"{each.delta_bic:.1f}", f"{each.rmse:.4g}") for each in fit.ranking)
        print_table(("family", "BIC behind best", "RMSE"), ranks)
    values = ", ".join(f"{name}: {value:.6g}" for name, value in fit.parameters.items())
    results.print("For a mission file:")
    say(f"  curve: {{type: {fit.curve.family}, {values}}}")


def _span(low: float, high: float) -> str:
    return f"{low:.4g} to {high:.4g}" if math.isfinite(high) else f"{low:.4g} or more"
