"""The teams of the tasks that perform min(demand, mean skill × C(n)), found by their profit.

At one size, a team's worth is a concave function of its total skill, so it lies below any tangent.
Along a tangent every robot has a profit of its own, and the best team takes the best robots. That
bounds the profit of all teams of the size, and says what each other choice of robots gives up.
"""

from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation.falling_gains import spread
from swarmsplit.allocation.mixed.candidates import Candidates, raised
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.curves.scaled import Scaled
from swarmsplit.errors import InputError

MAX_SIZES = 2_000_000
"""How many team sizes are looked at, over all tasks."""
MAX_TRIED = 1_000_000
"""How many teams one search tries for each type, over all tasks."""
_BISECTIONS = 20
_CHUNK = 1 << 16  # Sizes at a time, to bound the memory.


@dataclass(frozen=True, eq=False)
class _Tangents:
    """For some sizes: a tangent's slope, and the bound that it gives on their teams' profits."""

    rows: Ints
    slopes: Floats
    bounds: Floats


class ThroughputTeams:
    """A row for each task and each size that could be in a best plan."""

    def __init__(self, problem: MixedProblem, most: Ints) -> None:
        self._problem, self._most = problem, most
        self._weakest = np.where(most > 0, problem.skills, problem.skills.max() or 1).min(axis=1)
        self._strongest = np.maximum((problem.skills * (most > 0)).max(axis=1), self._weakest)
        self._tasks, self._sizes, self._rates = self._list_sizes()
        with np.errstate(over="ignore"):
            tops = problem.worth(
                self._tasks, self._rates * self._sizes * self._strongest[self._tasks]
            )
        if (tops > 1e290).any():
            raise InputError(
                "the weighted performances exceed 1e290; scale them or the weights down"
            )
        # A type's robots come in two lots: those that the team has already, and those that enter.
        staying = np.minimum(problem.staying, most)
        self._lots = np.hstack([staying, most - staying]) if problem.entry_cost else most

    def search(self, prices: Floats, floors: Floats, *, best: bool) -> tuple[Candidates, Floats]:
        """Return the teams with a profit above their task's floor, and a bound for all others.

        With ``best``, teams that are known to be worse than another may be left out.
        """
        found, parts = self._teams(self._tasks[:0], self._most[:0]), []
        for first in range(0, len(self._tasks), _CHUNK):
            rows = np.arange(first, min(first + _CHUNK, len(self._tasks)))
            part, met = self._tangents(rows, prices, floors, best)
            found, floors = found.joined(met), raised(floors, met.tasks, met.profits(prices))
            parts.append((part.rows, part.slopes, part.bounds))
        if not parts:
            return found, floors
        tangents = _Tangents(*map(np.concatenate, zip(*parts, strict=True)))
        tried, bounds = self._branch(tangents, prices, floors)
        return found.joined(tried[tried.profits(prices) > floors[tried.tasks]]), bounds

    def _list_sizes(self) -> tuple[Ints, Ints, Floats]:
        problem, base = self._problem, self._problem.base
        tops = {}
        for task, curve in enumerate(base.curves.members):
            if task not in problem.accuracies:
                reach = Scaled(curve, self._weakest[task], problem.demands[task]).reach
                tops[task] = max(
                    base.low[task], min(base.high[task], self._most[task].sum(), reach)
                )
        if (total := sum(tops.values())) > MAX_SIZES:
            raise InputError(
                f"{base.curves.label(max(tops, key=tops.__getitem__))}: with types or moves, every "
                f"team size must be looked at; that makes {total:,} sizes in this mission, and "
                f"the limit is {MAX_SIZES:,}; give the task a max_robots"
            )
        parts = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
        for task, top in tops.items():
            sizes = np.arange(base.low[task], top + 1)
            values = base.curves.tabulate(task, np.maximum(sizes, 1)) * (sizes > 0)
            # Unless the curve is higher than at all smaller sizes, a team's best part does as well.
            kept = np.append(True, values[1:] > np.maximum.accumulate(values)[:-1])
            sizes, values = sizes[kept], values[kept]
            parts.append((np.full(len(sizes), task), sizes, values / np.maximum(sizes, 1)))
        tasks, sizes, rates = map(np.concatenate, zip(*parts, strict=True))
        return tasks, sizes, rates

    def _teams(self, rows: Ints, teams: Ints) -> Candidates:
        problem, tasks = self._problem, self._tasks[rows]
        expected = self._rates[rows] * (problem.skills[tasks] * teams).sum(axis=1)
        values = problem.worth(tasks, expected) - problem.charges(tasks, teams)
        return Candidates(tasks, teams, values)

    def _best_robots(self, rows: Ints, slopes: Floats, prices: Floats) -> tuple[Ints, Floats]:
        """Return the best teams along these tangents, and each lot's lead over the last taken."""
        problem, tasks, sizes = self._problem, self._tasks[rows], self._sizes[rows, None]
        profits = slopes[:, None] * problem.skills[tasks] - prices
        if problem.entry_cost:
            profits = np.hstack([profits, profits - problem.entry_cost])
        each, order = np.arange(len(rows))[:, None], np.argsort(-profits, axis=1, kind="stable")
        lots = self._lots[tasks[:, None], order]
        ends, taken = np.cumsum(lots, axis=1), np.empty_like(lots)
        taken[each, order] = np.clip(sizes - ends + lots, 0, lots)
        last = order[each, (ends >= sizes).argmax(axis=1)[:, None]]
        teams = taken.reshape(len(rows), self._lots.shape[1] // len(prices), len(prices)).sum(
            axis=1
        )
        return teams, profits - profits[each, last]

    def _tangents(
        self, rows: Ints, prices: Floats, floors: Floats, best: bool
    ) -> tuple[_Tangents, Candidates]:
        """Bisect for each size's lowest bound. With ``best``, return good teams that were met."""
        problem, tasks, rates = self._problem, self._tasks[rows], self._rates[rows]
        weights, relative = problem.base.weights[tasks], problem.base.relative
        least, most = (self._sizes[rows] * each[tasks] for each in (self._weakest, self._strongest))
        with np.errstate(divide="ignore", over="ignore"):
            enough = np.clip(problem.demands[tasks] / np.maximum(rates, 1e-320), least, most)
        low, high = np.zeros(len(rows)), weights / least if relative else weights * rates
        slopes = weights / most if relative else high.copy()
        kept, bounds = slopes.copy(), np.full(len(rows), np.inf)
        met, on = self._teams(rows[:0], self._most[:0]), np.arange(len(rows))
        for step in range(_BISECTIONS):
            teams = self._teams(rows[on], self._best_robots(rows[on], slopes[on], prices)[0])
            skill, touch = (problem.skills[teams.tasks] * teams.teams).sum(axis=1), enough[on]
            if relative and step != 1:  # The second tangent is level, for a demand that is met.
                touch = np.clip(weights[on] / np.maximum(slopes[on], 1e-200), least[on], touch)
            above = problem.worth(teams.tasks, rates[on] * touch) + slopes[on] * (skill - touch)
            bound = above - problem.charges(teams.tasks, teams.teams) - teams.teams @ prices
            kept[on] = np.where(bound < bounds[on], slopes[on], kept[on])
            bounds[on], profits = np.minimum(bound, bounds[on]), teams.profits(prices)
            if best:
                better = profits > floors[teams.tasks]
                met = met.joined(teams[better].best(profits[better]))
                floors = raised(floors, teams.tasks, profits)
            is_steep = skill > touch
            high[on] = np.where(is_steep, slopes[on], high[on])
            low[on] = np.where(is_steep, low[on], np.maximum(slopes[on], low[on]))
            slopes[on] = (low[on] + high[on]) / 2 if step else 0.0
            on = on[bounds[on] > np.maximum(floors[teams.tasks], profits)]
            if not len(on):
                break
        alive = bounds > floors[tasks]
        return _Tangents(rows[alive], kept[alive], bounds[alive]), met

    def _branch(
        self, tangents: _Tangents, prices: Floats, floors: Floats
    ) -> tuple[Candidates, Floats]:
        """Try each count of each type in turn, as long as the bound stays above the floor."""
        problem, types, entry = self._problem, len(prices), self._problem.entry_cost
        budget, unseen = MAX_TRIED // len(floors), floors
        tasks = self._tasks[tangents.rows]
        chosen = _affordable(tasks, tangents.bounds, np.ones(len(tasks), np.int64), budget // 10)
        unseen = raised(unseen, tasks[~chosen], tangents.bounds[~chosen])
        rows, tasks, bounds = tangents.rows[chosen], tasks[chosen], tangents.bounds[chosen]
        best, leads = self._best_robots(rows, tangents.slopes[chosen], prices)
        # The types whose counts are least in doubt go first, so that the search stays narrow.
        doubts = np.where(self._lots[tasks] > 0, np.abs(leads), np.inf)
        doubts = doubts.reshape(len(rows), leads.shape[1] // types, types).min(axis=1)
        order = np.argsort(-doubts, axis=1, kind="stable")
        node, teams = np.arange(len(rows)), np.zeros_like(best)
        left, room = self._sizes[rows], self._most[tasks].sum(axis=1)
        for level in range(types):
            task, kind = tasks[node], order[node, level]
            lead, staying, most = (
                leads[node, kind],
                problem.staying[task, kind],
                self._most[task, kind],
            )
            top = _earned(best[node, kind], lead, staying, entry)
            needed, room = top - (bounds - floors[task]), room - most
            low, high = np.maximum(left - room, 0), np.minimum(left, most)
            low, high = _at_least(lead, needed, low, high)
            low, high = _at_least(lead - entry, needed - entry * staying, low, high)
            counts = np.maximum(high - low + 1, 0)
            chosen = _affordable(task, bounds, counts, budget)
            unseen = raised(unseen, task[~chosen], bounds[~chosen])
            parent, offset = spread(counts * chosen)
            robots = low[parent] + offset
            lost = top[parent] - _earned(robots, lead[parent], staying[parent], entry)
            node, teams, bounds = node[parent], teams[parent], bounds[parent] - lost
            left, room = left[parent] - robots, room[parent]
            teams[np.arange(len(node)), kind[parent]] = robots
        return self._teams(rows[node], teams), unseen


def _earned(robots: Ints, lead: Floats, staying: Ints, entry_cost: float) -> Floats:
    return lead * robots - entry_cost * np.maximum(robots - staying, 0)


def _at_least(slope: Floats, needed: Floats, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Narrow each range to the counts x for which slope·x is at least ``needed``."""
    with np.errstate(over="ignore"):
        edge = np.clip(needed / np.where(slope == 0, 1, slope), low - 1, high + 1)
    low = np.where(slope > 0, np.maximum(low, np.ceil(edge - 1e-9)), low)
    high = np.where(slope < 0, np.minimum(high, np.floor(edge + 1e-9)), high)
    return low.astype(np.int64), high.astype(np.int64)


def _affordable(tasks: Ints, bounds: Floats, counts: Ints, budget: int) -> np.ndarray:
    """Choose each task's entries from the highest bound down, until their counts use the budget."""
    if counts.sum() <= budget:
        return np.ones(len(tasks), dtype=bool)
    order = np.lexsort((-bounds, tasks))
    before = np.cumsum(counts[order]) - counts[order]
    chosen = np.empty(len(tasks), dtype=bool)
    chosen[order] = before - before[np.searchsorted(tasks[order], tasks[order])] <= budget
    return chosen | (counts == 0)
