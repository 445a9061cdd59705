"""The default robot model against the paper's tables, on seeds that were not used to tune it."""

import numpy as np
import pytest
from scipy.stats import binom

from swarmsplit.fitting import fit
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.tally import individual_accuracy
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

TABLE_I = {
    World(fill=0.51): 0.5361,
    World(fill=0.52): 0.6017,
    World(fill=0.53): 0.6603,
    World(fill=0.54): 0.7454,
    World(fill=0.55): 0.8069,
    World("striped"): 0.5698,
    World("rectangles"): 0.5402,
    World("halved"): 0.5177,
}
TABLE_II = {
    0.51: (0.7971, 0.0012, 0.5194),
    0.52: (0.6376, 0.0021, 0.5270),
    0.53: (0.6750, 0.0016, 0.6093),
    0.54: (0.7089, 0.0010, 0.6814),
    0.55: (0.7526, 0.0003, 0.7201),
}
SIZES = np.array([1, 5, 11, 19, 29])
SEED = 1000


def measure(world, controller, trials, seed=SEED, interference=False):
    result = run_sweep(Sweep(world, controller, SIZES, trials, interference, seed=seed))
    return np.array([tally.accuracy for tally in result.tallies]), individual_accuracy(
        result.tallies
    )


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def test_individual_accuracy_is_table_i():
    errors = [
        individual_accuracy(run_sweep(Sweep(world, "centralized", [2], 8000, seed=seed)).tallies)
        - p
        for seed, (world, p) in enumerate(TABLE_I.items(), SEED)
    ]
    assert rms(errors) <= 0.025
    assert np.abs(errors).max() <= 0.045


@pytest.mark.slow
@pytest.mark.parametrize(
    ("controller", "trials", "bound"), [("centralized", 3000, 0.02), ("decentralized", 1000, 0.05)]
)
def test_on_one_floor_a_team_is_condorcets_jury(controller, trials, bound):
    accuracy, p = measure(World(seed=105), controller, trials)
    assert 0.58 < p < 0.66  # where local votes lose the most
    assert rms(accuracy - binom.sf(SIZES // 2, SIZES, p)) <= bound


def test_on_redrawn_floors_it_is_a_correlated_jury():
    accuracy, p = measure(World(), "centralized", 3000)
    curve = fit(SIZES, accuracy, curve="correlated_jury").curve
    assert rms(accuracy - curve.performance(SIZES)) <= 0.02
    assert accuracy[-1] < binom.sf(14, 29, p) - 0.05


def test_interference_is_retrograde_as_in_table_ii():
    measured = [
        measure(World(fill=fill), "centralized", 600, seed, interference=True)[0]
        for seed, fill in enumerate(TABLE_II, SEED)
    ]
    n = SIZES
    paper = [k * n / (1 + a * (n - 1) + b * n * (n - 1)) for a, b, k in TABLE_II.values()]
    assert rms(np.subtract(measured, paper)) <= 0.045
    mean = np.mean(measured, axis=0)
    assert 9 <= SIZES[mean.argmax()] <= 25
    assert mean[-1] <= mean.max() - 0.015
