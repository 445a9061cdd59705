"""How ``plan`` and ``size`` show an allocation: as a table with notes, or as JSON."""

import math
from collections.abc import Sequence

import numpy as np

from swarmsplit import curves
from swarmsplit.allocation import Allocation
from swarmsplit.allocation.next_gains import Gain, Stop
from swarmsplit.allocation.problem import Problem
from swarmsplit.cli.output import print_table, say, warn
from swarmsplit.files.wording import count
from swarmsplit.mission.mission import Task

MAX_ROWS = 200
"""The tasks that a table shows. JSON has them all."""

_STOPS = {Stop.PEAK: "at its peak", Stop.MAX_ROBOTS: "at max_robots", Stop.CURVE_END: "curve ends"}


def plan_document(problem: Problem, plan: Allocation) -> dict[str, object]:
    """Return what the JSON of both commands has in common."""
    names = problem.curves.names
    expected = problem.curves.values(np.array(plan.teams)).tolist()
    return {
        "version": 1,
        "robots": sum(plan.teams) + plan.idle,
        "teams": dict(zip(names, plan.teams, strict=True)),
        "idle": plan.idle,
        "performance": plan.performance,
        "log_performance": plan.log_performance,
        "objective": problem.objective,
        "method": plan.method,
        "expected": dict(zip(names, expected, strict=True)),
    }


def print_plan(problem: Problem, plan: Allocation, outlook: Sequence[Gain | Stop]) -> None:
    """Print each team with its expected performance and its next gain, and then the total."""
    weighted = bool((problem.weights != 1).any())
    expected = problem.curves.values(np.array(plan.teams), log=True)
    names = problem.curves.names
    rows = [
        (
            name,
            curves.describe(problem.curves.members[task]),
            *[f"{problem.weights[task]:g}"] * weighted,
            f"{plan.teams[task]:,}",
            figure(expected[task]),
            _STOPS[step] if isinstance(step, Stop) else _improvement(problem, plan, step),
        )
        for task, (name, step) in enumerate(zip(names, outlook[:MAX_ROWS], strict=False))
    ]
    if len(plan.teams) > MAX_ROWS:
        rest = f"{len(plan.teams) - MAX_ROWS:,} more"
        rows.append((rest, "see --json", *[""] * weighted, f"{sum(plan.teams[MAX_ROWS:]):,}"))
    if plan.idle:
        rows.append(("(idle)", "", *[""] * weighted, f"{plan.idle:,}"))
    headings = "Task", "Curve", *["Weight"] * weighted, "Robots", "Expected", "Next gain"
    print_table(headings, rows, "Curve")
    objective = f"{'weighted ' * weighted}{problem.objective}"
    total = figure(plan.log_performance)
    say(f"Performance: {total} ({objective} over the tasks; optimal, by {plan.method})")


def warn_of_oddities(tasks: Sequence[Task], plan: Allocation) -> None:
    """Point out the tasks whose teams might surprise."""
    oddities = [
        f"task {task.name!r}: {oddity}"
        for task, team in zip(tasks, plan.teams, strict=True)
        if (oddity := _oddity(task.curve, team))
    ]
    for oddity in oddities[:10]:
        warn(oddity)
    if len(oddities) > 10:
        warn(f"and {len(oddities) - 10:,} more tasks like these")
    if plan.log_performance == -math.inf:
        warn("every plan for this fleet has performance 0")


def figure(log: float, digits: int = 4) -> str:
    """Return the number with this logarithm, even if no float holds it. 0.99999 is not 1."""
    if math.isinf(log):
        return "0" if log < 0 else "inf"
    if -1e-8 < log < 0:
        return f"1 - {-log:.0e}"
    if -(10.0**-digits) < log < 0:
        digits = 1 - math.floor(math.log10(-log))
    if abs(log) < 700:
        value = math.exp(log)
        return f"{value:,.0f}" if 10**digits <= value < 1e13 else f"{value:.{digits}g}"
    exponent, rest = divmod(log / math.log(10), 1)
    mantissa, _, carry = f"{10**rest:.{digits - 1}e}".partition("e")
    return f"{float(mantissa):g}e{int(exponent) + int(carry):+d}"


def percent(log_share: float) -> str:
    """Return the share with this logarithm in percent."""
    # The nudge keeps a share that is 1% but for rounding from being shown as "1 - 1e-16".
    return f"{figure(log_share + math.log(100) + 1e-12, digits=3)}%"


def log_improvement(problem: Problem, plan: Allocation, gain: Gain) -> float:
    """Return the logarithm of the share by which a gain raises the plan's performance."""
    if not problem.relative:
        return gain.log - plan.log_performance
    if gain.log < -40:
        return gain.log
    rise = math.exp(gain.log)
    return rise + math.log(-math.expm1(-rise))


def _improvement(problem: Problem, plan: Allocation, gain: Gain) -> str:
    """Return a gain as a change in the plan's performance, such as ``+1.25% for 2``."""
    log_share = log_improvement(problem, plan, gain)
    change = "above 0" if log_share == math.inf else f"+{percent(log_share)}"
    return f"{change} for {gain.robots:,}"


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
    elif isinstance(curve, curves.Table) and curve.values[team - 1] == 0:
        return f"its performance with {count(team, 'robot')} is 0"
    else:
        return None
    return f"extra robots do not help: {cause}"
