"""A curve with no formula. It assumes only that performance has at most one peak.

The sizes' means are smoothed as far as their noise allows, and then made to rise and fall once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from swarmsplit.curves import Curve, Table
from swarmsplit.curves.curve import Floats
from swarmsplit.measurements.checked import Measurements

_FARTHEST = 2.0  # Standard errors by which smoothing may move a mean.
_FEW = 12  # So few sizes of unknown noise are not smoothed, as noise cannot be told from shape.
_MOST_ENTRIES = 40  # Of the table, unless more sizes than that were measured.


@dataclass(frozen=True, eq=False)
class SmoothEstimate:
    """The smooth curve of ``data``, and how sure it is."""

    data: Measurements

    @cached_property
    def curve(self) -> Table:
        return self._tables(self._posterior[0][None])[0]

    @cached_property
    def errors(self) -> Floats:
        """The standard error of each binned size's mean."""
        (sizes, means, _), noise = self.data.binned.pooled, self.data.binned.noise
        errors = noise.errors if noise else np.full(len(sizes), _scatter(np.sqrt(sizes), means))
        return np.maximum(errors, 1e-6 * means.max())

    def redraw(self, count: int, random: np.random.Generator) -> list[Curve]:
        """Return curves that the data might as well have given."""
        centre, covariance = self._posterior
        freedom = self.data.binned.noise.freedom.sum() if self.data.binned.noise else len(centre)
        steps = random.standard_normal((count, len(centre))) @ np.linalg.cholesky(covariance).T
        steps *= np.sqrt(freedom / random.chisquare(freedom, (count, 1))) * self.errors
        return [*self._tables(centre + steps)]

    def band(self, sizes: Floats) -> tuple[Floats, Floats]:
        """Return the ends of the 95% interval. Beyond the table they are NaN."""
        drawn = [curve.performance(sizes) for curve in self.usual_draws]
        low, high = np.quantile(drawn, [0.025, 0.975], axis=0)
        middle = self.curve.performance(sizes)
        return np.minimum(low, middle), np.maximum(high, middle)

    @cached_property
    def usual_draws(self) -> list[Curve]:
        return self.redraw(400, np.random.default_rng(0))

    @cached_property
    def _posterior(self) -> tuple[Floats, Floats]:
        """The smoothed means, and a smoothing spline's covariance in units of the errors."""
        sizes, means, _ = self.data.binned.pooled
        count, scores = len(sizes), means / self.errors
        best, least = np.eye(count), 2.0 * count
        if count < 3 or (self.data.binned.noise is None and count <= _FEW):
            return means, best
        # Curvature counts along √n, which suits both evenly spaced and doubling sizes.
        gaps = np.diff(np.sqrt(sizes))[:, None]
        bends = np.diff(np.diff(np.diag(self.errors), axis=0) / gaps, axis=0)
        stiffness, shapes = np.linalg.eigh(bends.T @ (bends / (gaps[1:] + gaps[:-1])))
        stiffness = np.maximum(stiffness / stiffness[-1], 0)
        for penalty in np.geomspace(1e-2, 1e9, 56):
            smoother = shapes / (1 + penalty * stiffness) @ shapes.T
            moves = smoother @ scores - scores
            risk = moves @ moves + 2 * np.trace(smoother)  # Mallows' Cp
            if risk < least and np.abs(moves).max() <= _FARTHEST + (count > _FEW):
                best, least = smoother, risk
        return best @ scores * self.errors, best

    def _tables(self, rows: Floats) -> list[Table]:
        from scipy.interpolate import PchipInterpolator

        knots, sizes = self.data.binned.pooled[0], self._table_sizes()
        values = np.array([one_peak(row, self.errors**-2.0) for row in rows])
        if len(knots) > 1:  # This interpolation never overshoots, so it adds no peak.
            values = PchipInterpolator(knots, values, axis=1)(np.clip(sizes, knots[0], knots[-1]))
        values = np.clip(values, 0, 1 if self.data.is_rate else np.inf)
        digits = 5 - int(np.floor(np.log10(values.max() or 1)))
        return [Table(row, sizes.tolist()) for row in np.round(values, digits)]

    def _table_sizes(self) -> Floats:
        """Return the measured sizes, and some whole ones between them."""
        knots = self.data.binned.pooled[0]
        if self.data.binned is not self.data:
            knots = np.array([self.data.sizes.min(), *np.round(knots, 2), self.data.sizes.max()])
            knots = np.unique(knots.clip(knots[0], knots[-1]))
        parts = min(4, _MOST_ENTRIES // len(knots))
        between = np.rint(np.linspace(knots[:-1], knots[1:], parts + 1)[1:-1]).ravel()
        return np.union1d(knots, between[(knots[0] < between) & (between < knots[-1])])


def one_peak(values: Floats, weights: Floats) -> Floats:
    """Return the sequence nearest to ``values``, by weighted squares, that rises and then falls."""
    rising, falling = _rise(values, weights)[1], _rise(values[::-1], weights[::-1])[1]
    cut = int(np.argmin(rising + falling[::-1]))
    after = _rise(values[cut:][::-1], weights[cut:][::-1])[0][::-1]
    return np.concatenate([_rise(values[:cut], weights[:cut])[0], after])


def _rise(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Return the nearest rising sequence, and the squares that this leaves of each beginning.

    Neighbours in the wrong order are pooled. SciPy's ``isotonic_regression`` gives no such squares.
    """
    pools: list[tuple[float, float, int]] = []
    squares = [0.0]
    for mean, weight in zip(values.tolist(), weights.tolist(), strict=True):
        members, total = 1, squares[-1]
        while pools and pools[-1][0] > mean:
            other, its_weight, its_members = pools.pop()
            total += weight * its_weight / (weight + its_weight) * (mean - other) ** 2
            mean = (mean * weight + other * its_weight) / (weight + its_weight)
            weight, members = weight + its_weight, members + its_members
        pools.append((mean, weight, members))
        squares.append(total)
    return np.array([mean for mean, _, members in pools for _ in range(members)]), np.array(squares)


def _scatter(places: Floats, values: Floats) -> float:
    """Estimate the noise from how far each value lies off the line between its neighbours."""
    if len(values) < 3:
        return 0.0
    share = (places[2:] - places[1:-1]) / (places[2:] - places[:-2])
    off = share * values[:-2] + (1 - share) * values[2:] - values[1:-1]
    return float(np.sqrt(np.mean(off**2 / (1 + share**2 + (1 - share) ** 2))))
