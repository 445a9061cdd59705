"""What in a plan might surprise its reader."""

import math
from collections.abc import Iterator, Sequence

from swarmsplit import curves
from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.files.wording import count
from swarmsplit.mission.mission import Task


def plan_warnings(tasks: Sequence[Task], solution: Solution) -> Iterator[str]:
    plan = solution.totals
    oddities = [
        f"task {task.name!r}: {oddity}"
        for task, team in zip(tasks, plan.teams, strict=True)
        if team and (oddity := _oddity(task.curve, team) or _held_by_data(task, team, plan.idle))
    ]
    yield from oddities[:10]
    if len(oddities) > 10:
        yield f"and {len(oddities) - 10:,} more tasks like these"
    if not any(plan.teams):
        yield "no task gets a robot"
    elif plan.log_performance == -math.inf and solution.problem.demands.any():
        yield "every plan for this fleet has performance 0"
    for task, expected in zip(tasks, solution.expected, strict=True):
        if isinstance(task.curve, curves.Jury) and expected > task.curve.k:
            yield (
                f"task {task.name!r}: its skills lift a chance above 1; give the jury a p for "
                "each type"
            )


def _held_by_data(task: Task, team: int, idle: int) -> str | None:
    least, largest = task.source.measured if task.source else (0, 0)
    if team == task.min_robots == least > 1:
        return f"no team below {least:,} was measured, so it gets no fewer; measure smaller ones"
    is_rising = team > 1 and task.curve.performance(team) > task.curve.performance(team - 1)
    if idle and is_rising and team == largest == (task.max_robots or task.curve.max_robots):
        return f"no team above {largest:,} was measured, so it gets no more; measure larger ones"
    return None


def _oddity(curve: curves.Curve, team: int) -> str | None:
    if isinstance(curve, curves.Jury) and curve.p <= 0.5:
        cause = f"with p = {curve.p:g}, a majority is no better than one robot (it needs p > 0.5)"
    elif isinstance(curve, curves.Jury) and curve.rho == 1:
        cause = "with rho = 1, all robots vote alike"
    elif isinstance(curve, curves.Linear) and curve.lam == 1:
        cause = "with lambda = 1, none of the work is parallel"
    elif isinstance(curve, curves.USL) and curve.alpha + 2 * curve.beta >= 1:
        cause = "with alpha + 2 beta at 1 or more, two robots do no better than one"
    elif isinstance(curve, curves.USL) and team == curve.max_robots:
        return (
            f"the curve's denominator reaches zero beyond {count(team, 'robot')}, and its values "
            "near there are not realistic; check alpha and beta, or set max_robots"
        )
    elif isinstance(curve, curves.Table) and curve.performance(team) == 0:
        return f"its performance with {count(team, 'robot')} is 0"
    else:
        return None
    return f"extra robots do not help: {cause}"
