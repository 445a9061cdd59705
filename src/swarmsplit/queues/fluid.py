"""How a queue grows and shrinks, treated as a fluid. It is quick enough to try every team.

The jobs waiting follow dq/dt = λ − c·q / (q + P), where c is the team's capacity and P the chance
that all its robots are busy in the steady state. So a long queue falls at c − λ, and a short one
settles at the steady state's exact mean.
"""

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.queues.steady import Service

FINE = np.array([1, 1, 2, 4, 8, 16, 32]) / 64
"""Shares of a duration. A queue changes fastest just after its team or its arrivals have."""
COARSE = np.array([1, 3, 4]) / 8


def advance(
    waiting: Floats, by: Service, duration: float, steps: Floats = COARSE
) -> tuple[Floats, Floats]:
    """Return the jobs waiting after ``duration``, and the time that all jobs waited in it."""
    waited = np.zeros(np.broadcast(waiting, by.capacity).shape)
    for step in duration * steps:
        # An implicit Euler step, which is a quadratic equation.
        offered = waiting + step * by.arrivals
        half = (offered - step * by.capacity - by.all_busy) / 2
        root = np.sqrt(half * half + offered * by.all_busy) + np.abs(half)
        after = np.where(half > 0, root, offered * by.all_busy / (root + 1e-300))
        waited += step * (waiting + after) / 2
        waiting = after
    return waiting, waited
