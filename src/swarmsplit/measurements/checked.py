"""Checked measurements of a task: how teams of several sizes did, and how noisy that is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, ndtri

from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.errors import InputError

MAX_SIZE = 10**9
MAX_DISTINCT_SIZES = 20_000

_BINS = 60  # More team sizes than this are pooled with their neighbours, to judge a curve's shape.
BORROWED = 2.0  # The degrees of freedom that a size's variance takes from its neighbours.
_STATED = 30.0  # The degrees of freedom of a spread whose number of runs is not given.


class Noise(NamedTuple):
    """By distinct team size, the standard error of its mean and that error's degrees of freedom."""

    errors: Floats
    freedom: Floats


@dataclass(frozen=True, eq=False)
class Measurements:
    """A team size and its performance for each row. With ``trials``, that is a success rate."""

    sizes: Floats
    performance: Floats
    trials: Floats | None = None
    labels: tuple[str, str] = ("team size", "performance")
    is_rate: bool = False
    """Whether the performance is a probability."""
    spreads: Floats | None = None
    """Where rows sum up runs: columns of their standard error, deviation (or NaN) and freedom."""
    weights: Floats | None = None
    """For least squares, with a mean of 1. Without them, all rows count the same."""

    @cached_property
    def pooled(self) -> tuple[Floats, Floats, Floats]:
        """Each distinct size, its mean performance, and the rows or trials behind that mean."""
        sizes, group = self._distinct
        each = next((w for w in (self.trials, self.weights) if w is not None), np.ones(len(group)))
        weights = np.bincount(group, each).astype(float)
        return sizes, np.bincount(group, each * self.performance) / weights, weights

    @cached_property
    def _distinct(self) -> tuple[Floats, Ints]:
        return np.unique(self.sizes, return_inverse=True)

    @property
    def rows_at_each_size(self) -> Floats:
        return np.bincount(self._distinct[1]).astype(float)

    @cached_property
    def binned(self) -> "Measurements":
        """The same rows at no more than 60 sizes: each has the mean size of its bin."""
        if len(self._distinct[0]) <= _BINS:
            return self
        place = bins(self.sizes, _BINS)
        each = np.ones(len(place)) if self.trials is None else self.trials
        centres = np.bincount(place, each * self.sizes) / np.bincount(place, each)
        return replace(self, sizes=centres[place])

    @cached_property
    def noise(self) -> Noise | None:
        """Each size's own noise, from its trials, stated spread or repeats; else ``None``."""
        (_, means, weights), group, rows = self.pooled, self._distinct[1], self.rows_at_each_size
        if self.trials is not None:  # As Agresti and Coull do, so that 0 of 5 is not certain.
            rates = (means * weights + 2) / (weights + 4)
            return Noise(np.sqrt(rates * (1 - rates) / weights), np.full(len(rows), 1e9))
        if self.spreads is not None:
            errors, _, freedom = self.spreads.T
            variances, freedom = (np.bincount(group, x).astype(float) for x in (errors**2, freedom))
            return Noise(np.sqrt(variances) / rows, freedom)
        squares = np.bincount(group, (self.performance - means[group]) ** 2).astype(float)
        if (rows - 1).sum() < 2 or not (squares > (1e-9 * means.max()) ** 2).any():
            return None  # Rows that are all the same are copies, not repeats.
        # A variance from two or three runs is often far too small, so neighbours have a say.
        near = neighbourhood(squares, rows - 1)
        # A size without repeats may be as noisy for its performance as the others are for theirs.
        share = squares.sum() / max((rows - 1) @ means**2, 1e-300)
        near = np.where(rows > 1, near, np.maximum(near, share * means**2))
        freedom = rows - 1 + BORROWED
        return Noise(np.sqrt((squares + BORROWED * near) / freedom / rows), freedom)

    def rmse(self, curve: Callable[[Floats], Floats]) -> float:
        """Return the root mean square residual over the rows; for trials, over the team sizes."""
        (sizes, means, _), group = self.pooled, self._distinct[1]
        if self.trials is None:
            return float(np.sqrt(np.mean((self.performance - curve(sizes)[group]) ** 2)))
        return float(np.sqrt(np.mean((means - curve(sizes)) ** 2)))

    def take(self, rows: Sequence[int]) -> "Measurements":
        """Return these rows alone."""
        trials, spreads = (None if x is None else x[rows] for x in (self.trials, self.spreads))
        sizes, performance = self.sizes[rows], self.performance[rows]
        return replace(self, sizes=sizes, performance=performance, trials=trials, spreads=spreads)

    def with_spread(
        self, deviation: Floats | None, error: Floats | None = None, count: Floats | None = None
    ) -> "Measurements":
        """Add each row's spread. Without a count, a deviation is taken for the mean's error."""
        unknown = np.full(len(self.sizes), np.nan)
        runs = unknown if count is None else np.where(count >= 1, count, np.nan)
        deviation = np.abs(unknown if deviation is None else deviation)
        errors = deviation / np.sqrt(np.nan_to_num(runs, nan=1)) if error is None else np.abs(error)
        if not (errors > 0).any():
            return self
        errors = np.where(np.isnan(errors), np.nanmax(errors), errors)  # As for a single run.
        freedom = np.nan_to_num(np.maximum(runs - 1, 1), nan=_STATED)
        return replace(self, spreads=np.column_stack([errors, deviation, freedom]))

    def inverted(self, place: Callable[[int], str]) -> "Measurements":
        """Return 1 / value in place of each value, for times and costs."""
        for row in np.flatnonzero(self.performance < 1e-100)[:1]:
            raise InputError(
                f"{place(int(row))}: the value is 0; where lower is better, performance is "
                "1 / value, so leave this row out"
            )
        values, spreads = 1 / self.performance, self.spreads
        if spreads is not None:
            spreads = spreads * values[:, None] ** np.array([2, 2, 0])
        labels = self.labels[0], f"1 / {self.labels[1]}"
        return replace(self, performance=values, spreads=spreads, labels=labels, is_rate=False)

    def quantiles(self, share: float) -> "Measurements":
        """Return, for each size, the performance that this ``share`` of its runs falls below."""
        if not 0 < share < 1:
            raise InputError(f"the quantile is {share:g}; give a share between 0 and 1, as in 0.05")
        labels = self.labels[0], f"{share:g} quantile of {self.labels[1]}"
        if self.trials is not None:
            raise InputError("successes and failures have no quantiles; drop that option")
        if self.spreads is not None and np.isfinite(self.spreads[:, 1]).all():
            shifted = np.maximum(self.performance + ndtri(share) * self.spreads[:, 1], 0)
            return replace(self, performance=shifted, labels=labels)
        data = self.binned
        (sizes, group), rows = data._distinct, data.rows_at_each_size
        if rows.min() < 2:
            raise InputError(
                f"a quantile needs several runs at each size, or their standard deviation; "
                f"the team size {sizes[rows.argmin()]:g} has neither"
            )
        runs = [np.sort(data.performance[group == number]) for number in range(len(sizes))]
        values = np.array([np.quantile(each, share) for each in runs])
        errors = np.array([_quantile_error(each, share) for each in runs])
        summary = Measurements(sizes, values, labels=labels, is_rate=self.is_rate)
        return summary.with_spread(None, errors, np.maximum(rows * min(share, 1 - share), 3))

    def weighted_by_noise(self, errors: Floats) -> "Measurements":
        """Weigh each row by the inverse of its variance, given the ``binned`` sizes' errors."""
        weights = 1 / (errors**2 * self.binned.rows_at_each_size)[self.binned._distinct[1]]
        return replace(self, weights=weights / weights.mean())


