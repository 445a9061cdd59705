"""Curves and a number of robots in, the best teams out. See docs/theory/allocation.md."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias, TypedDict, cast, overload

import numpy as np

from swarmsplit.allocation.measured_sizes import warn_beyond_data
from swarmsplit.allocation.mixed.problem import mixed_problem_of
from swarmsplit.allocation.mixed.solver import solve_mixed
from swarmsplit.allocation.problem import (
    OBJECTIVES,
    amount,
    each_task,
    plain_fleet,
    problem_of,
    whole,
)
from swarmsplit.allocation.solver import Allocation, solve
from swarmsplit.curves import Curve, MixedJury
from swarmsplit.errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["OBJECTIVES", "Allocation", "allocate", "score"]

Each: TypeAlias = Iterable[float | None] | Mapping[str, float] | float | None
ByType: TypeAlias = Iterable[Mapping[str, float] | None] | Mapping[str, Mapping[str, float]] | None


class Options(TypedDict, total=False):
    """The keywords of ``allocate``, for its overloads."""

    weights: Each
    min_robots: Each
    max_robots: Each
    epsilon: float
    objective: str
    demand: Each
    skills: ByType
    previous: ByType | Each
    move_cost: float


@overload
def allocate(
    curves: Mapping[str, Curve], robots: int | Mapping[str, int], **options: "Unpack[Options]"
) -> Allocation[dict[str, int]]: ...
@overload
def allocate(
    curves: Iterable[Curve], robots: int | Mapping[str, int], **options: "Unpack[Options]"
) -> Allocation[tuple[int, ...]]: ...
def allocate(
    curves: Iterable[Curve] | Mapping[str, Curve],
    robots: int | Mapping[str, int],
    *,
    weights: Each = None,
    min_robots: Each = None,
    max_robots: Each = None,
    epsilon: float = 0.0,
    objective: str = "product",
    demand: Each = None,
    skills: ByType = None,
    previous: ByType | Each = None,
    move_cost: float = 0.0,
) -> Allocation[tuple[int, ...] | dict[str, int]]:
    """Split a fleet among tasks so that they perform best together.

    The ``"product"`` objective maximizes Σ wᵢ·ln Cᵢ(nᵢ) − ln(1 + ε)·Σ nᵢ, and ``"sum"`` maximizes
    Σ wᵢ·Cᵢ(nᵢ) − ε·Σ nᵢ. A robot that adds nothing stays idle; equal gains go to the earlier task.
    The result is exact, unless types or moves make it too hard to prove; then it has a ``gap``.
    A team beyond the data of a curve that ``fit`` made gets a Python warning.

    Args:
        curves: Cᵢ, one for each task, of any mix of families. If they are given by name, the
            result's ``teams`` are a dict by name, and all that goes by task may go by name.
        robots: The size of the fleet, or a dict with the number of robots of each type.
        weights: wᵢ, above 0. Like the bounds and ``demand``, one for each task or one for all.
        min_robots: The smallest team. Default: 1. Only ``"sum"`` allows 0.
        max_robots: The largest team. Default: what the curve allows.
        epsilon: ε, the gain that a robot must exceed to be deployed.
        objective: ``"product"`` or ``"sum"``.
        demand: The most performance that counts. A team performs min(demand, mean skill × Cᵢ(nᵢ)).
        skills: For each task, a dict of the types' skills. The default is 1, and 0 bars a type.
        previous: An earlier result's ``teams_by_type``, or without types its ``teams``.
        move_cost: What each robot that enters a task costs, in the units of ε.

    Raises:
        InputError: An argument is wrong, the fleet is too small for the minimums, or there are
            too many team sizes to look at.
    """
    names: list[str] = []
    if isinstance(curves, Mapping) and not any(isinstance(key, Curve) for key in curves):
        names, curves = list(curves), curves.values()
    each = {
        "weights": weights,
        "min_robots": min_robots,
        "max_robots": max_robots,
        "demand": demand,
    }
    problem = problem_of(
        cast(Iterable[Curve], curves),
        **{key: _in_order(given, key, names) for key, given in each.items()},
        epsilon=epsilon,
        objective=objective,
        names=[str(name) for name in names],
    )
    if isinstance(previous, Mapping) and not previous:
        raise InputError("previous is empty; without types, give the earlier result's teams")
    robots = plain_fleet(robots)
    has_juries = any(isinstance(getattr(c, "curve", c), MixedJury) for c in problem.curves.members)
    if isinstance(robots, Mapping) or has_juries or skills is not None or previous is not None:
        counts = robots if isinstance(robots, Mapping) else {"": whole(robots, "robots", least=0)}
        tasks = names or range(len(problem.low))
        teams = _listed(previous, "previous", tasks)
        if not isinstance(robots, Mapping):
            teams = [{"": team or 0} for team in teams]
        mixed = mixed_problem_of(
            problem,
            list(counts),
            _listed(skills, "skills", tasks),
            previous=None if previous is None else teams,
            move_cost=move_cost,
        )
        plan = solve_mixed(mixed, mixed.check_fleet(list(counts.values()))).totals
    else:
        amount(move_cost, "move_cost")
        plan = solve(problem, robots)
    warn_beyond_data(problem.curves.members, plan.teams, names)
    result: Allocation[tuple[int, ...] | dict[str, int]] = plan
    return replace(result, teams=dict(zip(names, plan.teams, strict=True))) if names else result


def _in_order(given: object, what: str, tasks: Sequence[object]) -> object:
    """Return what is given by task as a list, and anything else as it is."""
    if not (tasks and hasattr(given, "keys")):  # A pandas Series is no Mapping, but has keys.
        return given
    labelled = cast(Mapping[object, object], given)
    for task in set(labelled.keys()) - set(tasks):
        raise InputError(f"{what} names {task!r}, which is not among the curves")
    return [labelled.get(task) for task in tasks]


def _listed(given: object, what: str, tasks: Sequence[object]) -> list[object]:
    given = [None] * len(tasks) if given is None else _in_order(given, what, tasks)
    if not isinstance(given, Iterable) or len(values := list(given)) != len(tasks):
        raise InputError(f"{what} is {given!r}; give one entry for each of the {len(tasks)} tasks")
    return values


def score(
    curves: Iterable[Curve],
    teams: Iterable[int],
    *,
    weights: Iterable[float] | float | None = None,
    objective: str = "product",
) -> tuple[float, float]:
    """Return the performance of any teams, and its logarithm. An empty team performs 0."""
    problem = problem_of(curves, weights=weights, objective=objective)
    sizes = each_task(problem.curves, teams, "teams", lambda n: whole(n, "the team", 0), None)
    for task in np.flatnonzero(sizes > problem.high):
        raise InputError(
            f"{problem.curves.label(task)}: the team is {sizes[task]:,}, but its curve allows no "
            f"more than {problem.high[task]:,}"
        )
    return problem.score(sizes)
