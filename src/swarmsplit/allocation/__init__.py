"""Curves and a number of robots in, the best teams out. docs/planning.md has the derivation."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from swarmsplit.allocation.problem import MAX_ROBOTS, OBJECTIVES, each_task, pose, whole
from swarmsplit.allocation.solver import Allocation, solve
from swarmsplit.curves import Curve
from swarmsplit.errors import InputError

__all__ = ["MAX_ROBOTS", "OBJECTIVES", "Allocation", "allocate", "score"]


def allocate(
    curves: Iterable[Curve] | Mapping[str, Curve],
    robots: int,
    *,
    weights: Iterable[float] | Mapping[str, float] | float | None = None,
    min_robots: Iterable[int | None] | Mapping[str, int] | int | None = None,
    max_robots: Iterable[int | None] | Mapping[str, int] | int | None = None,
    epsilon: float = 0.0,
    objective: str = "product",
) -> Allocation:
    """Split a fleet among tasks so that they perform best together. The result is exact.

    The ``"product"`` objective maximizes Σ wᵢ·ln Cᵢ(nᵢ) − ln(1 + ε)·Σ nᵢ, and ``"sum"`` maximizes
    Σ wᵢ·Cᵢ(nᵢ) − ε·Σ nᵢ. A robot that adds nothing stays idle; equal gains go to the earlier task.

    Args:
        curves: Cᵢ, one for each task, of any mix of families. If they are given by name, the
            result's ``teams`` are a dict by name, and weights and bounds may go by name.
        robots: The size of the fleet.
        weights: wᵢ, above 0. Like the two bounds, one for each task or one for all. Default: 1.
        min_robots: The smallest team, 1 or more. Default: 1.
        max_robots: The largest team. Default: what the curve allows.
        epsilon: ε, the gain that a robot must exceed to be deployed.
        objective: ``"product"`` or ``"sum"``.

    Raises:
        InputError: An argument is wrong, the fleet is too small for the minimums, or curves whose
            gains do not fall exceed the limits of dynamic programming.
    """
    each: dict[str, Any] = {"weights": weights, "min_robots": min_robots, "max_robots": max_robots}
    tasks: Any = curves
    if not isinstance(curves, Mapping) or any(isinstance(key, Curve) for key in curves):
        return solve(pose(tasks, **each, epsilon=epsilon, objective=objective), robots)
    for name, given in each.items():
        if hasattr(given, "keys"):  # A pandas Series is no Mapping, but goes by its labels too.
            for task in set(given.keys()) - curves.keys():
                raise InputError(f"{name} names {task!r}, which is not among the curves")
            each[name] = [given.get(task) for task in curves]
    each["names"] = [str(task) for task in curves]
    plan = solve(pose(list(curves.values()), **each, epsilon=epsilon, objective=objective), robots)
    teams: Any = dict(zip(curves, plan.teams, strict=True))
    return replace(plan, teams=teams)


def score(
    curves: Iterable[Curve],
    teams: Iterable[int],
    *,
    weights: Iterable[float] | float | None = None,
    objective: str = "product",
) -> tuple[float, float]:
    """Return the performance of any teams, and its logarithm. An empty team performs 0."""
    problem = pose(curves, weights=weights, objective=objective)
    sizes = each_task(problem.curves, teams, "teams", lambda n: whole(n, "the team", 0), None)
    for task in np.flatnonzero(sizes > problem.high):
        raise InputError(
            f"{problem.curves.label(task)}: the team is {sizes[task]:,}, but its curve allows no "
            f"more than {problem.high[task]:,}"
        )
    return problem.score(sizes)
