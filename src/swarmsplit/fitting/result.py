"""What a fit returns."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves import USL, Curve
from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.estimation import ParameterEstimate
from swarmsplit.fitting.measurements import Measurements


@dataclass(frozen=True)
class Peak:
    """Where a retrograde curve is highest."""

    size: float
    robots: int
    """The best whole team."""
    performance: float
    """Of that team."""
    interval: tuple[float, float]
    """The 95% interval of ``size``. It has no upper end if the data allow a curve with no peak."""


@dataclass(frozen=True)
class Candidate:
    """One family's place in the ranking."""

    family: str
    curve: Curve
    rmse: float
    delta_bic: float
    """How far its information criterion lies behind the best."""


@dataclass(frozen=True)
class Fit:
    """A fitted curve, and how sure it is. Parameters go by their keys in a mission file."""

    curve: Curve
    family: str
    method: str
    """``least_squares`` or ``binomial``."""
    parameters: dict[str, float]
    stderr: dict[str, float]
    """Infinite for a parameter that the data do not determine."""
    intervals: dict[str, tuple[float, float]]
    """95% intervals, cut off at the bounds."""
    at_bounds: tuple[str, ...]
    rmse: float
    peak: Peak | None
    ranking: tuple[Candidate, ...]
    warnings: tuple[str, ...]
    _estimate: ParameterEstimate = field(repr=False, compare=False)

    @property
    def data(self) -> Measurements:
        """What the curve was fitted to."""
        return self._estimate.data

    def band(self, sizes: ArrayLike) -> tuple[Floats, Floats]:
        """Return the lower and upper ends of the curve's 95% interval at each of ``sizes``."""
        n = np.atleast_1d(np.asarray(sizes, dtype=float))
        estimate = self._estimate
        middle = estimate.predict(n)
        half = estimate.quantile * estimate.stderr(estimate.slopes(n))
        is_rate = self.method == "binomial" or self.curve.family == "jury"
        ceiling = np.maximum(middle, 1) if is_rate else np.inf
        return np.maximum(middle - half, 0), np.minimum(middle + half, ceiling)


def summarize(family: str, estimate: ParameterEstimate, ranking: tuple[Candidate, ...]) -> Fit:
    """Return the fit that ``estimate`` amounts to, as yet without warnings."""
    values = estimate.values.tolist()
    errors = estimate.stderr(np.eye(len(values))).tolist()
    rows = list(zip(estimate.model.parameters, values, errors, strict=True))
    reach = estimate.quantile
    curve = estimate.model.curve(*values)
    return Fit(
        curve=curve,
        family=family,
        method="least_squares" if estimate.data.trials is None else "binomial",
        parameters={p.name: value for p, value, _ in rows},
        stderr={p.name: error for p, _, error in rows},
        intervals={
            p.name: (
                float(max(value - reach * error, p.low)),
                float(min(value + reach * error, p.high)),
            )
            for p, value, error in rows
        },
        at_bounds=estimate.at_bounds,
        rmse=estimate.rmse,
        peak=_peak(curve, estimate) if isinstance(curve, USL) else None,
        ranking=ranking,
        warnings=(),
        _estimate=estimate,
    )


def _peak(curve: USL, estimate: ParameterEstimate) -> Peak | None:
    if curve.max_robots is not None or (curve.beta == 0 and curve.alpha <= 1):
        return None
    size = math.sqrt(max(1 - curve.alpha, 0) / curve.beta) if curve.beta else 0.0
    robots = max(max(math.floor(size), 1), max(math.ceil(size), 1), key=curve.performance)
    # Fieller's interval: the sizes n at which the slope, of the sign of 1 − α − βn², could be zero.
    n = np.geomspace(1, 1e4 * max(size, 1), 20_000)
    gradients = np.column_stack([np.ones_like(n), n**2, np.zeros_like(n)])
    level = np.abs(1 - curve.alpha - curve.beta * n**2)
    possible = [*n[level <= estimate.quantile * estimate.stderr(gradients)], max(size, 1)]
    interval = float(min(possible)), math.inf if max(possible) == n[-1] else float(max(possible))
    return Peak(max(size, 1.0), robots, curve.performance(robots), interval)
