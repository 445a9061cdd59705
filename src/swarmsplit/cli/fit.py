"""``swarmsplit fit``: a table of measurements in, a curve out."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli import table_options as options
from swarmsplit.cli.output import JsonFlag, print_json, print_table, say, warn
from swarmsplit.curves import Table
from swarmsplit.files.wording import count
from swarmsplit.fitting.data_file import TableOptions
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.table_fit import TableFit, fit_table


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
        Optional[Path],
        typer.Option(metavar="FILE", help="Draw the data, the curve and its band (PNG, SVG, PDF)."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit a curve to team sizes and their performance, or their trials and successes."""
    if plot is not None:
        from swarmsplit.report.fit_plot import MOST_PANELS, plot_fits
        from swarmsplit.report.style import check_figure_path, save_figure

        check_figure_path(plot)
    columns = size, performance, trials, successes, sheet, decimal
    given = TableOptions(
        *columns, by or (), options.read_where(where), lower_is_better, curve, quantile
    )
    fitted = fit_table(data, given, warn)
    table, is_grouped = fitted.table, "" not in fitted.fits
    if as_json:
        groups = {name: _document(fit, fitted, quantile) for name, fit in fitted.fits.items()}
        print_json({"columns": table.columns, "groups": groups} if is_grouped else groups[""])
    else:
        say(table.reading())
        for name, fit in fitted.fits.items():
            if is_grouped:
                say(f"\n{name}\n{'=' * min(len(name), 80)}")
            _print(fit)
    for warning in fitted.warnings():
        warn(warning)
    if plot is not None:
        if len(fitted.fits) > MOST_PANELS:
            warn(f"the plot shows the first {MOST_PANELS} groups; pick others with --where")
        save_figure(plot_fits({n or data.name: fit for n, fit in fitted.fits.items()}), plot, warn)


def _document(fit: Fit, fitted: TableFit, quantile: float | None) -> dict[str, object]:
    sizes, table = fit.data.binned.pooled[0], fitted.table
    low, high = fit.band(sizes)
    return {
        "curve": fit.curve.to_spec(),
        "family": fit.family,
        "method": fit.method,
        "columns": table.columns,
        "lower_is_better": table.lower_is_better,
        "quantile": quantile,
        "rows": len(fit.data.sizes),
        "measured": fit.measured,
        "stderr": fit.stderr,
        "intervals": fit.intervals,
        "at_bounds": fit.at_bounds,
        "band": {"sizes": sizes.tolist(), "low": low.tolist(), "high": high.tolist()},
        "rmse": fit.rmse,
        "peak": fit.peak and asdict(fit.peak),
        "ranking": [{**asdict(each), "curve": each.curve.to_spec()} for each in fit.ranking],
        "warnings": [*fitted.notes, *fit.warnings],
    }


def _print(fit: Fit) -> None:
    data, (least, largest) = fit.data, fit.measured
    method = "the binomial likelihood" if fit.method == "binomial" else fit.method.replace("_", " ")
    amount = (
        count(len(data.sizes), "value")
        if data.trials is None
        else f"{data.trials.sum():,.0f} trials"
    )
    teams = f"teams of {least:,} to {largest:,}"
    say(f"Fitted {fit.family} by {method} to {amount}, for {teams}; RMSE {fit.rmse:.4g}.")
    if fit.parameters:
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
    else:
        sizes, means, _ = data.binned.pooled
        columns = sizes, means, fit.curve.performance(sizes), *fit.band(sizes)
        points = (
            (f"{n:g}", f"{y:.4g}", f"{c:.4g}", _span(a, b))
            for n, y, c, a, b in zip(*columns, strict=True)
        )
        print_table(("robots", "measured", "curve", "95% band"), points)
    if fit.peak:
        say(
            f"Peak at n = {fit.peak.size:.4g} (95% interval: {_span(*fit.peak.interval)}). "
            f"The best team, {fit.peak.robots}, reaches {fit.peak.performance:.5g}."
        )
    else:
        say(f"The curve has no peak{' within the data' * isinstance(fit.curve, Table)}.")
    if len(fit.ranking) > bool(fit.parameters):
        ranks = (
            (
                each.family,
                f"{each.delta_bic:.1f}",
                f"{each.rmse:.4g}",
                "no" if each.misfit else "yes",
            )
            for each in fit.ranking
        )
        print_table(("formula", "BIC behind best", "RMSE", "fits"), ranks)
    spec = {**fit.curve.to_spec(), **fit.parameters}
    entries = ", ".join(f"{key}: {_yaml(value)}" for key, value in spec.items())
    say(f"For a mission file:\n  curve: {{{entries}}}")


def _yaml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _span(low: float, high: float) -> str:
    return f"{low:.4g} to {high:.4g}" if math.isfinite(high) else f"{low:.4g} or more"
