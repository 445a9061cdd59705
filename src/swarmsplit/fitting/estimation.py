"""Estimate one model's parameters within their bounds, and the covariance of that estimate.

Both methods minimize a sum of squares over the distinct team sizes: of plain residuals, or of
deviance residuals, whose sum of squares is −2 ln(binomial likelihood) up to a constant.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import chdtrc, ndtri, rel_entr, stdtrit

from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.models import Model
from swarmsplit.measurements.checked import Measurements

MANY_SIZES = 200
"""Beyond this, families are searched and compared on binned sizes."""

_EDGE = 1e-12
"""How near to 0 or 1 a predicted success rate may come."""
_EXACT = 1e-7
"""Residuals below this share of the largest performance are rounding, not evidence."""


@dataclass(frozen=True, eq=False)
class ParameterEstimate:
    """The best parameters of ``model`` for ``data``."""

    model: Model
    data: Measurements
    values: Floats

    def predict(self, sizes: Floats) -> Floats:
        return self.model.predict(self.values, sizes)

    @property
    def at_bounds(self) -> tuple[str, ...]:
        """The parameters that rest on one of their bounds."""
        pairs = zip(self.model.parameters, self.values, strict=True)
        return tuple(p.name for p, value in pairs if value in (p.low, p.high))

    @cached_property
    def rmse(self) -> float:
        """The root mean square residual over the rows; for trials, over the team sizes."""
        return self.data.rmse(self.predict)

    @cached_property
    def criterion(self) -> float:
        """The Bayesian information criterion, up to a constant that all models share."""
        unknowns, rows = len(self.values), len(self.data.sizes)
        if self.data.trials is not None:
            deviance = _squares(self.model, self.data, self.values)
            # At a cost of 4, an unknown must at least be significant at the 5% level.
            return float(deviance + unknowns * max(np.log(len(self.data.pooled[0])), 4))
        error = max(self.rmse, _EXACT * self.data.performance.max(), 1e-300)
        # With the noise estimated from few rows, an unknown costs more than BIC's ln(rows).
        correction = rows / max(rows - unknowns - 1, 1)
        return float(2 * rows * np.log(error) + unknowns * np.log(rows) * correction)

    @cached_property
    def dispersion(self) -> float:
        """How many times the binomial variance the counts show, if clearly more than once."""
        sizes, rates, trials = self.data.pooled
        spare = len(sizes) - len(self.values)
        if self.data.trials is None or spare < 1:
            return 1.0
        expected = self._rates
        # At least one trial's worth of variance, or one miss where none is expected would decide.
        variance = np.maximum(trials * expected * (1 - expected), 1)
        pearson = float(np.sum((trials * (rates - expected)) ** 2 / variance))
        return pearson / spare if chdtrc(spare, pearson) < 0.01 else 1.0

    @property
    def quantile(self) -> float:
        """The half-width of a 95% interval, in standard errors."""
        if self.data.trials is None:
            return float(stdtrit(max(len(self.data.sizes) - len(self.values), 1), 0.975))
        if self.dispersion > 1:
            return float(stdtrit(len(self.data.pooled[0]) - len(self.values), 0.975))
        return float(ndtri(0.975))

    def slopes(self, sizes: Floats) -> Floats:
        """Return how the performance at each size moves with each parameter."""
        columns = []
        for index, parameter in enumerate(self.model.parameters):
            step = 1e-5 * max(abs(self.values[index]) / 10, parameter.scale)
            down, up = self.values.copy(), self.values.copy()
            down[index] = max(down[index] - step, parameter.low)
            up[index] = min(up[index] + step, parameter.high)
            rise = self.model.predict(up, sizes) - self.model.predict(down, sizes)
            columns.append(rise / (up[index] - down[index]))
        return np.column_stack(columns)

    def stderr(self, gradients: Floats) -> Floats:
        """Return the standard error of each quantity whose gradient is a row of ``gradients``.

        It is infinite for a quantity that moves in a direction of which the data say nothing.
        """
        noise, lengths, strengths, directions = self._information
        along = (gradients / lengths) @ directions.T
        seen = strengths > 1e-7
        blind = np.abs(along[:, ~seen]).sum(1) > 1e-4 * np.abs(along).sum(1)
        spread = np.linalg.norm(along[:, seen] / strengths[seen], axis=1)
        return np.where(blind | np.isinf(noise), np.inf, spread * min(noise, 1e150))

    @property
    def _rates(self) -> Floats:
        """The predicted success rates, kept half a trial away from certainty."""
        sizes, _, trials = self.data.pooled
        margin = 0.5 / (trials.sum() + 1)
        return np.clip(self.predict(sizes), margin, 1 - margin)

    @cached_property
    def _information(self) -> tuple[float, Floats, Floats, Floats]:
        """The noise level, and the column lengths and singular system of the weighted Jacobian."""
        sizes, _, weights = self.data.pooled
        unknowns, rows = len(self.values), len(self.data.sizes)
        if self.data.trials is None:
            spread = self.rmse
            if self.data.weights is not None:
                residuals = self.data.performance - self.predict(self.data.sizes)
                spread = np.sqrt(np.mean(self.data.weights * residuals**2))
            noise = spread * np.sqrt(rows / (rows - unknowns)) if rows > unknowns else np.inf
        else:
            noise, weights = np.sqrt(self.dispersion), weights / (self._rates * (1 - self._rates))
        jacobian = self.slopes(sizes) * np.sqrt(weights)[:, None]
        lengths = np.linalg.norm(jacobian, axis=0)
        lengths[lengths == 0] = 1
        # Rows of zeros make the system square where there are fewer sizes than unknowns.
        padded = np.vstack([jacobian / lengths, np.zeros((unknowns, unknowns))])
        _, strengths, directions = np.linalg.svd(padded, full_matrices=False)
        return float(noise), lengths, strengths, directions


def estimate(model: Model, data: Measurements, *, rough: bool = False) -> ParameterEstimate:
    """Return the best estimate from any of the model's guesses.

    If ``rough``, it is made from the binned sizes alone, which is far quicker for many sizes.
    """
    few = data.binned if rough or len(data.pooled[0]) > MANY_SIZES else data
    guesses = sorted(map(np.array, model.guesses), key=lambda guess: _squares(model, few, guess))
    guesses, tolerance = (guesses[:1], 1e-3) if rough else (guesses, 1e-6)
    found = [_descend(model, few, guess, "trf", tolerance) for guess in guesses]
    # Many curves pass through too few sizes. The nearest guess decides, and not the last digits.
    floor = 1e-8 if len(few.pooled[0]) < len(model.parameters) else 0.0
    values = min(found, key=lambda values: max(_squares(model, few, values), floor))
    if not rough:  # The first method keeps off the bounds; this one can come to rest on one.
        values = _descend(model, data, values, "dogbox", 1e-13)
    values = _onto_bounds(model, few if rough else data, values)
    usual = ParameterEstimate(model, data, values)
    if model.scaled:
        return min(usual, estimate(model.scaled, data, rough=rough), key=lambda e: e.criterion)
    return _widened(usual, model.wider, rough) if model.wider and usual.at_bounds else usual


def refined(earlier: ParameterEstimate, data: Measurements) -> ParameterEstimate:
    """Return the estimate for ``data`` that lies nearest to an earlier one, of the same model."""
    start = (tuple(earlier.values),)
    return estimate(replace(earlier.model, guesses=start, wider=None, scaled=None), data)


def _widened(usual: ParameterEstimate, model: Model, rough: bool) -> ParameterEstimate:
    """Return the estimate within wider bounds if it lies well outside the usual ones."""
    wider = estimate(replace(model, guesses=(tuple(usual.values),)), usual.data, rough=rough)
    low, high = np.array([(p.low, p.high) for p in usual.model.parameters]).T
    beyond = np.maximum(low - wider.values, wider.values - high)
    margin = 1.5 * wider.quantile * wider.stderr(np.eye(len(low)))
    return wider if (beyond > margin).any() and wider.criterion < usual.criterion else usual


def _descend(
    model: Model, data: Measurements, start: Floats, method: str, tolerance: float
) -> Floats:
    from scipy.optimize import least_squares

    low, high, scale = np.array([(p.low, p.high, p.scale) for p in model.parameters]).T
    with np.errstate(all="ignore"):
        result = least_squares(
            lambda scaled: _residuals(model, data, np.clip(scaled * scale, low, high)),
            np.clip(start, low, high) / scale,
            bounds=(low / scale, high / scale),
            method=method,
            x_scale="jac",
            ftol=tolerance,
            xtol=tolerance,
            gtol=1e-14,
            max_nfev=100,
        )
    return np.clip(result.x * scale, low, high)


def _onto_bounds(model: Model, data: Measurements, values: Floats) -> Floats:
    """Put each parameter exactly on a bound that it has all but reached."""
    limit = _squares(model, data, values) * (1 + 1e-9) + 1e-18
    for index, parameter in enumerate(model.parameters):
        for bound in (parameter.low, parameter.high):
            moved = np.where(np.arange(len(values)) == index, bound, values)
            near = abs(values[index] - bound) < 1e-4 * parameter.scale
            if near and _squares(model, data, moved) <= limit:
                values = moved
    return values


def _squares(model: Model, data: Measurements, values: Floats) -> float:
    return float(np.sum(_residuals(model, data, values) ** 2))


def _residuals(model: Model, data: Measurements, values: Floats) -> Floats:
    sizes, means, weights = data.pooled
    predicted = model.predict(values, sizes)
    if data.trials is None:
        unit = max(means.max() or 1, 1e-100)  # In a smaller one, a poor guess's squares overflow.
        return np.sqrt(weights) * (predicted - means) / unit
    rates = np.clip(predicted, _EDGE, 1 - _EDGE)
    deviance = 2 * np.maximum(rel_entr(means, rates) + rel_entr(1 - means, 1 - rates), 0)
    # The USL can exceed 1, which no rate does: the excess counts against it.
    excess = 10 * np.maximum(predicted - 1, 0)
    return np.sqrt(weights) * (np.sign(rates - means) * np.sqrt(deviance) + excess)