def bins(sizes: Floats, most: int) -> Ints:
    """Return each size's bin, from 0 up. Bins are narrow where sizes are small, or are many."""
    distinct, group = np.unique(sizes, return_inverse=True)
    if len(distinct) <= most:
        return group
    by_log = np.log(distinct / distinct[0]) / np.log(distinct[-1] / distinct[0])
    place = (by_log + np.linspace(0, 1, len(distinct))) / 2
    return np.unique(np.minimum(place * most, most - 1).astype(int), return_inverse=True)[1][group]


def neighbourhood(squares: Floats, freedom: Floats) -> Floats:
    """Return, for each size, the variance pooled with those next to it, or else with all."""
    sums, counts = (np.convolve(each, np.ones(3))[1:-1] for each in (squares, freedom))
    overall = squares.sum() / freedom.sum()
    return np.where((counts >= 1) & (sums > 0), sums / np.maximum(counts, 1), overall)


def _quantile_error(ordered: Floats, share: float) -> float:
    """Return the standard deviation of a sample's quantile under the bootstrap."""
    runs, edges = len(ordered), np.linspace(0, 1, len(ordered) + 1)
    chances = np.diff(betainc(share * (runs + 1), (1 - share) * (runs + 1), edges))
    # With few runs beyond the quantile, those say little of how far it may lie.
    return max(np.sqrt(chances @ (ordered - chances @ ordered) ** 2), ordered.std() / np.sqrt(runs))


