"""Fit a formula again to many redrawn sets of measurements at once (a parametric bootstrap)."""

import numpy as np

from swarmsplit.curves import Curve
from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.estimation import ParameterEstimate
from swarmsplit.fitting.models import Model
from swarmsplit.measurements.checked import BORROWED, neighbourhood

_STEPS = 8


def mean_errors(estimate: ParameterEstimate) -> tuple[Floats, float]:
    """Return the standard error of each binned size's mean, and the freedom behind them all."""
    data, unknowns = estimate.data.binned, len(estimate.values)
    sizes = data.pooled[0]
    if data.noise and (data.trials is not None or data.spreads is not None):
        return data.noise.errors * np.sqrt(estimate.dispersion), data.noise.freedom.sum()
    if len(data.sizes) <= unknowns:
        return np.full(len(sizes), np.inf), 1.0
    # The residuals tell the noise. A size with few of them borrows from those near, and from all.
    rows, misses = data.rows_at_each_size, data.performance - estimate.predict(data.sizes)
    slopes = estimate.slopes(sizes) * np.sqrt(rows)[:, None]
    freedom = rows - np.sum(np.linalg.qr(slopes)[0] ** 2, axis=1)
    squares = np.bincount(np.searchsorted(sizes, data.sizes), misses**2).astype(float)
    usual = (neighbourhood(squares, freedom) + squares.sum() / freedom.sum()) / 2
    variances = (squares + BORROWED * usual) / (freedom + BORROWED)
    return np.sqrt(variances / rows), len(data.sizes) - unknowns


def redraw(estimate: ParameterEstimate, count: int, random: np.random.Generator) -> list[Curve]:
    """Draw each size's mean again around the curve, with its own error, and fit those."""
    data, model = estimate.data.binned, estimate.model
    (sizes, _, weights), (errors, freedom) = data.pooled, mean_errors(estimate)
    # The errors are estimates too.
    scales = np.sqrt(freedom / random.chisquare(freedom, (count, 1)))
    means = estimate.predict(sizes) + errors * scales * random.standard_normal((count, len(sizes)))
    root = np.sqrt(weights) if data.trials is None else 1 / errors
    values = _refit(model, np.tile(estimate.values, (count, 1)), sizes, means, root)
    return [model.curve(*each) for each in values.tolist()]


def _refit(model: Model, values: Floats, sizes: Floats, means: Floats, root: Floats) -> Floats:
    """Return a row of parameters for each row of ``means``, by Gauss–Newton steps within bounds."""
    low, high, scale = np.array([(p.low, p.high, p.scale) for p in model.parameters]).T
    root = root / np.abs(root * means).max()

    def residuals(rows: Floats) -> Floats:
        return root * (means - model.predict(rows.T[..., None], sizes))

    now, reach = residuals(values), np.ones((len(values), 1))
    for _ in range(_STEPS):
        nudges = 1e-6 * np.maximum(np.abs(values), scale)
        nudges = np.where(values + nudges > high, -nudges, nudges)
        rises = [now - residuals(values + nudges * axis) for axis in np.eye(len(scale))]
        slopes = np.stack(rises, axis=2) / nudges[:, None] * scale
        pull = np.einsum("dsp,ds->dp", slopes, now)
        # A parameter that pulls outwards at its bound stays there.
        is_free = ~(((values <= low) & (pull < 0)) | ((values >= high) & (pull > 0)))
        steps = np.linalg.pinv(slopes * is_free[:, None], rcond=1e-9) @ now[..., None]
        tried = np.clip(values + reach * steps[..., 0] * scale, low, high)
        then = residuals(tried)
        is_better = (np.sum(then**2, axis=1) < np.sum(now**2, axis=1))[:, None]
        values, now = np.where(is_better, tried, values), np.where(is_better, then, now)
        reach = np.where(is_better, 1.0, reach / 4)
    return values
