"""``swarmsplit size``: the smallest fleet that reaches a target."""

import math
from collections import defaultdict
from typing import Annotated

import numpy as np
import typer

from swarmsplit.allocation import MAX_ROBOTS, Allocation
from swarmsplit.allocation.next_gains import Gain, Stop, next_gains
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.sizing import NEAR, Sizing, keeps_rising, smallest_fleet
from swarmsplit.cli import plan_table
from swarmsplit.cli.output import JsonFlag, note, print_json, say, warn
from swarmsplit.cli.plan_table import figure
from swarmsplit.curves import Curve, Jury
from swarmsplit.errors import InputError
from swarmsplit.files.wording import count, listed
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.planning import pose_tasks

_STOPS = {
    Stop.PEAK: "No larger team does better",
    Stop.MAX_ROBOTS: "Held back by max_robots",
    Stop.CURVE_END: "The curve allows no larger team",
}


def command(
    mission: Annotated[str, typer.Argument(help="A mission file, or a shipped name such as demo.")],
    target: Annotated[
        float, typer.Option(metavar="X", help="The performance to reach, such as 0.95.")
    ],
    as_json: JsonFlag = False,
) -> None:
    """Find the smallest fleet that reaches a target, or the best that can be reached and why."""
    if not 0 < target < math.inf:
        raise InputError(f"--target is {target:g}; give a performance above 0, such as 0.95")
    # The file's own fleet plays no part, and need not be there.
    loaded = load_mission(mission, robots=MAX_ROBOTS, notify=note)
    try:
        problem = pose_tasks(loaded.tasks, epsilon=loaded.epsilon, objective=loaded.objective)
        sizing = smallest_fleet(problem, target)
    except InputError as error:
        raise InputError(f"{mission}: {error}") from None
    plan, ceiling = sizing.plan, sizing.ceiling
    reasons = _reasons(problem, ceiling) if ceiling else []

    plan_table.warn_of_oddities(loaded.tasks, plan)
    if as_json:
        if not sizing.reached:
            warn(_headline(sizing, target))
        verdict = {"target": target, "reached": sizing.reached}
        why = {"limit": ceiling and ceiling.performance, "reasons": reasons}
        print_json(plan_table.plan_document(loaded.tasks, problem, plan) | verdict | why)
    else:
        say("\n".join([_headline(sizing, target), *(f"  {reason}" for reason in reasons), ""]))
        plan_table.print_plan(loaded.tasks, problem, plan, next_gains(problem, plan.teams))


def _headline(sizing: Sizing, target: float) -> str:
    fleet = count(sizing.robots, "robot")
    if sizing.ceiling is None:
        return f"The smallest fleet that reaches {target:.15g} has {fleet}."
    best = figure(sizing.ceiling.log_performance)
    hint = f" (did you mean {target / 100:g}?)" if 50 <= target < 100 else ""
    refusal = f"No fleet reaches {target:.15g}{hint if sizing.ceiling.performance <= 1 else ''}."
    if keeps_rising(sizing.ceiling):
        return f"{refusal} Performance only approaches {best}; {fleet} come within {NEAR:.2%}."
    return f"{refusal} The best is {best}, with {fleet}."


def _reasons(problem: Problem, ceiling: Allocation) -> list[str]:
    """Return a line for each thing that limits the largest fleet, with the tasks that it limits."""
    expected = problem.curves.values(np.array(ceiling.teams), log=True)
    limited = defaultdict(list)
    for task, step in enumerate(next_gains(problem, ceiling.teams)):
        reason = _reason(problem.curves.members[task], ceiling.teams[task], step, ceiling)
        limited[reason].append(f"{problem.curves.names[task]} ({figure(expected[task])})")
    return [f"{reason}: {listed(tasks, 'and')}." for reason, tasks in limited.items()]


def _reason(curve: Curve, team: int, step: Gain | Stop, ceiling: Allocation) -> str:
    if isinstance(step, Stop) and team < MAX_ROBOTS - 1:
        return _STOPS[step]
    if ceiling.idle > 1:
        return "Further robots would add less than epsilon"
    if not isinstance(curve, Jury):
        return f"Still rising when the fleet has its largest size, {MAX_ROBOTS:,}"
    if curve.rho:
        return "Robots with correlated votes err together, however many they are"
    return "A jury comes ever closer to certainty, but never reaches it"
