"""Random orders at one task, which a team works off on its curve."""

from typing import NamedTuple

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.queues.schedule import DAY, Schedule

MAX_JOBS = 200_000
"""The most that arrive at a rehearsed task in one round."""


class Spell(NamedTuple):
    """What happened while the team stayed the same."""

    present: int
    """The jobs at the end, begun or not."""
    done: int
    busy: float
    """The time that robots had work, added up."""
    least: int
    """The fewest jobs that were present."""


def arrival_times(
    schedule: Schedule | None, start: float, seconds: float, unit: float, seed: int
) -> Floats | None:
    """Return the seconds after ``start`` at which orders arrive, by thinning, if there are any."""
    if schedule is None:
        return None
    random, top = np.random.default_rng([seed, 0]), max(schedule.rates)
    times = np.sort(random.uniform(0, seconds, random.poisson(top * seconds / unit)))
    periods = np.searchsorted(schedule.times, (start + times) % DAY, "right") - 1
    return times[random.uniform(0, top, len(times)) < np.take(schedule.rates, periods)]


def work_off(
    present: int, arrivals: Floats, rates: list[float], duration: float, random: np.random.Generator
) -> Spell:
    """``arrivals`` are rising times, and ``rates`` those of work with 0, 1, ... jobs present."""
    now, done, busy, least, team = 0.0, 0, 0.0, present, len(rates) - 1
    for arrival in (*arrivals.tolist(), duration):
        while now < arrival:
            rate = rates[working := min(present, team)]
            then = min(now + random.exponential() / rate, arrival) if rate else arrival
            busy, now = busy + working * (then - now), then
            if now < arrival:
                present, done, least = present - 1, done + 1, min(least, present - 1)
        present += 1
    return Spell(present - 1, done, busy, least)