def measure(
    sizes: ArrayLike,
    performance: ArrayLike | None = None,
    trials: ArrayLike | None = None,
    successes: ArrayLike | None = None,
    *,
    place: Callable[[int], str] = "row {}".format,
) -> Measurements:
    """Check the columns of a table. ``place`` names a row, by its index, in a message."""

    def refuse(bad: ArrayLike, name: str, values: Floats, reason: str) -> None:
        for row in np.flatnonzero(bad)[:1]:
            raise InputError(f"{place(int(row))}: {name} is {values[row]:.15g}; {reason}")

    def column(name: str, given: ArrayLike, largest: float) -> Floats:
        values = _as_column(name, given, None if given is sizes else len(n))
        refuse(~(values >= 0), name, values, "expected a number that is 0 or more")
        refuse(values > largest, name, values, f"the limit is {largest:g}")
        return values

    if (performance is None) == (successes is None) or (performance is None and trials is None):
        raise InputError("give either performance, or trials and successes")
    n = column("the team size", sizes, MAX_SIZE)
    refuse(n < 1e-6, "the team size", n, "a team has robots")
    if len(np.unique(n)) > MAX_DISTINCT_SIZES:
        raise InputError(f"more than the limit of {MAX_DISTINCT_SIZES:,} team sizes; round them")
    counts = None
    if trials is not None:
        counts = column("trials", trials, 1e15)
        refuse((counts < 1) | (counts % 1 > 0), "trials", counts, "expected a count, 1 or more")
    if performance is not None:
        rates = column("performance", performance, 1e100)
        if counts is not None:
            refuse(rates > 1, "performance", rates, "beside trials it is a rate, at most 1")
        elif len(n) > len(np.unique(n)) and set(rates) == {0, 1}:
            counts = np.ones(len(n))  # Each row is one trial, which failed or succeeded.
    elif successes is not None and counts is not None:
        wins = column("successes", successes, np.inf)
        refuse(wins > counts, "successes", wins, "that is more than the trials")
        # A tie may be counted as half a success; any other fraction is a rate in the wrong place.
        refuse(wins % 0.5 > 0, "successes", wins, "expected a count (a rate is a performance)")
        rates = wins / counts
    return Measurements(n, rates, counts, is_rate=counts is not None)


def _as_column(name: str, given: ArrayLike, rows: int | None) -> Floats:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name}: expected a list of numbers") from None
    if name == "trials" and values.ndim == 0:
        return np.full(rows or 0, values)
    if values.ndim != 1 or not len(values):
        raise InputError(f"{name}: expected a list of numbers, one for each row")
    if rows is not None and len(values) != rows:
        raise InputError(f"{name}: {len(values)} numbers for {rows} team sizes")
    return values
