"""The unit of the values changes neither the family nor the teams."""

import numpy as np
import pytest
from scipy import stats

from swarmsplit import allocate
from swarmsplit.curves import USL, Jury, Linear, Table
from swarmsplit.fitting.selection import fit, fit_measurements
from swarmsplit.learning.forecast import forecast
from swarmsplit.learning.report_posterior import PerformanceReport, ReportPosterior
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


def shapes(n):
    return {
        "jury": (stats.binom.sf(n // 2, n, 0.62), {"p": 0.62}),
        "linear": (n - 0.2 * (n - 1), {"lambda": 0.2}),
    }


@pytest.mark.parametrize("sizes", [[1, 5], [1, 3, 9], [3, 5, 9, 15, 21]], ids=str)
def test_chances_and_speed_ups_as_they_stand_have_no_scale(sizes):
    for family, (values, shape) in shapes(np.array(sizes)).items():
        found = fit(sizes, values)
        assert found.family == family
        assert found.parameters == pytest.approx(shape, rel=1e-4)


@pytest.mark.parametrize("unit", [100, 1e-9])
def test_in_another_unit_they_have_one(unit):
    n = np.array([3, 5, 9, 15, 21])
    for family, (values, shape) in shapes(n).items():
        found = fit(n, unit * values)
        assert found.family == family
        assert found.parameters == pytest.approx(shape | {"k": unit}, rel=1e-4, abs=0)


@pytest.mark.parametrize("unit", [1e-6, 0.01, 1, 1e6])
@pytest.mark.parametrize(
    ("sizes", "values", "family"),
    [
        ([1, 5], [10, 40], "usl"),
        ([1, 3, 9], [10, 25, 40], "usl"),
        ([2, 4, 8], [20, 21, 23], "usl"),
        ([2, 4, 8], [20, 30, 50], "linear"),
        ([1, 2, 4, 8, 16], [20, 24.3, 26.4, 28.2, 27.7], "usl"),
        ([1, 2, 4, 8, 16], [20, 20, 20, 20, 20], "linear"),
    ],
    ids=str,
)
def test_no_jury_takes_few_or_flat_values_however_small(sizes, values, family, unit):
    assert fit(sizes, unit * np.array(values)).family == family


def test_a_jury_of_poor_voters_keeps_its_fit():
    n = np.array([1, 3, 5, 9, 15])
    assert fit(n, stats.binom.sf(n // 2, n, 0.4)).parameters == pytest.approx({"p": 0.4})


def test_two_chances_that_no_independent_jury_fits_are_not_extrapolated():
    assert fit([1, 1, 1, 5, 5, 5], [0.699, 0.7, 0.701, 0.749, 0.75, 0.751]).family == "smooth"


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


def test_a_scaled_jury_learns_from_reports_in_its_own_unit():
    truth, sizes = Jury(0.7, k=100), np.array([1, 3, 7, 13, 21])
    posterior = ReportPosterior.prior(Jury(0.6, k=100), 10, largest=30)
    noise = np.random.default_rng(0).normal(1, 0.02, 60)
    for n, factor in zip(np.resize(sizes, 60).tolist(), noise, strict=True):
        posterior = posterior.updated(PerformanceReport(n, factor * truth.performance(n)))
    learned = forecast(posterior, 30).curve
    assert learned.performance(sizes) == pytest.approx(truth.performance(sizes), rel=0.04)
