"""Checked measurements of a task: how teams of several sizes did."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves.curve import Floats
from swarmsplit.errors import InputError

MAX_SIZE = 10**9
MAX_DISTINCT_SIZES = 20_000


@dataclass(frozen=True, eq=False)
class Measurements:
    """A team size and its performance for each row. With ``trials``, that is a success rate."""

    sizes: Floats
    performance: Floats
    trials: Floats | None = None
    labels: tuple[str, str] = ("team size", "performance")

    @cached_property
    def pooled(self) -> tuple[Floats, Floats, Floats]:
        """Each distinct size, its mean performance, and the rows or trials behind that mean."""
        sizes, group = np.unique(self.sizes, return_inverse=True)
        each = np.ones(len(group)) if self.trials is None else self.trials
        weights = np.bincount(group, each).astype(float)
        return sizes, np.bincount(group, each * self.performance) / weights, weights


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
    return Measurements(n, rates, counts)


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
