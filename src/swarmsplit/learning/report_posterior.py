"""The posterior of an external task, which reports its team's size and performance.

The true curve is the prior's, or one of its rivals, times exp(g(ln n)). The rivals are linear and
USL shapes. g is a smooth Gaussian process: a level, a slope and ever smaller cosines. Level and
shape each have one of three amplitudes, so the prior holds against noise, but gives way to reports
in other units or of another shape.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import softmax, stdtrit

from swarmsplit.curves import Curve
from swarmsplit.fitting.strength import SCATTER
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.majority import probit
from swarmsplit.learning.posterior import Observations, Posterior, trust

BINS_PER_E = 12
"""Reports are pooled by ln n, which keeps apart the sizes up to about 12."""
FIRST_NOISE = 0.3
"""The relative noise that is assumed until reports of one size can be compared."""
AMPLITUDES = np.array([(level, shape) for level in (1, 5, 30) for shape in (1, 3, 10)])
AMPLITUDE_PRIOR = np.outer([0.7, 0.2, 0.1], [0.8, 0.17, 0.03]).ravel()
WAVES = np.arange(1, 15)
CONTENTIONS = np.array([0, 0.02, 0.06, 0.15, 0.35, 0.7])
SLOPES = np.array([0, 0.01, 0.03, 0.06, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85])


@dataclass(frozen=True)
class PerformanceReport:
    """How well a team of ``size`` robots did."""

    size: int
    performance: float
    is_bound: bool = False
    """Whether the team ran out of work, so that it could have done more."""
    was_busy: bool = False
    """Whether it is known not to have."""
    length: float = 0.0
    """The round's, in the unit of the rate, if that counts jobs. Few jobs make a noisy report."""


