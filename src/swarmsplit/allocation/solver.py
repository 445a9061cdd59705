"""Solve a problem by the threshold search, with dynamic programming for the tasks that need it."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation import dynamic
from swarmsplit.allocation.dynamic import Menu
from swarmsplit.allocation.ladders import Ladders, spread
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.shapes import Shapes, classify
from swarmsplit.allocation.threshold import climb, greedy, last_single, next_step
from swarmsplit.errors import InputError

THRESHOLD = "threshold search"
DYNAMIC = "dynamic programming"


@dataclass(frozen=True)
class Allocation:
    """The best split of a fleet."""

    teams: tuple[int, ...]
    """The size of each task's team, in the order of the curves."""
    idle: int
    """The robots that would add nothing, or less than ε, wherever they went."""
    performance: float
    """The objective, Π Cᵢ^wᵢ or Σ wᵢ·Cᵢ. It is ``inf`` or 0 where a float cannot hold it."""
    log_performance: float
    """Its natural logarithm, which is right even then."""
    method: str
    """``"threshold search"`` if all gains fall, else ``"dynamic programming"``. Both are exact."""


def solve(problem: Problem, robots: int) -> Allocation:
    """Return the best allocation of a fleet of this size."""
    robots = problem.check_fleet(robots)
    shapes = classify(problem, robots)
    teams = shapes.base.copy()
    spare = robots - int(teams.sum())
    chosen = _choose_from_menus(problem, shapes, spare) if shapes.menus else []
    teams += shapes.ladders.robots(climb(shapes.ladders, spare - sum(chosen)), len(teams))
    idle = robots - int(teams.sum()) - sum(chosen)
    for menu, given in zip(shapes.menus, chosen, strict=True):
        # A gain that is too small to show in a sum over all tasks still beats staying idle.
        extra = int(menu.robots[menu.robots <= given + idle][-1])
        teams[menu.task] += extra
        idle -= extra - given
    method = DYNAMIC if shapes.menus else THRESHOLD
    return Allocation(tuple(teams.tolist()), idle, *problem.score(teams), method)


def _choose_from_menus(problem: Problem, shapes: Shapes, spare: int) -> list[int]:
    """Return the robots for each menu, weighed against what the ladders would do with them."""
    wanted = sum(int(menu.robots[-1]) for menu in shapes.menus)
    settled, rivals = _contested_steps(shapes.ladders, max(spare - wanted, 0), spare)
    menus = sorted(shapes.menus + rivals, key=lambda menu: menu.task)
    if not sum(float(menu.gains[-1]) for menu in menus) < 1e300:
        raise InputError("the weighted performances exceed 1e300; scale them or the weights down")
    try:
        chosen = dynamic.choose(menus, spare - settled)
    except dynamic.TooLargeError:
        widest = max(shapes.menus, key=lambda menu: menu.robots[-1])
        raise InputError(
            f"{problem.curves.label(widest.task)}: its gains do not fall, and an exact plan would "
            f"exceed the limit of dynamic programming ({dynamic.MAX_SUMS:,} sums, "
            f"{dynamic.MAX_CELLS:,} cells); give such tasks a lower max_robots"
        ) from None
    given = dict(zip(menus, chosen, strict=True))
    return [given[menu] for menu in shapes.menus]


def _contested_steps(ladders: Ladders, fewest: int, most: int) -> tuple[int, list[Menu]]:
    """Return the robots that the ladders get for any budget in this range, and menus of the rest.

    However large the fleet is, the menus hold only about ``most - fewest`` robots.
    """
    low = greedy(ladders, fewest) if fewest else np.zeros_like(ladders.steps)
    high = np.maximum(greedy(ladders, most), low)
    # The best steps differ from the greedy ones only by the placing of an odd robot.
    if last := last_single(ladders, low):
        low[last.ladder] -= 1
    for step in filter(None, [next_step(ladders, high, stride) for stride in (1, 2)]):
        high[step.ladder] += 1
    widths = high - low
    ladder, offset = spread(widths)
    with np.errstate(over="ignore"):
        gains = np.exp(ladders.rates(ladder, low[ladder] + offset)) - ladders.cost
    menus, ends = [], np.cumsum(widths)
    for index in np.flatnonzero(widths):
        stride, own = ladders.strides[index], gains[ends[index] - widths[index] : ends[index]]
        totals = stride * np.append(0, np.cumsum(own))
        menus.append(Menu(ladders.tasks[index], stride * np.arange(len(totals)), totals))
    return int(low @ ladders.strides), menus
