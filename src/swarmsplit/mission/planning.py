"""Plan for the tasks of a mission, so that errors name them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from swarmsplit.allocation import problem
from swarmsplit.allocation.mixed.problem import MixedProblem, mixed_problem_of
from swarmsplit.allocation.mixed.solver import Solution, solve_mixed
from swarmsplit.curves.curve import Ints
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import OBJECTIVES, Mission
from swarmsplit.queues.fewest import fewest_waiting

Earlier = Mapping[str, Mapping[str, int]]
"""Robots by task and type. A fleet without types has one, whose name is empty."""

NO_WORK = "reaches 0, which makes every product 0; use the objective sum or wait"


def problem_of(mission: Mission, earlier: Earlier | None = None) -> MixedProblem:
    """Return the problem of the mission's tasks and types, with moves from ``earlier`` teams.

    For the objective ``wait``, it is that of the most work. A schedule counts with its peak.
    """
    tasks = mission.tasks
    if mission.objective not in OBJECTIVES:
        raise InputError(f"objective is {mission.objective!r}; choose product or sum, or wait")
    base = problem.problem_of(
        [task.curve for task in tasks],
        weights=[task.weight for task in tasks],
        min_robots=[task.min_robots for task in tasks],
        max_robots=[task.max_robots for task in tasks],
        demand=[task.demand for task in tasks] if any(task.demand for task in tasks) else None,
        epsilon=mission.epsilon,
        objective="sum" if mission.objective == "wait" else mission.objective,
        names=[task.name for task in tasks],
    )
    stated = mixed_problem_of(
        base,
        mission.type_names or ("",),
        [task.skill for task in tasks],
        previous=None if earlier is None else [earlier.get(task.name) for task in tasks],
        move_cost=mission.move_cost,
    )
    demands = stated.demands.copy()
    for number, task in enumerate(tasks):
        if task.schedule and base.relative and 0 in task.schedule.rates:
            raise InputError(f"task {task.name!r}: its demand {NO_WORK}")
        if mission.objective == "wait" and number in stated.accuracies:
            raise InputError(f"task {task.name!r}: a jury with a p for each type has no queue")
        demands[number] = max(task.schedule.rates) if task.schedule else demands[number]
    return replace(stated, demands=demands)


def fleet_of(mission: Mission, stated: MixedProblem) -> Ints:
    return stated.check_fleet([kind.count for kind in mission.types] or [mission.robots])


def plan_mission(mission: Mission, earlier: Earlier | None = None) -> Solution:
    """Return the best teams of the mission's fleet, by task and type."""
    stated = problem_of(mission, earlier)
    if mission.objective != "wait":
        return solve_mixed(stated, fleet_of(mission, stated))
    check_demands(stated)
    return fewest_waiting(stated, fleet_of(mission, stated))


def check_demands(stated: MixedProblem) -> None:
    for task in np.flatnonzero(stated.demands == np.inf):
        raise InputError(
            f"{stated.base.curves.label(task)} has no demand, so its wait cannot be told; give "
            "the rate at which its jobs arrive, as in 'demand: 70'"
        )
