"""Plan for the tasks of a mission, so that errors name them."""

from collections.abc import Mapping

from swarmsplit.allocation import problem
from swarmsplit.allocation.mixed.problem import MixedProblem, mixed_problem_of
from swarmsplit.allocation.mixed.solver import Solution, solve_mixed
from swarmsplit.mission.mission import Mission

Earlier = Mapping[str, Mapping[str, int]]
"""Robots by task and type. A fleet without types has one, whose name is empty."""


def problem_of(mission: Mission, earlier: Earlier | None = None) -> MixedProblem:
    """Return the problem of the mission's tasks and types, with moves from ``earlier`` teams."""
    tasks = mission.tasks
    base = problem.problem_of(
        [task.curve for task in tasks],
        weights=[task.weight for task in tasks],
        min_robots=[task.min_robots for task in tasks],
        max_robots=[task.max_robots for task in tasks],
        demand=[task.demand for task in tasks] if any(task.demand for task in tasks) else None,
        epsilon=mission.epsilon,
        objective=mission.objective,
        names=[task.name for task in tasks],
    )
    return mixed_problem_of(
        base,
        mission.type_names or ("",),
        [task.skill for task in tasks],
        previous=None if earlier is None else [earlier.get(task.name) for task in tasks],
        move_cost=mission.move_cost,
    )


def plan_mission(mission: Mission, earlier: Earlier | None = None) -> Solution:
    """Return the best teams of the mission's fleet, by task and type."""
    stated = problem_of(mission, earlier)
    counts = [kind.count for kind in mission.types] or [mission.robots]
    return solve_mixed(stated, stated.check_fleet(counts))
