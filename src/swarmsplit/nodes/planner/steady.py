"""Teams for a real fleet, where every move costs time and every experiment costs output."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.mission.mission import Learning


def steady_teams(best: Solution, explored: Solution, learning: Learning) -> Ints:
    """Return the teams to work with next, by task and type.

    ``best`` is the plan for the best estimates, and ``explored`` for the curves that exploration
    has drawn. The target lies on the way from the one to the other, as far as ``max_loss`` allows.
    The fleet goes from its present teams towards that target for as long as each move gains
    ``min_gain``, and at least until it is within ``max_loss``.
    """
    problem, drawn, relative = best.problem, explored.problem, best.problem.base.relative
    top, unit = problem.values(best.teams).sum(), 1.0 if relative else best.score[0]
    if not (np.isfinite(top) and unit > 0):
        return explored.teams
    slack = -np.log(max(1 - learning.max_loss, 1e-300)) if relative else learning.max_loss

    def allowed(start: Ints, end: Ints) -> list[tuple[Ints, int]]:
        least = top - (slack + 1e-12) * unit - 1e-12 * abs(top)
        return [step for step in _way(drawn, start, end) if _worth(problem, step[0]).sum() >= least]

    target = allowed(best.teams, explored.teams)[-1][0]
    # A team's worth is after its move_cost, so only the rest of min_gain is charged here.
    cost = max(learning.min_gain * unit / max(int(best.teams.sum()), 1) - problem.entry_cost, 0)
    way = allowed(problem.staying, target)
    return max(reversed(way), key=lambda step: _worth(drawn, step[0]).sum() - cost * step[1])[0]


def _worth(problem: MixedProblem, teams: Ints) -> Floats:
    """Return what each team adds to the objective. Each robot too many or too few outweighs all."""
    sizes = teams.sum(axis=1)
    wrong = abs(sizes - np.clip(sizes, problem.base.low, problem.base.high))
    wrong += (teams * ~problem.allowed).sum(axis=1)
    return np.maximum(problem.values(teams * (wrong == 0)[:, None]), -1e100) - 1e200 * wrong


def _way(problem: MixedProblem, start: Ints, end: Ints) -> Iterator[tuple[Ints, int]]:
    """Yield the teams from ``start`` to ``end``, best move first, with the moves so far."""
    teams, moved, kinds = start, 0, np.eye(start.shape[1], dtype=np.int64)
    yield teams, moved
    while (steps := np.sign(end - teams)).any():
        now, moves = _worth(problem, teams), []
        for kind in np.flatnonzero(steps.any(axis=0)):
            gains = _worth(problem, teams + steps * kinds[kind]) - now
            spare = (end - teams)[:, kind].sum()  # Those that come from the idle, or join them.
            givers, takers = (np.flatnonzero(steps[:, kind] == step) for step in (-1, 1))
            sides = [givers] * int(spare <= 0) + [takers] * int(spare >= 0)
            tasks = [side[gains[side].argmax()] for side in sides]
            moves.append((gains[tasks].sum(), kind, tasks, int(spare <= 0)))
        _, kind, tasks, leavers = max(moves, key=lambda move: move[0])
        teams, moved = teams.copy(), moved + leavers
        teams[tasks, kind] += steps[tasks, kind]
        yield teams, moved
