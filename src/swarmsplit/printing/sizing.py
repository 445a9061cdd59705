"""What ``size`` says of the fleet that it found, or of why there is none."""

import math
from collections import defaultdict

import numpy as np

from swarmsplit.allocation.advice.next_gains import Gain, Stop, next_gains_by_size
from swarmsplit.allocation.mixed.sizing import MixedSizing
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.sizing import NEAR, keeps_rising
from swarmsplit.allocation.solver import Split
from swarmsplit.curves import Curve, Jury
from swarmsplit.curves.curve import MAX_ROBOTS
from swarmsplit.files.wording import count, listed
from swarmsplit.printing.numbers import figure, percent

_STOPS = {
    Stop.PEAK: "No larger team does better",
    Stop.MAX_ROBOTS: "Held back by max_robots",
    Stop.CURVE_END: "The curve allows no larger team",
    Stop.DEMAND: "The demand is met",
}


def headline(found: MixedSizing, target: float, cost: float) -> str:
    plan, ceiling, goal = found.plan, found.ideal_sizing.ceiling, f"reaches {target:.15g}"
    fleet = count(int(plan.fleet.sum()), "robot")
    if found.reached and any(plan.problem.types):
        counts = zip(plan.problem.types, plan.fleet, strict=True)
        robots = listed((f"{n:,} {name}" for name, n in counts), "and")
        fleet = f"fleet that {goal} costs {cost:,.15g}: {robots}."
        if not found.gap:
            return f"The cheapest {fleet}"
        saving = percent(math.log(found.gap))
        return f"A {fleet} A cheaper one may exist, and would save at most {saving}."
    if ceiling is None:
        return f"The smallest fleet that {goal} has {fleet}."
    best, is_percent = (
        figure(ceiling.log_performance),
        ceiling.performance <= 1 and 50 <= target < 100,
    )
    hint = f" (did you mean {target / 100:g}?)" * is_percent
    refusal = f"No fleet {'that was tried ' * (found.gap == math.inf)}{goal}{hint}."
    if keeps_rising(ceiling):
        return f"{refusal} Performance only approaches {best}; {fleet} come within {NEAR:.2%}."
    return f"{refusal} The best is {best}, with {fleet}."


def reasons(problem: Problem, ceiling: Split) -> list[str]:
    """Return a line for each thing that limits the largest fleet, with the tasks that it limits."""
    expected = problem.curves.values(np.array(ceiling.teams), log=True)
    limited = defaultdict(list)
    for task, step in enumerate(next_gains_by_size(problem, np.array(ceiling.teams))):
        reason = _reason(problem.curves.members[task], ceiling.teams[task], step, ceiling)
        limited[reason].append(f"{problem.curves.names[task]} ({figure(expected[task])})")
    return [f"{reason}: {listed(tasks, 'and')}." for reason, tasks in limited.items()]


def _reason(curve: Curve, team: int, step: Gain | Stop, ceiling: Split) -> str:
    if isinstance(step, Stop) and team < MAX_ROBOTS - 1:
        return _STOPS[step]
    if ceiling.idle > 1:
        return "Further robots would add less than epsilon"
    if not isinstance(curve, Jury):
        return f"Still rising when the fleet has its largest size, {MAX_ROBOTS:,}"
    if curve.rho:
        return "Robots with correlated votes err together, however many they are"
    return "A jury comes ever closer to certainty, but never reaches it"
