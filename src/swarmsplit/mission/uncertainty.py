"""How sure a plan is, given the noise in its measurements, and what to measure next.

Each task's measurements are resampled and fitted again, and each set of curves is planned for.
Skills are taken as exact.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from swarmsplit.allocation.curve_set import CurveSet
from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import Solution, solve_mixed
from swarmsplit.curves import Curve
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints
from swarmsplit.errors import InputError
from swarmsplit.fitting.result import Fit
from swarmsplit.mission.mission import Task

RESAMPLES = 200

_CANDIDATES = 40  # The most team sizes of one task that are considered for a measurement.


@dataclass(frozen=True)
class Uncertainty:
    teams: tuple[tuple[int, int], ...]
    """By task, the range that holds its team in 95% of the resamples' best plans."""
    performance: tuple[float, float]
    """The 95% range of what the plan's own teams achieve."""
    measure_next: tuple[int, int]
    """The task, by its number, and the team size of the most useful further measurement."""
    exact: tuple[int, ...]
    """The tasks whose curves were taken as exact."""


def uncertainty(tasks: Sequence[Task], plan: Solution, resamples: int = RESAMPLES) -> Uncertainty:
    """Return the uncertainty of ``plan``. The same data always give the same answer."""
    problem, base = plan.problem, plan.problem.base
    fits = {i: task.source.fit for i, task in enumerate(tasks) if task.source and task.source.fit}
    if not (fits := {task: fit for task, fit in fits.items() if task not in problem.accuracies}):
        raise InputError(
            "no task has measurements to resample; use a table, or curve: {fit: FILE}"
            + "; a jury with a p for each type is taken as exact" * bool(problem.accuracies)
        )
    for number, fit in fits.items():
        if not np.isfinite(fit.noise(np.ones(1))).all() or len(fit.data.sizes) < 3:
            raise InputError(
                f"task {tasks[number].name!r} has too few measurements to tell their noise; "
                "measure more team sizes, or each of them twice"
            )
    random = np.random.default_rng(0)
    drawn = {number: fit.redraw(resamples, random) for number, fit in fits.items()}
    problem = problem if problem.entry_cost else replace(problem, previous=None)
    plans = []
    for draw in range(resamples):
        curves = [drawn[i][draw] if i in drawn else task.curve for i, task in enumerate(tasks)]
        # A superlinear curve that was drawn may end before the team does.
        high = np.minimum(base.high, [curve.max_robots or MAX_ROBOTS for curve in curves])
        low = np.minimum(base.low, high)
        other = replace(base, curves=CurveSet(tuple(curves)), low=low, high=high)
        plans.append(solve_mixed(replace(problem, base=other), plan.fleet, plan.teams).teams)
    expected = np.tile(plan.expected, (resamples, 1))
    for task, curves in drawn.items():
        expected[:, [task]] = _expected(problem, task, curves, plan.teams[[task]])
    totals = problem.worth(np.arange(len(tasks)), expected).sum(axis=1)
    with np.errstate(over="ignore"):
        scores = np.exp(totals) if base.relative else totals
    low, high = np.quantile(np.sum(plans, axis=2), [0.025, 0.975], axis=0, method="nearest")
    ends = np.minimum(low, plan.sizes).tolist(), np.maximum(high, plan.sizes).tolist()
    least, most = np.quantile(scores, [0.025, 0.975], method="weibull").tolist()
    best = _measure_next(plan, np.array(plans), fits, drawn)
    exact = tuple(task for task in range(len(tasks)) if task not in fits)
    return Uncertainty(tuple(zip(*ends, strict=True)), (least, most), best, exact)


def _measure_next(
    plan: Solution, plans: Ints, fits: dict[int, Fit], drawn: dict[int, list[Curve]]
) -> tuple[int, int]:
    """Return the measurement that says most about whether a rival plan beats ours.

    The rivals are the resamples' best plans. To first order, the loss expected from a rival is
    proportional to the standard deviation of its lead, so a measurement is worth the variance
    that it takes from each lead, over that deviation. With no rival, it is the one that says most
    about our own performance.
    """
    problem, base, teams = plan.problem, plan.problem.base, plan.sizes
    others = plans[(plans != plan.teams).any(axis=(1, 2))]
    rivals, votes = np.unique(others, axis=0, return_counts=True)
    leads, candidates = {}, {}
    for task, curves in drawn.items():
        values = _expected(problem, task, curves, np.vstack([plan.teams[task], rivals[:, task]]))
        own = problem.worth(np.array([task]), np.maximum(values, max(1e-9 * values.max(), 1e-300)))
        leads[task] = own[:, 1:] - own[:, :1] if len(rivals) else own
        reach = max(fits[task].measured[1], plans[:, task].sum(axis=1).max(), teams[task])
        ends = min(base.low[task] or 1, reach), min(reach, base.high[task])
        sizes = np.rint(np.geomspace(*ends, _CANDIDATES))
        candidates[task] = np.union1d(sizes, teams[task] or 1).astype(np.int64)
    deviations = np.sqrt(np.sum([lead.var(axis=0) for lead in leads.values()], axis=0))
    weights = (votes if len(rivals) else 1.0) / np.maximum(deviations, 1e-300)
    worth = {}
    for task, sizes in candidates.items():
        seen, lead = _values(drawn[task], sizes), leads[task]
        covariance = (lead - lead.mean(axis=0)).T @ (seen - seen.mean(axis=0)) / len(seen)
        fit, noise = fits[task], fits[task].noise(sizes.astype(float))
        if fit.method == "least_squares":  # It gives a precise measurement no more weight.
            noise = np.maximum(noise, fit.rmse)
        variance = seen.var(axis=0) + noise**2
        gains = weights @ covariance**2 / np.maximum(variance, 1e-300)
        worth[task, int(sizes[gains.argmax()])] = gains.max()
    return max(worth, key=worth.__getitem__)


def _values(curves: list[Curve], sizes: Ints) -> Floats:
    """Return a row for each curve, with its performance at ``sizes``."""
    return np.array([c.performance(np.minimum(sizes, c.max_robots or MAX_ROBOTS)) for c in curves])


def _expected(problem: MixedProblem, task: int, curves: list[Curve], teams: Ints) -> Floats:
    """Return a row for each curve, with the performance of these teams by type."""
    sizes = np.maximum(teams.sum(axis=1), 1)
    return teams @ problem.skills[task] / sizes * _values(curves, sizes)
