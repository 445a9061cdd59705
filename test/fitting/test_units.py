"""The unit of the values changes neither the family nor the teams."""

import numpy as np
import pytest
from scipy import stats

from swarmsplit import allocate
from swarmsplit.curves import USL, Jury, Linear, Table
from swarmsplit.fitting.selection import fit, fit_measurements
from swarmsplit.measurements.checked import measure

TRUTHS = [
    Linear(0.3, k=4),
    Jury(0.65, k=40),
    Jury(0.7, 0.15, k=3),
    USL(0.04, 0.002, 12),
    USL(0.6, 0.001, 0.2),
    Table([2, 20, 21, 3], sizes=[1, 5, 15, 31]),
]
SIZES = [[1, 5], [1, 3, 9], [1, 3, 5, 9, 15, 21, 31]]


def answer(sizes, values, unit, are_times):
    data = (
        measure(sizes, unit / values).inverted(str) if are_times else measure(sizes, unit * values)
    )
    found, unit = fit_measurements(data), 1 / unit if are_times else unit
    level = values.max()
    product = allocate([found.curve, USL(0.3, 0.001)], robots=30)
    total = allocate([found.curve, USL(0.3, 0.001, unit * level)], robots=30, objective="sum")
    return found.family, product.teams, total.teams


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 36))]
)
def test_scaling_changes_neither_family_nor_teams(seed):
    random = np.random.default_rng(seed)
    sizes = np.repeat(SIZES[(seed + seed // 6) % 3], random.choice([1, 3]))
    noise = random.choice([0, 0.01, 0.04]) * random.standard_normal(len(sizes))
    values = TRUTHS[seed % 6].performance(sizes) * (1 + noise)
    usual = answer(sizes, values, 1, are_times=False)
    assert answer(sizes, values, random.choice([1e-9, 1e9]), are_times=False) == usual
    assert answer(sizes, values, 10 ** random.uniform(-9, 9), are_times=True) == usual


@pytest.mark.parametrize("sizes", [[1, 5], [1, 3, 9], [3, 5, 9, 15, 21]], ids=str)
@pytest.mark.parametrize("unit", [1, 100, 1e-9])
def test_chances_and_speed_ups_have_a_scale_only_in_another_unit(sizes, unit):
    n = np.array(sizes)
    shapes = {"jury": stats.binom.sf(n // 2, n, 0.62), "linear": n - 0.2 * (n - 1)}
    for (family, values), shape in zip(shapes.items(), ({"p": 0.62}, {"lambda": 0.2}), strict=True):
        found = fit(n, unit * values)
        assert found.family == family
        scale = {} if unit == 1 else {"k": unit}
        assert found.parameters == pytest.approx(shape | scale, rel=1e-4, abs=0)


def test_the_band_of_a_scaled_jury_is_not_cut_off_at_1():
    n = np.repeat([1, 3, 5, 9, 15, 21], 2)
    found = fit(n, 100 * stats.binom.sf(n // 2, n, 0.62) + np.resize([-0.5, 0.5], len(n)))
    low, high = found.band([9])
    assert found.family == "jury"
    assert low < 100 * stats.binom.sf(4, 9, 0.62) < high


def test_a_scaled_jury_is_planned_as_a_weighted_one():
    rival = USL(0.3, 0.001, 2)
    scaled = allocate([Jury(0.6, 0.02, k=30), rival], robots=40, objective="sum")
    weighted = allocate([Jury(0.6, 0.02), rival], robots=40, weights=[30, 1], objective="sum")
    assert scaled.teams == weighted.teams
    assert scaled.performance == pytest.approx(weighted.performance)
