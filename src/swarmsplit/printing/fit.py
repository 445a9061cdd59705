"""A fitted curve, as sentences and tables and as JSON."""

import math
from collections.abc import Iterable
from dataclasses import asdict

from swarmsplit.curves import Table
from swarmsplit.files.wording import count
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.table_fit import TableFit
from swarmsplit.printing.text import Text, TextTable


def fit_points(fit: Fit) -> Iterable[tuple[float, ...]]:
    """Return each measured size with its mean, and the curve and its band there."""
    sizes, means, _ = fit.data.binned.pooled
    return zip(sizes, means, fit.curve.performance(sizes), *fit.band(sizes), strict=True)


def fit_document(fit: Fit, fitted: TableFit, quantile: float | None) -> dict[str, object]:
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


def fit_text(fit: Fit) -> Text:
    data, (least, largest) = fit.data, fit.measured
    method = "the binomial likelihood" if fit.method == "binomial" else fit.method.replace("_", " ")
    amount = (
        count(len(data.sizes), "value")
        if data.trials is None
        else f"{data.trials.sum():,.0f} trials"
    )
    teams = f"teams of {least:,} to {largest:,}"
    yield f"Fitted {fit.family} by {method} to {amount}, for {teams}; RMSE {fit.rmse:.4g}."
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
        yield TextTable(("parameter", "estimate", "std. error", "95% interval", ""), rows)
    else:
        points = (
            (f"{n:g}", f"{y:.4g}", f"{c:.4g}", _span(a, b)) for n, y, c, a, b in fit_points(fit)
        )
        yield TextTable(("robots", "measured", "curve", "95% band"), points)
    if fit.peak:
        yield (
            f"Peak at n = {fit.peak.size:.4g} (95% interval: {_span(*fit.peak.interval)}). "
            f"The best team, {fit.peak.robots}, reaches {fit.peak.performance:.5g}."
        )
    else:
        yield f"The curve has no peak{' within the data' * isinstance(fit.curve, Table)}."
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
        yield TextTable(("formula", "BIC behind best", "RMSE", "fits"), ranks)
    spec = {**fit.curve.to_spec(), **fit.parameters}
    entries = ", ".join(f"{key}: {_yaml(value)}" for key, value in spec.items())
    yield f"For a mission file:\n  curve: {{{entries}}}"


def _yaml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _span(low: float, high: float) -> str:
    return f"{low:.4g} to {high:.4g}" if math.isfinite(high) else f"{low:.4g} or more"
