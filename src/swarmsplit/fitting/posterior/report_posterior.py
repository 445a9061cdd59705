"""The posterior of a task that is no vote, and reports its team's size and performance.

The true curve is the prior's times exp(g(ln n)), where g is a smooth Gaussian process: a level, a
slope and ever smaller cosines. The level and the shape each have one of three amplitudes, so the
prior holds against noise, but gives way to reports in other units or of another shape.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax, stdtrit

from swarmsplit.curves import Curve
from swarmsplit.fitting.posterior.grid import Floats
from swarmsplit.fitting.posterior.majority import probit
from swarmsplit.fitting.posterior.posterior import Experience, Posterior

BINS_PER_E = 12
"""Reports are pooled by ln n, which keeps apart the sizes up to about 12."""
SCATTER = 0.5
"""The relative noise of each imagined report that the prior's curve is worth."""
AMPLITUDES = np.array([(level, shape) for level in (1, 5, 30) for shape in (1, 3, 10)])
AMPLITUDE_PRIOR = np.outer([0.7, 0.2, 0.1], [0.5, 0.35, 0.15]).ravel()
WAVES = np.arange(1, 15)


@dataclass(frozen=True, order=True)
class Report:
    """How well a team of ``size`` robots did."""

    size: int
    performance: float


@dataclass(frozen=True, eq=False)
class ReportPosterior(Posterior):
    """Holds the sums of 1, ln n, r and r² for each bin, where r is a report over the prior."""

    sums: Floats
    span: float
    """The ln n over which the cosines are laid, at least."""

    of_chances = False

    @classmethod
    def prior(cls, curve: Curve, strength: float, *, largest: int) -> "ReportPosterior":
        """Start from ``curve`` up to ``largest`` robots, worth ``strength`` reports."""
        return cls(curve, strength, Experience(), np.zeros((1, 4)), np.log(max(largest, 8)))

    def aged(self, kept: float) -> "ReportPosterior":
        return replace(self, experience=self.experience.aged(kept), sums=kept * self.sums)

    def updated(self, report: Report) -> "ReportPosterior":
        """Return the posterior after one more report."""
        place = np.log(report.size)
        ratio = min(report.performance, 1e50) / self.believed(np.array([report.size]))[0]
        row = round(BINS_PER_E * place)
        sums = np.pad(self.sums, ((0, max(0, row + 1 - len(self.sums))), (0, 0)))
        sums[row] += 1, place, ratio, ratio * ratio
        return replace(self, experience=self.experience.updated(report.size), sums=sums)

    def draw(self, uniforms: Floats, sizes: Floats) -> Floats:
        places, logs, variances = self._pooled()
        design = self._features(places) / np.sqrt(variances)[:, None]
        terms = design.shape[1]
        amplitudes = AMPLITUDES[:, [0] + [1] * (terms - 1)] * SCATTER / np.sqrt(self.strength + 1)
        # Bayesian linear regression, for all amplitudes at once: the covariance is rootᵀ · root.
        precision = design.T @ design + np.eye(terms) / amplitudes[:, None] ** 2
        root = np.linalg.inv(np.linalg.cholesky(precision))
        whitened = root @ (design.T @ (logs / np.sqrt(variances)))
        shrinkage = np.log(np.diagonal(root, axis1=1, axis2=2) / amplitudes).sum(axis=1)
        evidence = softmax(np.log(AMPLITUDE_PRIOR) + shrinkage + (whitened**2).sum(axis=1) / 2)
        chosen = np.searchsorted(evidence.cumsum()[:-1], uniforms[:, 0])
        normals = whitened[chosen] + probit(uniforms[:, 1 : 1 + terms])
        weights = np.einsum("di,dij->dj", normals, root[chosen])
        correction = weights @ self._features(np.log(sizes)).T
        return self.believed(sizes) * np.exp(np.clip(correction, -150, 150))

    def believed(self, sizes: Floats) -> Floats:
        # A factor cannot mend a zero, so a prior of nothing is read as one of next to nothing.
        return np.maximum(super().believed(sizes), 1e-9)

    def _features(self, places: Floats) -> Floats:
        span = max(self.span, np.log(self.experience.largest))
        x = places[:, None] / span
        waves = np.cos(np.pi * WAVES * x) / WAVES**2
        return np.hstack([np.ones_like(x), span * (x - 0.5) / 2, waves])

    def _pooled(self) -> tuple[Floats, Floats, Floats]:
        """Return each bin's ln n, the logarithm of its mean ratio, and the variance of that."""
        count, places, total, squares = self.sums[self.sums[:, 0] > 1e-9].T
        if not count.size:
            return count, count, count
        # A bin of zeros gets half a report of a typical size, as a count of zero would.
        typical = total.sum() / count.sum() or 0.02
        mean = np.where(total > 0, total, typical / 2) / count
        scatter = np.where(total > 0, np.maximum(squares / mean**2 - count, 0), count)
        freedom = np.maximum(count - 1, 0)
        # The noise is of unknown size, and may differ between bins: each leans on the others.
        pooled = (0.3**2 + scatter.sum()) / (1 + freedom.sum())
        noise = (4 * pooled + scatter) / (4 + freedom) + 1e-6
        doubt = (stdtrit(3 + freedom.sum(), 0.975) / 1.96) ** 2
        return places / count, np.log(mean), doubt * noise / count
