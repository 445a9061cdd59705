import numpy as np
import pytest

from swarmsplit.allocation import score
from swarmsplit.curves import USL
from swarmsplit.fitting import fit
from swarmsplit.mission.mission import CurveSource, Mission, Task
from swarmsplit.mission.planning import plan_mission
from swarmsplit.mission.uncertainty import uncertainty

TRUTH = [USL(0.04, 0.002, k=12), USL(0.1, 0.004, k=20), USL(0.02, 0.008, k=9)]
SIZES = np.array([1, 2, 4, 6, 8, 12, 16, 24])


def planned(noises, runs, random, resamples):
    tasks, sizes = [], np.repeat(SIZES, runs)
    for number, (curve, noise) in enumerate(zip(TRUTH, noises, strict=True)):
        found = fit(sizes, curve.performance(sizes) * random.normal(1, noise, len(sizes)))
        source = CurveSource(found.measured, found)
        tasks.append(Task(str(number), found.curve, max_robots=24, source=source))
    plan = plan_mission(Mission(24, tuple(tasks), objective="sum"))
    return plan.totals, uncertainty(tasks, plan, resamples)


@pytest.mark.slow
def test_the_range_of_the_performance_covers_the_truth():
    random, covered = np.random.default_rng(0), []
    for _ in range(120):
        plan, found = planned([0.05] * 3, 3, random, resamples=39)
        low, high = found.performance
        covered.append(low <= score(TRUTH, plan.teams, objective="sum")[0] <= high)
    assert 0.9 <= np.mean(covered) <= 0.99


@pytest.mark.parametrize("noisy", range(3))
def test_the_task_that_is_known_worst_is_measured_next(noisy):
    noises = [0.2 if task == noisy else 0.005 for task in range(3)]
    _, found = planned(noises, 2, np.random.default_rng(0), resamples=100)
    assert found.measure_next[0] == noisy
