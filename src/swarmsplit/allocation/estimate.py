"""A quick guess at the greedy steps. Only speed depends on it: the search checks the guess."""

from bisect import bisect_left

import numpy as np

from swarmsplit.allocation.ladders import Ladders, slack
from swarmsplit.allocation.problem import Ints
from swarmsplit.curves.curve import Floats

_ROUNDS = 24
_RETREAT = 8  # Rates climb steeply towards step 0, so a round divides a guess by this at most.


def estimate(ladders: Ladders, robots: int) -> Ints:
    """Solve "all rates are equal, and all robots are used" by the secant method."""
    every, last = np.arange(len(ladders.steps)), ladders.steps - 1
    step = np.minimum(max(robots // ladders.strides.sum(), 1), last)
    before = step // 2
    rates_before = ladders.rates(every, before)
    slopes = np.ones(len(every))
    for _ in range(_ROUNDS):
        rates = ladders.rates(every, step)
        np.divide(rates_before - rates, step - before, out=slopes, where=step != before)
        slopes = np.maximum(slopes, 4 * slack(rates) / ladders.steps)
        guess = _level(ladders, robots, step, rates, slopes)
        before, rates_before, step = step, rates, np.minimum(guess.astype(np.int64), last)
        if np.abs(step - before).max() <= 1:
            break
    return np.rint(guess).astype(np.int64)


def _level(ladders: Ladders, robots: int, step: Ints, rates: Floats, slopes: Floats) -> Floats:
    """Return the steps that would use up the robots if each ladder's rates lay on a line."""
    least, most, middle = 1.0 * (step // _RETREAT), 1.0 * ladders.steps, step + 0.5
    strides = 1.0 * ladders.strides

    def steps_above(threshold: float) -> Floats:
        return np.minimum(np.maximum(middle + (rates - threshold) / slopes, least), most)

    # Between two kinks, the number of robots is linear in the threshold.
    kinks = np.concatenate([rates + slopes * (middle - least), rates + slopes * (middle - most)])
    kinks = np.maximum(np.sort(kinks)[::-1], ladders.floor)
    over = bisect_left(kinks, float(robots), key=lambda kink: float(steps_above(kink) @ strides))
    few, many = steps_above(kinks[max(over - 1, 0)]), steps_above(kinks[min(over, len(kinks) - 1)])
    between = (many - few) @ strides
    return few + (many - few) * ((robots - few @ strides) / between if between else 0)