@dataclass(frozen=True, eq=False)
class ReportPosterior(Posterior):
    """Holds the sums of 1, ln n, r and r² for each bin, where r is a report over the prior."""

    sums: Floats
    span: float
    """ln of the largest team that is foreseen or was seen."""
    scale: float = 1.0
    """By what factor the whole curve is known to have changed."""

    of_chances = False
    least_exploring_share = 0.5  # Only a change of size tells the slope.

    @classmethod
    def prior(cls, curve: Curve, strength: float, *, largest: int) -> "ReportPosterior":
        """Start from ``curve`` up to ``largest`` robots, worth ``strength`` reports."""
        return cls(curve, strength, Observations(), np.zeros((1, 4)), np.log(max(largest, 8)))

    def aged(self, kept: float) -> "ReportPosterior":
        return replace(self, observations=self.observations.aged(kept), sums=kept * self.sums)

    def updated(self, report: PerformanceReport) -> "ReportPosterior":
        """Return the posterior after one more report."""
        place = np.log(report.size)
        believed = self.believed(np.array([report.size]))[0]
        ratio = min(report.performance, 1e50 * believed) / believed
        row = round(BINS_PER_E * place)
        sums = np.pad(self.sums, ((0, max(0, row + 1 - len(self.sums))), (0, 0)))
        sums[row] += 1, place, ratio, ratio * ratio
        observations = self.observations.updated(report.size)
        return replace(self, observations=observations, sums=sums, span=max(self.span, place))

    def at_first(self) -> "ReportPosterior":
        """Forget all reports."""
        return replace(self.aged(0.0), scale=1.0)

    def scaled(self, factor: float) -> "ReportPosterior":
        """Move the curve, and the reports so far. Those keep their shape, but little weight."""
        scale, kept = self.scale * factor, 1 / max(self.sums[:, 0].max() / 3, 1)
        return replace(self.aged(kept), scale=float(np.clip(scale, 1e-30, 1e30)))

    def summary(self, design: Floats, sizes: tuple[int, ...]) -> tuple[Floats, Floats]:
        """Return the median at each of ``sizes``, and its relative error."""
        if new := sorted(set(sizes) - self._summaries.keys()):
            rows = np.log(self.draw(design, np.array(new, dtype=float)))
            low, median, high = np.sort(rows, axis=0)[
                (len(rows) * np.array([0.16, 0.5, 0.84])).astype(int)
            ]
            self._summaries.update(
                zip(new, np.column_stack([np.exp(median), (high - low) / 2]), strict=True)
            )
        medians, errors = np.array([self._summaries[size] for size in sizes]).T
        return medians, errors

    @cached_property
    def _summaries(self) -> dict[int, Floats]:
        return {}

    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        places, logs, errors = self._pooled()
        design = self._features(places) / errors[:, None]
        residuals = (logs - self._rivals(np.exp(places))) / errors
        terms = design.shape[1]
        amplitudes = AMPLITUDES[:, [0] + [1] * (terms - 1)] * SCATTER / np.sqrt(self.strength + 1)

        # Bayesian linear regression for every amplitude and rival; the covariance is rootᵀ · root.
        precision = design.T @ design + np.eye(terms) / amplitudes[:, None] ** 2
        root = np.linalg.inv(np.linalg.cholesky(precision))
        whitened = residuals @ design @ root.transpose(0, 2, 1)
        shrinkage = np.log(np.diagonal(root, axis1=1, axis2=2) / amplitudes).sum(axis=1)
        evidence = ((whitened**2).sum(axis=2) - (residuals**2).sum(axis=1)) / 2
        evidence += (np.log(AMPLITUDE_PRIOR) + shrinkage)[:, None]
        evidence[0] += np.log(max(trust(self.strength), 1))  # A measured curve is seldom far off.
        evidence[:, 0] += np.log(len(residuals) * trust(self.strength))

        chosen = np.searchsorted(softmax(evidence.T).cumsum()[:-1], uniforms[:, 0])
        rival, amplitude = np.divmod(chosen, len(amplitudes))
        normals = whitened[amplitude, rival] + probit(uniforms[:, 1 : 1 + terms])
        weights = np.einsum("di,dij->dj", normals, root[amplitude])
        correction = self._rivals(sizes)[rival] + weights @ self._features(np.log(sizes)).T
        return self.believed(sizes) * np.exp(np.clip(correction, -115, 115))

    def believed(self, sizes: Floats) -> Floats:
        # A factor cannot mend a zero, so a prior of nothing is read as one of next to nothing.
        return self.scale * np.clip(super().believed(sizes), 1e-9, 1e50)

    def _rivals(self, sizes: Floats) -> Floats:
        """Return ln(curve / prior's) for the prior and its rivals, which are equal for n = 1."""
        peaks = np.append(2 * np.exp(np.linspace(0, self.span, 10)), np.inf)
        alpha, peak = (grid.reshape(-1, 1) for grid in np.meshgrid(CONTENTIONS, peaks))
        usl = sizes / (1 + (sizes - 1) * (alpha + (1 - alpha) / peak**2 * sizes))
        linear = 1 + SLOPES[:, None] * (sizes - 1)
        believed = self.believed(np.append(1.0, sizes))
        own = believed[1:] / believed[0]
        return np.log(np.vstack([own, usl, linear]) / own)

    def _features(self, places: Floats) -> Floats:
        x = places[:, None] / self.span
        waves = np.cos(np.pi * WAVES * x) / WAVES**2
        return np.hstack([np.ones_like(x), self.span * (x - 0.5) / 2, waves])

    def _pooled(self) -> tuple[Floats, Floats, Floats]:
        """Return each bin's ln n, the logarithm of its mean ratio, and the standard error."""
        count, places, total, squares = self.sums[self.sums[:, 0] > 1e-9].T
        if not count.size:
            return count, count, count
        # A bin of zeros gets half a report of a typical size, as a count of zero would.
        seen = total > 1e-100
        typical = total.sum() / count.sum() if seen.any() else 0.02
        mean = np.where(seen, total / count, typical / 2 / np.maximum(count, 1))
        scatter = np.where(seen, np.maximum(squares / mean**2 - count, 0), count)
        freedom = np.maximum(count - 1, 0)
        # The noise is of unknown size, and may differ between bins: each leans on the others.
        pooled = (FIRST_NOISE**2 / (1 + freedom.sum()) + scatter.sum()) / (1 + freedom.sum())
        variance = (4 * pooled + scatter) / (4 + freedom) + 1e-6
        doubt = stdtrit(3 + freedom.sum(), 0.975) / 1.96
        return places / count, np.log(mean), doubt * np.sqrt(variance / count)
