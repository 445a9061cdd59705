"""The teams with the fewest jobs waiting, under steady arrivals."""

from dataclasses import replace
from functools import partial

import numpy as np

from swarmsplit.allocation.mixed.master import Goal, Master
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import INTEGER, Solution, solve_mixed
from swarmsplit.allocation.solver import DYNAMIC
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.errors import InputError
from swarmsplit.queues.choice import cheapest, nearby
from swarmsplit.queues.steady import service, service_of

MAX_TEAM = 100_000
NEGLIGIBLE = 1e-12
"""So few jobs waiting count as none, so a robot that would only cut them further stays idle."""
_MARGIN = 1e-6  # A team that only just meets its demand never works off its queue.
_LEVELS = 400  # Of skill, in the bound.


def fewest_waiting(problem: MixedProblem, fleet: Ints) -> Solution:
    """Return the best plan. The ``problem`` is that of the most work: a sum, with all demands.

    If the fleet cannot keep up, the tasks that fall behind keep the teams that do the most work.
    """
    free = replace(problem.base, epsilon=0.0)
    ahead = replace(problem, base=free, demands=problem.demands * (1 + _MARGIN), previous=None)
    most_work, tasks = solve_mixed(ahead, fleet), np.arange(len(problem.demands))
    most = useful_sizes(problem, fleet, problem.demands)
    behind = ~service(problem, tasks, most_work.teams, problem.demands).keeps_up

    def costs(tasks: Ints, teams: Ints) -> Floats:
        is_kept = (teams == most_work.teams[tasks]).all(axis=1)
        own = _costs(problem, tasks, teams)
        return np.where(behind[tasks], np.where(is_kept, 0.0, np.inf), own)

    most = np.where(behind, most_work.sizes, np.maximum(most, most_work.sizes))
    teams, is_exact = cheapest(problem, fleet, costs, most_work.teams, most)
    if is_exact:
        return Solution(problem, fleet, teams, DYNAMIC, most_work.gap * bool(behind.any()))
    near = nearby(problem, fleet, costs, teams, most)
    plan = near[(near.teams == teams[near.tasks]).all(axis=1)]
    if not (total := -float(plan.values.sum())):
        return Solution(problem, fleet, teams, INTEGER)
    relaxed = Master(Goal.of_fleet(fleet), near[near.values > -1e6 * total], plan, total).relax()
    prices, left = (
        relaxed[1] if relaxed else np.zeros(len(fleet)),
        fleet - teams[behind].sum(axis=0),
    )
    least = partial(_least_with_prices, problem, left, prices)
    bound = sum(least(task, most[task]) for task in tasks[~behind]) - prices @ left
    gap = min(max(1 - bound / total, most_work.gap * bool(behind.any())), 1.0)
    return Solution(problem, fleet, teams, INTEGER, float(gap) if gap > 1e-9 else 0.0)


def useful_sizes(problem: MixedProblem, fleet: Ints, arrivals: Floats) -> Ints:
    """Return each task's largest team that is worth a look: one with which no job waits."""
    most = np.minimum(problem.base.high, problem.allowed @ fleet)
    weakest = np.where(problem.allowed, problem.skills, np.inf).min(axis=1).clip(max=1e6)
    tasks, sizes = np.arange(len(most)), np.minimum(np.maximum(problem.base.low, 32), most)
    while True:
        if sizes.max() > MAX_TEAM:
            raise InputError(
                f"{problem.base.curves.label(sizes.argmax())}: a queue is planned for teams of up "
                f"to {MAX_TEAM:,} robots; give the task a max_robots"
            )
        waiting = service_of(problem, tasks, sizes, weakest, arrivals).waiting
        if not (grows := (waiting > NEGLIGIBLE) & (sizes < most)).any():
            return sizes
        larger = np.where(sizes < MAX_TEAM, np.minimum(2 * sizes, MAX_TEAM), sizes + 1)
        sizes = np.where(grows, np.minimum(larger, most), sizes)


def up_to_peaks(problem: MixedProblem, most: Ints) -> Ints:
    """Cut the sizes ``most`` at their curves' peaks. Beyond, jobs begin sooner but end later."""
    low, curves = np.maximum(problem.base.low, 1), problem.base.curves
    ranges = (np.arange(first, max(first, last) + 1) for first, last in zip(low, most, strict=True))
    values = (curves.tabulate(task, sizes) for task, sizes in enumerate(ranges))
    return np.minimum(most, low + [len(own) - 1 - own[::-1].argmax() for own in values])


def _costs(problem: MixedProblem, tasks: Ints, teams: Ints) -> Floats:
    waiting = service(problem, tasks, teams, problem.demands).waiting
    weighted = problem.base.weights[tasks] * np.maximum(waiting - NEGLIGIBLE, 0)
    return weighted + problem.charges(tasks, teams)


def _least_with_prices(
    problem: MixedProblem, fleet: Ints, prices: Floats, task: int, most: int
) -> float:
    """Return a bound on the cost of any team of ``task``, with the prices of its robots.

    A team whose mean skill lies between two levels has no fewer jobs waiting than one of the upper
    level, and costs no less than the cheapest mix of two types that reaches the lower.
    """
    able = problem.allowed[task] & (fleet > 0)
    empty = 0.0 if problem.base.low[task] == problem.demands[task] == 0 else np.inf
    if not (able.any() and most):
        return empty
    skills, prices = problem.skills[task, able], prices[able] + problem.base.cost
    levels = np.linspace(skills.min(), skills.max(), _LEVELS if np.ptp(skills) else 2)
    weak, strong, lower = skills[:, None, None], skills[:, None], levels[:-1]
    share = np.clip((lower - weak) / np.where(strong > weak, strong - weak, np.inf), 0, 1)
    reaches = weak + share * (strong - weak) >= lower * (1 - 1e-12)
    mixes = (1 - share) * prices[:, None, None] + share * prices[:, None]
    price = np.where(reaches, mixes, np.inf).min(axis=(0, 1))
    every = np.arange(max(problem.base.low[task], 1), most + 1)
    sizes, level = (each.ravel() for each in np.meshgrid(every, np.arange(len(lower))))
    found = service_of(
        problem, np.full(len(sizes), task), sizes, levels[1:][level], problem.demands
    )
    waiting = problem.base.weights[task] * np.maximum(found.waiting - NEGLIGIBLE, 0)
    return min(empty, float((waiting + sizes * price[level]).min()))
