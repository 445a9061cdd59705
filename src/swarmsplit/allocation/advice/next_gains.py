"""What further robots would add: to each team, and to the best plan."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from swarmsplit.allocation.curve_set import Family
from swarmsplit.allocation.mixed.solver import INTEGER, Solution, solve_mixed
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.shapes import MAX_TABULATED, rises
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints
from swarmsplit.curves.scaled import Scaled


class Stop(Enum):
    """Why a team cannot gain from more robots."""

    PEAK = "peak"
    MAX_ROBOTS = "max_robots"
    CURVE_END = "curve_end"
    DEMAND = "demand"


@dataclass(frozen=True)
class Gain:
    """What some more robots add to the objective, before their cost."""

    robots: int
    log: float
    """The gain's logarithm, since the gain of a large jury is too small for a float."""
    type: str = ""


def next_gains(plan: Solution) -> list[Gain | Stop]:
    """Return, for each team, the gain of the fewest robots that improve it, or why none do.

    They are of the type that adds most.
    """
    problem, sizes = plan.problem, plan.sizes
    if problem.one_type:
        return next_gains_by_size(problem.one_type, sizes)
    steps = next_gains_by_size(problem.uniform(np.where(sizes[:, None], plan.teams, 1)), sizes)
    found: dict[int, Gain | Stop] = {}
    # If more robots like its own help a team, so do as many of the best type.
    for robots in (1, 2, np.array([getattr(step, "robots", 1) for step in steps])):
        more = (robots * (sizes + robots <= problem.base.high))[:, None] * problem.allowed
        kinds = np.eye(len(problem.types), dtype=np.int64)
        grown = np.array([problem.expected(plan.teams + more * kind) for kind in kinds])
        for task in np.flatnonzero(grown.max(axis=0) > plan.expected * (1 + 1e-12)).tolist():
            best = grown[:, task].argmax()
            rise = _log_rise(problem.base, task, np.array([plan.expected[task], grown[best, task]]))
            found.setdefault(task, Gain(int(more[task, best]), rise, problem.types[best]))
    found |= dict.fromkeys(np.flatnonzero(plan.expected >= problem.demands).tolist(), Stop.DEMAND)
    return [found.get(task, step) for task, step in enumerate(steps)]


def next_gains_by_size(problem: Problem, sizes: Ints) -> list[Gain | Stop]:
    """The same for robots that are all alike."""
    found = {
        task: _next_in_table(problem, task, int(sizes[task])) for task in problem.curves.others
    }
    for family in problem.curves.families:
        found |= _next_by_formula(problem, family, sizes[family.tasks])
    return [found[task] for task in range(len(sizes))]


def log_share(plan: Solution, log_gain: float) -> float:
    """Return the logarithm of the share by which a gain raises the plan's performance."""
    if not plan.problem.base.relative:
        return log_gain - plan.score[1]
    if log_gain < -40:
        return log_gain
    rise = math.exp(log_gain)
    return rise + math.log(-math.expm1(-rise))


def growth(plan: Solution, kind: int, most: int) -> tuple[Solution, float | None]:
    """Add robots of one type, up to ``most``, until the best plan improves.

    Return that plan, and the logarithm of the share that it adds; ``None`` if it is no better.
    """
    problem, grown, one = plan.problem, plan, np.arange(len(plan.fleet)) == kind
    for more in range(1, min(most, MAX_ROBOTS - plan.fleet.sum()) + 1):
        grown = solve_mixed(problem, plan.fleet + more * one, plan.teams)
        is_tie = grown.method == INTEGER and grown.advantage(plan) <= 0
        if (grown.teams != plan.teams).any() and not is_tie:
            if problem.one_type:
                gain = _log_net_gain(problem.one_type, plan.sizes, grown.sizes)
                return grown, log_share(plan, gain)
            share = grown.advantage(plan, net=False)
            return grown, math.log(share) if share > 0 else -math.inf
    return grown, None


def _next_by_formula(problem: Problem, family: Family, sizes: Ints) -> dict[int, Gain | Stop]:
    formula, tasks = family.formula, family.tasks
    start = sizes - (sizes - 1) % formula.stride
    rising = start < formula.peaks(family.parameters)
    free = rising & (start + formula.stride <= problem.high[tasks])
    found: dict[int, Gain | Stop] = dict.fromkeys(tasks[~rising].tolist(), Stop.PEAK)
    found |= {task: _bound(problem, task) for task in tasks[rising & ~free].tolist()}
    gains = formula.log_gains(family.parameters[:, free], 1.0 * start[free], problem.relative)
    gains += np.log(problem.weights[tasks[free]])
    robots = (start + formula.stride - sizes)[free]
    steps = map(Gain, robots.tolist(), gains.tolist())
    return found | dict(zip(tasks[free].tolist(), steps, strict=True))


def _next_in_table(problem: Problem, task: int, size: int) -> Gain | Stop:
    curve = problem.curves.members[task]
    last = min(curve.max_robots or problem.high[task], size + MAX_TABULATED)
    if isinstance(curve, Scaled) and curve.performance(size) >= curve.demand:
        return Stop.DEMAND
    values = problem.curves.tabulate(task, np.arange(size, min(size + 8, last) + 1))
    if values.max() <= values[0]:  # Only then is it worth looking at all sizes.
        end = problem.curves.reach(task, size, last)
        values = problem.curves.tabulate(task, np.arange(size, end + 1))
    robots = int((values > values[0]).argmax())
    if not robots and size < last:
        return Stop.PEAK
    if not robots or size + robots > problem.high[task]:
        return _bound(problem, task)
    return Gain(robots, _log_rise(problem, task, values[[0, robots]]))


def _bound(problem: Problem, task: int) -> Stop:
    by_curve = problem.high[task] == problem.curves.members[task].max_robots
    return Stop.CURVE_END if by_curve else Stop.MAX_ROBOTS


def _log_net_gain(problem: Problem, before: Ints, after: Ints) -> float:
    """Return the logarithm of what the growing teams win, less what the shrinking ones lose."""
    won = lost = -math.inf
    for task in np.flatnonzero(before != after).tolist():
        old, new = int(before[task]), int(after[task])
        gain = _log_gain(problem, task, min(old, new), max(old, new))
        won, lost = (
            (np.logaddexp(won, gain), lost) if new > old else (won, np.logaddexp(lost, gain))
        )
    return float(won + math.log(-math.expm1(lost - won))) if won > lost else -math.inf


def _log_gain(problem: Problem, task: int, small: int, large: int) -> float:
    for family in problem.curves.families:
        if task in family.tasks:
            stride = family.formula.stride
            starts = np.arange(
                small - (small - 1) % stride, large - stride + 1, stride, dtype=float
            )
            parameters = family.parameters[:, family.tasks == task].repeat(len(starts), axis=1)
            gains = family.formula.log_gains(parameters, starts, problem.relative)
            return np.logaddexp.reduce(gains) + math.log(problem.weights[task])
    return _log_rise(problem, task, problem.curves.tabulate(task, np.array([small, large])))


def _log_rise(problem: Problem, task: int, values: Floats) -> float:
    if problem.relative and values[0] == 0:
        return math.inf
    rise = rises(values[:1], values[1:], problem.relative).item()
    return math.log(problem.weights[task]) + math.log(rise)
