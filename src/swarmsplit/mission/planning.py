"""Plan for the tasks of a mission, so that errors name them."""

from collections.abc import Sequence

from swarmsplit.allocation.problem import Problem, pose
from swarmsplit.allocation.solver import Allocation, solve
from swarmsplit.mission.mission import Task


def pose_tasks(
    tasks: Sequence[Task], *, epsilon: float = 0.0, objective: str = "product"
) -> Problem:
    """Return the allocation problem of these tasks."""
    return pose(
        [task.curve for task in tasks],
        weights=[task.weight for task in tasks],
        min_robots=[task.min_robots for task in tasks],
        max_robots=[task.max_robots for task in tasks],
        epsilon=epsilon,
        objective=objective,
        names=[task.name for task in tasks],
    )


def allocate_tasks(
    tasks: Sequence[Task], robots: int, *, epsilon: float = 0.0, objective: str = "product"
) -> Allocation:
    """Return the best split of ``robots`` among these tasks."""
    return solve(pose_tasks(tasks, epsilon=epsilon, objective=objective), robots)
