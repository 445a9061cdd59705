"""Which reports of an external task show its capacity, and which only a lack of work.

A report that agrees with the curve is learned at once. One that does not is held back, until later
reports say whether it was an outlier, a quiet spell or a change. See docs/theory/learning.md.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from swarmsplit.learning.forecast import DESIGN
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.report_posterior import PerformanceReport, ReportPosterior

QUIET_ROUNDS = 5
"""So many low reports in a row are taken for a quiet spell, unless the team is known to be busy."""
_BUSY_ROUNDS = 2
_LARGEST = 1e100
_KEPT = 24  # Of each kind of report that is held back.
_FIRST_NOISE, _LEAST_NOISE = 0.08, 0.05
_KNOWN = 0.12  # A curve is known at a size where its relative error is below this.
_FEWEST_JOBS = 0.2  # In a shorter round, a report can only be a smoothed rate, and not a count.
_NEAR = 1.3  # The ratio within which two teams are about as large.

Reports = tuple[PerformanceReport, ...]


@dataclass(frozen=True, eq=False)
class ReportScreen:
    """The posterior of the reports that were believed, and the latest of the others."""

    trusted: ReportPosterior
    low: Reports = ()
    """The spell that began with a report far below the curve, and has not been seen to end."""
    high: Reports = ()
    """Reports far above the curve, and lower bounds on it."""
    ratios: tuple[float, ...] = ()
    """The latest reports over the curve. Their steps tell the noise, whatever their level."""
    withheld: int = 0
    """How many reports are not among the trusted ones."""
    least_noise: float = _LEAST_NOISE

    def aged(self, kept: float) -> "ReportScreen":
        return replace(self, trusted=self.trusted.aged(kept))

    @cached_property
    def posterior(self) -> ReportPosterior:
        """What is believed for now. A long low spell counts as a fall, until it is explained."""
        found = self._rescaled(self.low) if self.has_fallen else self.trusted
        outcomes = self.trusted.observations.outcomes + self.withheld
        return replace(found, observations=replace(found.observations, outcomes=outcomes))

    def updated(self, report: PerformanceReport) -> "ReportScreen":
        report = replace(report, performance=min(report.performance, _LARGEST))
        (curve,), (error,) = self._belief([report])
        jobs = float(curve * report.length)
        least = max(jobs**-0.5, _LEAST_NOISE) if jobs >= _FEWEST_JOBS else _LEAST_NOISE
        screen = replace(self, withheld=self.withheld + 1, least_noise=least)
        return screen._with(report, curve, error)

    def _with(self, report: PerformanceReport, curve: float, error: float) -> "ReportScreen":
        screen = self
        if self.low and self._ends_spell(report, curve):
            screen = replace(screen, low=())
        if report.is_bound:
            return screen._with_high(report, error)
        screen = replace(screen, ratios=(*self.ratios, report.performance / curve)[-12:])
        distance = _distance(report.performance, curve)
        if distance > self._tolerance(error):
            return screen._with_high(report, error)
        # A curve that nothing has confirmed yet is not to be lowered by a quiet first round.
        error *= bool(self.trusted.observations.outcomes)
        if -distance > (self._tolerance(0) / 2 if screen.low else self._tolerance(error)):
            return replace(screen, low=_extended(screen.low, report), high=())._settled()
        # A small team that does as little as the spell's, and all it can, helps to explain that.
        low = (
            _extended(screen.low, report) if screen.low and not self._is_near_spell(report) else ()
        )
        return replace(screen, low=low, high=())._trusting([report])

    def _settled(self) -> "ReportScreen":
        """Believe the low reports, if there are enough of them and no doubt is left."""
        lows = self._lows
        busy = [report for report in lows if report.was_busy]
        if len(busy) > _BUSY_ROUNDS:
            return replace(self, low=())._changed(busy)
        if len(lows) > QUIET_ROUNDS and (not self._is_known(lows) or self._odds_of_quiet < 0.05):
            return replace(self, low=())._changed(lows)
        return self

    def _with_high(self, report: PerformanceReport, error: float) -> "ReportScreen":
        """Believe two reports in a row that are far above the curve, or eight that are above it."""
        high = (*self.high, report)[-8:]
        distances = _distance(_values(high), self._belief(high)[0])
        if len(high) > 1 and distances[-2:].min() > self._tolerance(error * (not report.is_bound)):
            rise = high[-2:]
            if abs(np.diff(distances[-2:])[0]) > max(distances[-2:].min(), 1):
                return replace(self, high=high[-1:])  # They do not agree with each other either.
        elif len(high) == 8 and np.median(distances) > self._tolerance(0) / 2:
            rise = tuple(high[n] for n in np.argsort(distances)[2:-2])
        else:
            return replace(self, high=high)
        screen, first = replace(self, low=(), high=()), self.trusted.at_first()
        curve = first.believed(np.array([each.size for each in rise], dtype=float))
        if abs(_distance(_values(rise), curve)).max() < self._tolerance(0):
            # The mission's curve was right after all, so what lowered it were quiet rounds.
            return replace(screen, trusted=first, ratios=())._trusting(rise)
        return screen._changed(rise)

    def _changed(self, reports: Sequence[PerformanceReport]) -> "ReportScreen":
        if self.trusted.observations.outcomes and not self._is_known(reports):
            return replace(self, ratios=())._trusting(reports)
        return replace(
            self, trusted=self._rescaled(reports), ratios=(), withheld=self.withheld - len(reports)
        )

    def _trusting(self, reports: Sequence[PerformanceReport]) -> "ReportScreen":
        trusted = reduce(ReportPosterior.updated, reports, self.trusted)
        return replace(self, trusted=trusted, withheld=self.withheld - len(reports))

    def _rescaled(self, reports: Sequence[PerformanceReport]) -> ReportPosterior:
        """Return the posterior in which the whole curve has moved to the level of ``reports``."""
        factor = max(float(np.median(_values(reports) / self._belief(reports)[0])), 1e-3)
        return reduce(ReportPosterior.updated, reports, self.trusted.scaled(factor))

    @cached_property
    def _lows(self) -> Reports:
        if not self.low:
            return ()
        curve = self._belief(self.low)[0]
        are_low = _distance(_values(self.low), curve) < -self._tolerance(0) / 2
        return tuple(report for report, is_low in zip(self.low, are_low, strict=True) if is_low)

    @cached_property
    def has_fallen(self) -> bool:
        """Whether the posterior follows a low spell, which may yet turn out to be quiet."""
        return len(self._lows) > QUIET_ROUNDS and self._odds_of_quiet < 20

    @cached_property
    def _odds_of_quiet(self) -> float:
        """A lack of work gives the same at any size, and a fall the same share of the curve."""
        curve, values, lows = self._belief(self.low)[0], _values(self.low), _values(self._lows)
        if np.median(values / curve) < 0.02:  # The team did nothing, so it had nothing to do.
            return np.inf
        share = np.median(lows / self._belief(self._lows)[0])
        quiet, fall = (
            np.minimum(_distance(values, each + 1e-9 * curve) ** 2, 1).sum()
            for each in (np.minimum(curve, np.median(lows)), share * curve)
        )
        variance = max(min(quiet, fall) / (len(values) - 1), _LEAST_NOISE**2)
        return float(np.exp(min((fall - quiet) / variance / 2, 50)))

    def _ends_spell(self, report: PerformanceReport, curve: float) -> bool:
        """Whether the team has done what the curve says, and much more than in the spell."""
        level, tolerance = float(np.median(_values(self._lows or self.low))), self._tolerance(0)
        is_back = _distance(report.performance, curve) > -tolerance
        return bool(is_back and _distance(level, report.performance or 1e-100) < -tolerance)

    def _is_near_spell(self, report: PerformanceReport) -> bool:
        return any(1 / _NEAR <= report.size / each.size <= _NEAR for each in self._lows)

    def _is_known(self, reports: Sequence[PerformanceReport]) -> bool:
        return bool(self._belief(reports)[1].min() < _KNOWN)

    def _tolerance(self, error: Floats | float) -> Floats:
        """Three times the noise, and twice the curve's own error."""
        steps = np.abs(np.diff(2 * np.sqrt(self.ratios)))
        noise = max(1.05 * float(np.median([*steps, *[_FIRST_NOISE] * 2])), self.least_noise)
        return np.hypot(3 * noise, 2 * error)

    def _belief(self, reports: Sequence[PerformanceReport]) -> tuple[Floats, Floats]:
        """Return the trusted curve at the reports' sizes, and its relative error there."""
        return self.trusted.summary(DESIGN, tuple(report.size for report in reports))


def _values(reports: Sequence[PerformanceReport]) -> Floats:
    return np.array([report.performance for report in reports])


def _distance(values: Floats | float, curve: Floats | float) -> Floats:
    """Near 0 it is the relative difference. The root evens out the noise of counted jobs."""
    return 2 * (np.sqrt(values / curve) - 1)


def _extended(spell: Reports, report: PerformanceReport) -> Reports:
    """Add ``report``. A full spell loses its oldest report of its most usual size."""
    if len(spell) >= _KEPT:
        sizes = [each.size for each in spell]
        oldest = sizes.index(Counter(sizes).most_common(1)[0][0])
        spell = spell[:oldest] + spell[oldest + 1 :]
    return (*spell, report)
