"""One queue through a day, as the Markov chain whose steady state ``steady`` gives."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from swarmsplit.curves.curve import Floats

MAX_STATES = 20_000
STEPS = 24
"""For each period, the steps after which the queue is given."""
_SUBSTEPS = 4


class Stretch(NamedTuple):
    """A time of steady arrivals, with one team."""

    duration: float
    arrivals: float
    rates: Floats
    """The rate of work with 0, 1, ... jobs present, up to the team's size."""


def follow(stretches: Sequence[Stretch], states: int, days: int) -> Iterator[tuple[Floats, float]]:
    """Start empty. For each stretch of the last day, yield the mean queue by step, and its mean."""
    jobs = np.arange(states)
    chances = 1.0 * (jobs == 0)
    for day in range(days):
        for duration, arrivals, rates in stretches:
            queued, team = np.maximum(jobs - len(rates) + 1, 0), len(rates) - 1
            # Implicit Euler, extrapolated from one whole step and two halves to second order.
            down, step = rates[np.minimum(jobs, team)], duration / STEPS / _SUBSTEPS
            whole, half = (_stepper(each * arrivals, each * down) for each in (step, step / 2))
            means = [queued @ chances]
            for _ in range(STEPS * _SUBSTEPS):
                chances = 2 * _step(half, _step(half, chances)) - _step(whole, chances)
                means.append(queued @ chances)
            if day == days - 1:
                course = np.maximum(means, 0)
                yield course[_SUBSTEPS::_SUBSTEPS], float((course[1:] + course[:-1]).mean() / 2)


def _stepper(up: float, down: Floats) -> Sequence[np.ndarray]:
    ups = np.full(len(down) - 1, up)
    return scipy.linalg.lapack.dgttrf(-ups, 1 + np.append(ups, 0) + down, -down[1:])[:5]


def _step(factors: Sequence[np.ndarray], chances: Floats) -> Floats:
    # The floor keeps the far tail from subnormal numbers, which processors are very slow at.
    return scipy.linalg.lapack.dgttrs(*factors, chances + 1e-100)[0]
