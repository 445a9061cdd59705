"""Team sizes for a real fleet, where every move costs time and every experiment costs output."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.allocation.problem import Problem
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.mission.mission import Learning


def steady_sizes(
    best: tuple[Problem, Ints], explored: tuple[Problem, Ints], now: Ints, learning: Learning
) -> Ints:
    """Return the sizes to work with next.

    ``best`` and ``explored`` are the problem and its optimum, for the best estimates and for the
    curves that exploration has drawn. The target lies on the way from the one optimum to the other,
    as far as ``max_loss`` allows. From the sizes ``now``, the fleet goes towards that target for as
    long as each move gains ``min_gain``, and at least until it is within ``max_loss``.
    """
    (problem, optimum), (drawn, wanted) = best, explored
    top, robots = _worth(problem, optimum).sum(), max(int(optimum.sum()), 1)
    unit = 1.0 if problem.relative else problem.score(optimum)[0]
    if not (np.isfinite(top) and unit > 0):
        return wanted
    slack = -np.log(max(1 - learning.max_loss, 1e-300)) if problem.relative else learning.max_loss

    def is_allowed(sizes: Ints) -> bool:
        is_possible = ((problem.low <= sizes) & (sizes <= problem.high)).all()
        return bool(is_possible and _worth(problem, sizes).sum() >= top - (slack + 1e-12) * unit)

    target = [sizes for sizes, _ in _way(drawn, optimum, wanted) if is_allowed(sizes)][-1]
    cost = learning.min_gain * unit / robots
    way = [(s, moved) for s, moved in _way(drawn, now, target) if is_allowed(s)]
    return max(reversed(way), key=lambda x: _worth(drawn, x[0]).sum() - cost * x[1])[0]


def _worth(problem: Problem, sizes: Ints) -> Floats:
    """Return what each team adds to the objective. One outside its bounds is worth next to none."""
    within = np.clip(sizes, problem.low, problem.high)
    values = problem.curves.values(within, log=problem.relative)
    return (
        np.maximum(problem.weights * values, -1e100)
        - problem.cost * sizes
        - 1e200 * abs(sizes - within)
    )


def _way(problem: Problem, start: Ints, end: Ints) -> Iterator[tuple[Ints, int]]:
    """Yield the sizes from ``start`` to ``end``, best move first, with the moves so far."""
    sizes, moved, steps = start.copy(), 0, np.sign(end - start)
    yield sizes.copy(), moved
    while (sizes != end).any():
        gains = _worth(problem, sizes + steps) - _worth(problem, sizes)
        givers, takers = np.flatnonzero(sizes > end), np.flatnonzero(sizes < end)
        spare = int(end.sum() - sizes.sum())  # Robots that come from the idle ones, or join them.
        if spare <= 0:
            sizes[givers[gains[givers].argmax()]] -= 1
            moved += 1
        if spare >= 0:
            sizes[takers[gains[takers].argmax()]] += 1
        yield sizes.copy(), moved
