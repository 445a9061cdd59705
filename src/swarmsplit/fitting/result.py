"""What a fit returns."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves import USL, Curve
from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.estimation import ParameterEstimate
from swarmsplit.fitting.resampling import mean_errors, redraw
from swarmsplit.fitting.smooth import SmoothEstimate
from swarmsplit.measurements.checked import Measurements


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
    misfit: str | None = None
    """How it misses the data by more than their noise explains, if it does."""


@dataclass(frozen=True)
class Fit:
    """A fitted curve, and how sure it is. Parameters go by their keys in a mission file."""

    curve: Curve
    family: str
    method: str
    """``least_squares``, ``weighted_least_squares`` or ``binomial``."""
    rmse: float
    peak: Peak | None
    ranking: tuple[Candidate, ...]
    """The formulas that were tried: those that fit, and then the others."""
    _estimate: ParameterEstimate | SmoothEstimate = field(repr=False, compare=False)
    parameters: dict[str, float] = field(default_factory=dict)
    """A smooth curve has none."""
    stderr: dict[str, float] = field(default_factory=dict)
    """Infinite for a parameter that the data do not determine."""
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    """95% intervals, cut off at the bounds."""
    at_bounds: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def data(self) -> Measurements:
        """What the curve was fitted to."""
        return self._estimate.data

    @property
    def measured(self) -> tuple[float, float]:
        """The least and the largest team size in the data."""
        least, largest = self.data.pooled[0][[0, -1]].tolist()
        return (int(least), int(largest)) if least % 1 == largest % 1 == 0 else (least, largest)

    def formula_to_reach(self, size: int) -> str | None:
        """Return the family to ask for, if ``auto`` gave a smooth curve ending below ``size``."""
        if self.family != "smooth" or size <= self.curve.max_robots:
            return None
        reaching = (each for each in self.ranking if size <= (each.curve.max_robots or size))
        return next((each.family for each in reaching), None)

    def band(self, sizes: ArrayLike) -> tuple[Floats, Floats]:
        """Return the lower and upper ends of the curve's 95% interval at each of ``sizes``."""
        n, estimate = np.atleast_1d(np.asarray(sizes, dtype=float)), self._estimate
        if isinstance(estimate, SmoothEstimate):
            return estimate.band(n)
        middle = estimate.predict(n)
        half = estimate.quantile * estimate.stderr(estimate.slopes(n))
        is_jury = self.curve.family == "jury" and "k" not in self.parameters
        is_rate = self.method == "binomial" or is_jury
        ceiling = np.maximum(middle, 1) if is_rate else np.inf
        return np.maximum(middle - half, 0), np.minimum(middle + half, ceiling)

    def noise(self, sizes: Floats) -> Floats:
        """Return the standard deviation of one more row at each size; inf if it is not known."""
        estimate, data = self._estimate, self.data.binned
        errors = (
            estimate.errors if isinstance(estimate, SmoothEstimate) else mean_errors(estimate)[0]
        )
        return np.interp(sizes, data.pooled[0], errors * np.sqrt(data.rows_at_each_size))

    def redraw(self, count: int, random: np.random.Generator) -> list[Curve]:
        """Return the curves of ``count`` resamples of the measurements."""
        if isinstance(self._estimate, SmoothEstimate):
            return self._estimate.redraw(count, random)
        return redraw(self._estimate, count, random)


def summarize(family: str, estimate: ParameterEstimate, ranking: tuple[Candidate, ...]) -> Fit:
    """Return the fit that ``estimate`` amounts to, as yet without warnings."""
    values = estimate.values.tolist()
    errors = estimate.stderr(np.eye(len(values))).tolist()
    rows = list(zip(estimate.model.parameters, values, errors, strict=True))
    reach = estimate.quantile
    curve = estimate.model.curve(*values)
    squares = "least_squares" if estimate.data.weights is None else "weighted_least_squares"
    return Fit(
        curve=curve,
        family=family,
        method=squares if estimate.data.trials is None else "binomial",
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
        _estimate=estimate,
    )


def summarize_smooth(estimate: SmoothEstimate, ranking: tuple[Candidate, ...]) -> Fit:
    """Return the fit of a smooth curve, as yet without warnings."""
    curve, data, peak = estimate.curve, estimate.data, None
    listed = np.array(curve.sizes or range(1, curve.max_robots + 1))
    sizes = np.unique(np.clip(np.rint(listed), 1, curve.max_robots))
    values = curve.performance(sizes)
    if values[-1] < values.max():
        best = [sizes[drawn.performance(sizes).argmax()] for drawn in estimate.usual_draws]
        size = float(sizes[values.argmax()])
        low, high = np.quantile(best, [0.025, 0.975], method="nearest").tolist()
        # The peak may lie anywhere between the measured sizes on either side.
        measured = np.concatenate([[1], data.binned.pooled[0], [math.inf]])
        low = measured[max(np.searchsorted(measured, min(low, size)) - 1, 0)]
        high = measured[np.searchsorted(measured, max(high, size), "right")]
        peak = Peak(size, int(size), float(values.max()), (float(low), float(high)))
    method = "weighted_least_squares" if data.binned.noise else "least_squares"
    return Fit(curve, "smooth", method, data.rmse(curve.performance), peak, ranking, estimate)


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
