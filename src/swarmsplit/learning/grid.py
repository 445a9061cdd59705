"""A posterior over a few parameters, held as one number for each combination of their values."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class GridAxis:
    """One parameter, cut into cells, and the prior probability of each."""

    values: Floats
    lower: Floats
    upper: Floats
    log_prior: Floats

    @classmethod
    def of(cls, values: ArrayLike, log_prior: ArrayLike = 0.0) -> "GridAxis":
        """Return cells that meet halfway between ascending ``values``."""
        centres = np.asarray(values, dtype=float)
        edges = np.concatenate([centres[:1], (centres[1:] + centres[:-1]) / 2, centres[-1:]])
        prior = np.zeros_like(centres) + np.asarray(log_prior)
        return cls(centres, edges[:-1], edges[1:], prior - np.logaddexp.reduce(prior))

    def favouring(self, value: float, odds: float) -> "GridAxis":
        """Put a cell of no width first: exactly ``value``, at ``odds`` against all the others."""
        return GridAxis(
            np.append(value, self.values),
            np.append(value, self.lower),
            np.append(value, self.upper),
            np.append(np.log(odds), self.log_prior) - np.log1p(odds),
        )


@dataclass(frozen=True, eq=False)
class Grid:
    """Independent priors, and the evidence, which is kept apart so that it alone can fade."""

    axes: tuple[GridAxis, ...]
    log_prior: Floats
    log_likelihood: Floats | float = 0.0

    @classmethod
    def of(cls, *axes: GridAxis) -> "Grid":
        """Return the grid of all combinations, before any observation."""
        return cls(axes, reduce(np.add.outer, [axis.log_prior for axis in axes]))

    @property
    def values(self) -> tuple[Floats, ...]:
        """Each axis's values, shaped to broadcast over the grid."""
        return np.ix_(*(axis.values for axis in self.axes))

    def aged(self, kept: float) -> "Grid":
        """Return the grid in which each observation so far counts ``kept`` times as much."""
        return replace(self, log_likelihood=kept * self.log_likelihood)

    def updated(self, log_likelihood: Floats) -> "Grid":
        """Return the grid after one more observation (Bayes' rule)."""
        return replace(self, log_likelihood=self.log_likelihood + log_likelihood)

    @cached_property
    def probabilities(self) -> Floats:
        """The posterior probability of each cell."""
        log = self.log_likelihood + self.log_prior
        # The floor keeps exp() off its slow path for numbers that underflow.
        weights = np.exp(np.maximum(log - log.max(), -60.0))
        return weights / weights.sum()

    def draw(self, uniforms: Floats) -> list[Floats]:
        """Return a column of values for each axis, with a row for each row of ``uniforms``.

        The first uniform picks the cell; one more for each axis picks the place within it.
        """
        cumulative = self.probabilities.cumsum()
        cells = np.searchsorted(cumulative, uniforms[:, 0] * cumulative[-1])
        indices = np.unravel_index(cells, self.probabilities.shape)
        return [
            (axis.lower[index] + within * (axis.upper - axis.lower)[index])[:, None]
            for axis, index, within in zip(self.axes, indices, uniforms.T[1:], strict=False)
        ]
