"""How far chance alone can move a count of right decisions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from swarmsplit.curves.curve import Floats

_TAIL, _Z = 0.025, 1.959964
_FEW = 30  # With fewer decisions, a prediction can be off by 0.2 and go unnoticed.


@dataclass(frozen=True)
class Tally:
    """Right decisions against what was predicted for them."""

    decisions: int
    right: int
    expected: float
    low: int
    high: int
    """If the predictions are true, at most 2.5% of runs fall below ``low``, and above ``high``."""

    @property
    def is_few(self) -> bool:
        return self.decisions < _FEW

    @property
    def verdict(self) -> str:
        if self.right < self.low:
            return "worse than predicted"
        if self.right > self.high:
            return "better than predicted"
        return "too few to tell" if self.is_few else "as predicted"


def tally(bets: Sequence[tuple[float, bool]]) -> Tally:
    """Count decisions, each given as its predicted chance and whether it was right."""
    chances = np.clip([chance for chance, _ in bets], 0, 1)
    below = _distribution(chances).cumsum()
    low, high = np.searchsorted(below, _TAIL, "right"), np.searchsorted(below, 1 - _TAIL)
    return Tally(len(bets), sum(r for _, r in bets), float(chances.sum()), int(low), int(high))


def wilson(right: int, decisions: int) -> tuple[float, float]:
    """Return Wilson's 95% interval for the chance behind ``right`` out of ``decisions``."""
    centre = right + _Z**2 / 2
    reach = _Z * math.sqrt(right * (decisions - right) / decisions + _Z**2 / 4)
    return (centre - reach) / (decisions + _Z**2), (centre + reach) / (decisions + _Z**2)


def _distribution(chances: Floats) -> Floats:
    """Return the chances of 0, 1, 2, ... successes: the Poisson binomial distribution."""
    if len(chances) == 1:
        return np.array([1 - chances[0], chances[0]])
    half = len(chances) // 2
    whole = np.convolve(_distribution(chances[:half]), _distribution(chances[half:]))
    # Products of far tails would be subnormal numbers, which processors are very slow at.
    return np.where(whole > 1e-100, whole, 0)
