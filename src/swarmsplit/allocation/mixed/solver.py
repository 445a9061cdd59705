"""The best teams for any fleet: by the threshold search if its robots are alike and move freely."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from swarmsplit.allocation.curve_set import CurveSet
from swarmsplit.allocation.mixed.master import Goal
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.search import TOLERANCE, Search
from swarmsplit.allocation.mixed.staffing import can_fill, deal, fill, smallest_teams
from swarmsplit.allocation.shapes import MAX_TABULATED
from swarmsplit.allocation.solver import Allocation, Split, solve
from swarmsplit.curves import Linear
from swarmsplit.curves.curve import Floats, Ints

INTEGER = "integer programming"
_NUDGE = 1e-6  # A cost of a move, in the problem's unit, that decides between equal plans.


@dataclass(frozen=True, eq=False)
class Solution:
    """What either solver finds: teams by task and type, for a fleet by type."""

    problem: MixedProblem
    fleet: Ints
    teams: Ints
    method: str
    gap: float = 0.0

    @property
    def idle(self) -> Ints:
        return self.fleet - self.teams.sum(axis=0)

    @cached_property
    def sizes(self) -> Ints:
        return self.teams.sum(axis=1)

    @cached_property
    def expected(self) -> Floats:
        """Each team's performance."""
        return self.problem.expected(self.teams)

    @cached_property
    def score(self) -> tuple[float, float]:
        """The performance and its logarithm. With one type, the curves' own keep more digits."""
        plain = self.problem.one_type
        return plain.score(self.sizes) if plain else self.problem.score(self.teams)

    @cached_property
    def totals(self) -> Split:
        """The plan as ``allocate`` returns it."""
        types, sizes = self.problem.types, tuple(self.sizes.tolist())
        tasks: Sequence[str | int] = self.problem.base.curves.names or range(len(sizes))
        teams = zip(tasks, self.teams.tolist(), strict=True) if any(types) else ()
        by_type = {task: dict(zip(types, team, strict=True)) for task, team in teams}
        return Allocation(sizes, int(self.idle.sum()), *self.score, self.method, self.gap, by_type)

    def advantage(self, rival: "Solution", *, net: bool = True) -> float:
        """Return the share by which this plan performs better; if ``net``, after ε and moves."""
        problem, tasks = self.problem, np.arange(len(self.teams))
        ours, theirs = (problem.charges(tasks, each.teams).sum() * net for each in (self, rival))
        lead, saved = self.score[1] - rival.score[1], float(theirs - ours)
        if math.isclose(self.score[1], rival.score[1], rel_tol=1e-14):
            # Rounding hides what the plan's further robots earn, so their cost is left out as well.
            lead, saved = 0.0, max(saved, 0.0)
        with np.errstate(over="ignore", divide="ignore"):
            share = np.expm1(lead + saved * problem.base.relative)
            if saved and not problem.base.relative and share < math.inf:
                share += np.divide(saved, rival.score[0])
        return 0.0 if saved and abs(share) < 1e-14 else float(share)


def solve_mixed(problem: MixedProblem, fleet: Ints, start: Ints | None = None) -> Solution:
    """Return the best plan, or the best found with its gap. It is no worse than ``start``."""
    if are_alike(problem, fleet > 0) and not problem.entry_cost:
        alike = problem.one_type or problem.uniform(np.broadcast_to(fleet, problem.skills.shape))
        best = solve(alike, int(fleet.sum()))
        plan = Solution(problem, fleet, deal(problem, np.array(best.teams), fleet), best.method)
    else:
        plan = _searched(problem, fleet, start)
    if problem.previous is None or problem.move_cost or len(fleet) == 1:
        return plan
    # Moves are free, but of equal plans the one with fewer is wanted.
    unit = problem.unit(plan.teams)
    teams = _searched(
        replace(problem, move_cost=min(_NUDGE * unit, 1e100)), fleet, plan.teams
    ).teams
    is_equal = (
        problem.values(teams).sum() >= problem.values(plan.teams).sum() - TOLERANCE / 100 * unit
    )
    return replace(plan, teams=teams) if is_equal else plan


def are_alike(problem: MixedProblem, present: np.ndarray) -> bool:
    """Whether no task bars any of the ``present`` types, or tells them apart."""
    abilities = problem.abilities()[:, present]
    return bool(present.any() and (abilities >= 0).all() and (abilities == abilities[:, :1]).all())


def lifted(problem: MixedProblem, fleet: Ints) -> MixedProblem:
    """Start each team at its first size that performs at all, as one 0 voids a product.

    If the fleet cannot lift them all, every plan scores 0; the cheapest are lifted even so, and
    the others are taken out of the product.
    """
    base = problem.base
    if not base.relative:
        return problem
    low, high, curves, needs = base.low.copy(), base.high.copy(), list(base.curves.members), {}
    for task in (
        set(np.flatnonzero(base.curves.values(low) == 0).tolist()) - problem.accuracies.keys()
    ):
        top = min(high[task], fleet.sum(), low[task] + MAX_TABULATED)
        needs[task] = (base.curves.tabulate(task, np.arange(low[task], top + 1)) > 0).argmax()
    for task in sorted(needs, key=lambda task: (needs[task], task)):
        low[task] += needs[task]
        if not (needs[task] and can_fill(problem.allowed, low, fleet)):
            low[task] = high[task] = base.low[task]
            curves[task] = Linear(1)
    curve_set = CurveSet(tuple(curves), base.curves.names)
    return replace(problem, base=replace(base, curves=curve_set, low=low, high=high))


def _searched(problem: MixedProblem, fleet: Ints, start: Ints | None) -> Solution:
    teams, posed = smallest_teams(problem, fleet), lifted(problem, fleet)
    if (posed.base.low != problem.base.low).any():
        teams = fill(posed.allowed, posed.base.low, fleet)
    for known in (start, problem.previous):
        if known is not None and is_possible(posed, known, fleet):
            teams = max(known, teams, key=lambda each: posed.values(each).sum())
    teams, lack = Search(posed, fleet).improve(Goal.of_fleet(fleet), teams)
    with np.errstate(over="ignore", divide="ignore"):
        gap = lack and (
            np.expm1(lack) if posed.base.relative else np.divide(lack, posed.unit(teams))
        )
    return Solution(problem, fleet, _trimmed(posed, teams), INTEGER, float(gap))


def is_possible(problem: MixedProblem, teams: Ints, fleet: Ints) -> bool:
    """Whether these teams keep to the fleet, to their bounds, and to the types that they allow."""
    sizes, base = teams.sum(axis=1), problem.base
    is_within = ((base.low <= sizes) & (sizes <= base.high)).all()
    return bool(
        is_within and (teams.sum(axis=0) <= fleet).all() and not teams[~problem.allowed].any()
    )


def _trimmed(problem: MixedProblem, teams: Ints) -> Ints:
    """Send away the robots that add nothing, as in a team that meets its demand without them."""
    values, before = problem.values(teams), None
    while before is None or (teams != before).any():
        before = teams
        for kind in np.eye(teams.shape[1], dtype=np.int64):
            for robots in (2, 1):  # A jury may do without a pair, and not without one robot.
                fewer = teams - robots * kind
                may = (fewer >= 0).all(axis=1) & (fewer.sum(axis=1) >= problem.base.low)
                fewer = np.where(may[:, None], fewer, teams)
                is_as_good = problem.values(fewer) >= values - 1e-15 * np.abs(values)
                teams = np.where(is_as_good[:, None], fewer, teams)
    return teams
