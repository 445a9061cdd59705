"""Sort the tasks by shape: a sequence of steps where gains fall, else a table of gains."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation.curve_set import Family
from swarmsplit.allocation.dynamic import GainTable
from swarmsplit.allocation.falling_gains import TIE, GainSequences, SequenceGroup
from swarmsplit.allocation.problem import Problem
from swarmsplit.curves import FAMILIES
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.curves.formula import Formula
from swarmsplit.curves.scaled import Scaled
from swarmsplit.errors import InputError

MAX_TABULATED = 5_000_000
"""How many team sizes are looked at one by one, over all tasks."""


@dataclass(frozen=True, eq=False)
class Shapes:
    """Every way to add robots to the ``base`` teams that could be worth it."""

    base: Ints
    sequences: GainSequences
    gain_tables: list[GainTable]


def classify(problem: Problem, robots: int) -> Shapes:
    """Describe what each task could do with its share of a fleet of this size."""
    spare = robots - problem.minimum
    top = np.minimum(problem.high, problem.low + spare)
    groups: list[SequenceGroup] = []
    unproven = []
    for task in problem.curves.others:
        top[task] = problem.curves.reach(task, problem.low[task], top[task])
        # Tables are quicker for many tasks, as long as they stay within the limit.
        is_long = top[task] - problem.low[task] >= MAX_TABULATED // len(problem.curves.others)
        if is_long and (own := _scaled_groups(problem, task, int(top[task]))):
            groups += own
        else:
            unproven.append(task)
    for family in problem.curves.families:
        low = problem.low[family.tasks]
        peaks = family.formula.peaks(family.parameters)
        top[family.tasks] = high = np.clip(peaks, low, top[family.tasks]).astype(np.int64)
        reach = low.astype(float), high.astype(float)
        falling = family.formula.gains_fall(family.parameters, *reach, problem.relative)
        groups += _formula_groups(problem, family, low, np.where(falling, high, low))
        unproven += family.tasks[~falling].tolist()

    tables = _tabulate(problem, sorted(unproven), top)
    base = problem.low.copy()
    if problem.relative:
        _lift_off_zero(tables, base, spare)
    gains, gain_tables = {}, []
    for task, values in tables.items():
        values = values[: values.argmax() + 1]
        if len(values) > 1:
            if (steps := _falling_gains(values, problem.relative)) is not None:
                gains[task] = np.log(problem.weights[task]) + np.log(steps)
            else:
                gain_tables.append(_gain_table(problem, task, values))
    if gains:
        groups.append(_table_group(gains))
    return Shapes(base, GainSequences(groups, problem.cost), gain_tables)


def _scaled_groups(problem: Problem, task: int, top: int) -> list[SequenceGroup]:
    """Return the steps of a formula with a skill, a demand or no minimum, if its gains fall."""
    curve, low = problem.curves.members[task], int(problem.low[task])
    if not isinstance(curve, Scaled):
        return []
    formula = curve.curve
    if not isinstance(formula, Formula) or type(formula) not in FAMILIES.values():
        return []
    family = Family(type(formula), np.array([task]), np.array(formula.parameters)[:, None])
    ends = np.array([[low], [top]], dtype=float)
    if not formula.gains_fall(family.parameters, ends[0], ends[1], problem.relative)[0]:
        return []
    # The formula's gains hold from the first robot up to the step that meets the demand.
    first = max(low, 1)
    last = max(top - formula.stride, first) if curve.performance(top) >= curve.demand else top
    skill = 1.0 if problem.relative else curve.skill
    groups = [*_formula_groups(problem, family, np.array([first]), np.array([last]), skill)]
    for start, end in ((low, first), (last, top)):
        if start < end:
            before, after = curve.performance(np.array([[start], [end]]))
            gain = np.log(problem.weights[task]) + np.log(rises(before, after, problem.relative))
            groups.append(_table_group({task: gain}, end - start))
    return groups


def _formula_groups(
    problem: Problem, family: Family, low: Ints, high: Ints, skill: float = 1.0
) -> Iterator[SequenceGroup]:
    stride = family.formula.stride
    log_weights = np.log(problem.weights[family.tasks] * skill)

    def group(robots: int, start: Ints, steps: Ints) -> SequenceGroup:
        members = np.flatnonzero(steps > 0)

        def log_gains(sequence: Ints, step: Ints) -> Floats:
            member = members[sequence]
            sizes = (start[member] + stride * step).astype(float)
            parameters = family.parameters.take(member, axis=1)
            gains = family.formula.log_gains(parameters, sizes, problem.relative)
            return log_weights[member] + gains

        return SequenceGroup(family.tasks[members], robots, steps[members], log_gains)

    # An even jury has half of a pair already, so one robot earns the whole pair's gain.
    halfway = (low - 1) % stride
    yield group(stride, low + halfway, (high - low - halfway) // stride)
    if halfway.any():
        yield group(1, low - 1, halfway * (high > low))


def _tabulate(problem: Problem, tasks: list[int], top: Ints) -> dict[int, Floats]:
    counts = (top - problem.low + 1)[tasks]
    if counts.sum() > MAX_TABULATED:
        raise InputError(
            f"{problem.curves.label(tasks[counts.argmax()])}: its gains are not known to fall, so "
            f"every team size must be looked at; that makes {counts.sum():,} sizes in this "
            f"mission, and the limit is {MAX_TABULATED:,}; give the task a max_robots"
        )
    return {
        task: problem.curves.tabulate(task, np.arange(problem.low[task], top[task] + 1))
        for task in tasks
    }


def _lift_off_zero(tables: dict[int, Floats], base: Ints, spare: int) -> None:
    """Start each team at its first size that performs at all, as one 0 voids a product.

    If the fleet cannot lift them all, every plan scores 0; the cheapest are lifted even so.
    """
    needs = {task: int((values > 0).argmax()) for task, values in tables.items() if not values[0]}
    for task in sorted(needs, key=needs.__getitem__):
        if needs[task] <= spare:
            spare -= needs[task]
            base[task] += needs[task]
            tables[task] = tables[task][needs[task] :]
        else:
            del tables[task]


def rises(before: Floats, after: Floats, relative: bool) -> Floats:
    """Return the gains from ``before`` to ``after``, which is larger."""
    if not relative:
        return after - before
    near = np.log1p(np.minimum(after - before, before) / before)
    return np.where(after - before < before, near, np.log(after) - np.log(before))


def _falling_gains(values: Floats, relative: bool) -> Floats | None:
    """Return the gains if they are positive and fall, but for the rounding of the values."""
    if (values[1:] <= values[:-1]).any():
        return None
    gains = rises(values[:-1], values[1:], relative)
    least = np.minimum.accumulate(gains)
    rounding = 4 * np.finfo(float).eps * (1 if relative else values[1:])
    return least if (gains - least <= rounding).all() else None


def _table_group(log_gains: dict[int, Floats], stride: int = 1) -> SequenceGroup:
    steps = np.array([len(gains) for gains in log_gains.values()])
    starts, joined = np.cumsum(steps) - steps, np.concatenate(list(log_gains.values()))
    return SequenceGroup(
        np.array(list(log_gains)), stride, steps, lambda row, step: joined[starts[row] + step]
    )


def _gain_table(problem: Problem, task: int, values: Floats) -> GainTable:
    """List the sizes that beat every smaller one, also once their robots are paid for."""
    robots = _records(values)
    with np.errstate(over="ignore"):
        gains = problem.weights[task] * rises(values[:1], values[robots], problem.relative)
    if problem.cost:
        worthwhile = _records(gains - problem.cost * (1 + TIE) * robots)
        robots, gains = robots[worthwhile], gains[worthwhile]
    return GainTable(task, robots, gains - problem.cost * robots)


def _records(values: Floats) -> Ints:
    return np.flatnonzero(np.append(True, values[1:] > np.maximum.accumulate(values)[:-1]))
