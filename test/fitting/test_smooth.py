"""Formulas are kept where they fit, and a smooth curve follows the data where none does."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from swarmsplit.curves import USL
from swarmsplit.fitting import fit
from swarmsplit.fitting.smooth import one_peak
from swarmsplit.fitting.table_fit import fit_table
from swarmsplit.measurements.data_file import TableOptions

WAREHOUSE = Path(__file__).parents[3] / "shared" / "data" / "warehouse"
SIZES = np.array([1, 2, 4, 8, 12, 16, 24, 32, 48, 64])
TRUE = USL(0.04, 0.002, k=12)


def gridlock(n):
    return 10 * n / (1 + (n / 24) ** 8)


@pytest.mark.slow
@pytest.mark.parametrize("runs", [1, 3, 20])
@pytest.mark.parametrize("growth", [0, 1], ids=["equal noise", "noise grows with the team"])
def test_a_true_usl_keeps_its_formula(runs, growth):
    random, sizes = np.random.default_rng(0), np.repeat(SIZES, runs)
    noise = 3 * (sizes / 16) ** growth
    draws = (np.abs(random.normal(TRUE.performance(sizes), noise)) for _ in range(100))
    assert sum(fit(sizes, values).family == "usl" for values in draws) >= 95


@pytest.mark.slow
def test_where_no_formula_fits_the_curve_is_smooth_and_its_band_holds_the_truth():
    random, sizes, inside = np.random.default_rng(0), np.repeat(SIZES[:-2], 8), []
    for _ in range(40):
        result = fit(sizes, np.abs(random.normal(gridlock(sizes), 3)))
        assert result.family == "smooth" and "no formula fits" in result.warnings[0]
        assert 14 <= result.peak.robots <= 20 and result.curve.max_robots == 32
        low, high = result.band(SIZES[:-2])
        inside += [(low <= gridlock(SIZES[:-2])) & (gridlock(SIZES[:-2]) <= high)]
    assert 0.9 <= np.mean(inside) <= 0.99


def test_a_formula_that_was_asked_for_says_that_it_misses():
    sizes = np.repeat(SIZES[:-2], 8)
    values = np.abs(np.random.default_rng(0).normal(gridlock(sizes), 3))
    assert any("--curve smooth" in text for text in fit(sizes, values, curve="usl").warnings)


def test_a_linear_curve_has_a_scale():
    sizes = np.repeat([1, 2, 4, 8, 16], 4)
    values = np.random.default_rng(0).normal(30 * (sizes - 0.2 * (sizes - 1)), 1)
    assert fit(sizes, values).parameters == pytest.approx({"lambda": 0.2, "k": 30}, rel=0.1)


def test_one_peak_is_the_nearest_such_sequence():
    """The nearest sequence is made of the means of stretches, so all of those are tried."""
    random = np.random.default_rng(0)
    for _ in range(60):
        values, weights = random.random(6), random.random(6) + 0.1
        squares = []
        for cuts in itertools.product([0, 1], repeat=5):
            part = np.cumsum([0, *cuts])
            tried = (np.bincount(part, weights * values) / np.bincount(part, weights))[part]
            signs = [sign for sign in np.sign(np.diff(tried)) if sign]
            squares += [weights @ (tried - values) ** 2] * (signs == sorted(signs, reverse=True))
        assert weights @ (one_peak(values, weights) - values) ** 2 == pytest.approx(min(squares))


def warehouse(name, **options):
    if not WAREHOUSE.is_dir():
        pytest.skip("needs the results of the POGEMA benchmark")
    return fit_table(WAREHOUSE / f"{name}.json", TableOptions(**options), print).fits[""]


@pytest.mark.parametrize("name", ["RHCR", "IQL", "Follower"])
def test_published_throughput_is_followed(name):
    curve, runs = warehouse(name).curve, {}
    for record in json.loads((WAREHOUSE / f"{name}.json").read_text()):
        size = record["env_grid_search"]["num_agents"]
        runs.setdefault(size, []).append(record["metrics"]["avg_throughput"])
    peak = max(map(np.mean, runs.values()))
    for size, own in runs.items():
        error = np.std(own, ddof=1) / np.sqrt(len(own))
        assert abs(curve.performance(size) - np.mean(own)) <= max(3 * error, 0.01 * peak)


def test_a_bad_day_wants_a_smaller_team():
    assert warehouse("RHCR").peak.robots == 128
    assert warehouse("RHCR", quantile=0.05).peak.robots == 96
