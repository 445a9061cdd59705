from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

from swarmsplit.curves import USL, Jury, Linear
from swarmsplit.errors import InputError
from swarmsplit.fitting import fit

PUBLISHED = Path(__file__).parents[3] / "shared" / "data"
ODD = np.arange(1, 30, 2)
WIDE = np.array([1, 2, 4, 8, 12, 16, 24, 32, 48, 64])


def published(name):
    if not PUBLISHED.is_dir():
        pytest.skip("the data of the R package usl are not here")
    return np.loadtxt(PUBLISHED / name, delimiter=",", skiprows=1).T


def test_spec_sdm91_gives_the_values_of_the_r_package_usl():
    result = fit(*published("specsdm91.csv"))
    assert result.curve.parameters[:2] == pytest.approx((0.0277285, 0.0001044), abs=5e-8)
    assert result.curve.k == pytest.approx(89.99523, abs=5e-5)
    assert result.stderr["alpha"] == pytest.approx(0.0091217, abs=1e-7)
    assert result.stderr["beta"] == pytest.approx(0.0000199, abs=5e-8)
    assert result.stderr["k"] == pytest.approx(14.21349, abs=5e-5)
    assert result.peak.size == pytest.approx(96.52, abs=0.005)
    assert result.warnings == ()


def test_the_raytracer_gives_the_published_values_and_rests_on_a_bound():
    sizes, throughput = published("raytracer.csv")
    first = fit(sizes[:6], throughput[:6])
    assert first.curve.parameters == pytest.approx((0.02444, 0.00163, 20.85605), abs=1e-5)
    whole = fit(sizes, throughput)
    assert whole.curve.parameters == pytest.approx((0.05777, 0, 21.849), rel=1e-4)
    assert whole.at_bounds == ("beta",)
    assert whole.peak is None


def test_least_squares_agrees_with_curve_fit_on_repeated_and_fractional_sizes():
    def law(n, alpha, beta, k):
        return k * n / (1 + alpha * (n - 1) + beta * n * (n - 1))

    sizes = np.array([2.5, 2.5, 2.5, 4, 7.25, 12, 12, 20, 33, 50, 50])
    measured = law(sizes, 0.05, 0.002, 8) + np.random.default_rng(0).normal(0, 1, len(sizes))
    values, covariance = optimize.curve_fit(law, sizes, measured, (0.05, 0.002, 8))
    result = fit(sizes, measured, curve="usl")
    assert result.curve.parameters == pytest.approx(values, rel=1e-4)
    assert list(result.stderr.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert result.rmse == pytest.approx(np.sqrt(np.mean((law(sizes, *values) - measured) ** 2)))


def test_counts_give_the_maximum_of_the_beta_binomial_likelihood():
    def rates(p, rho):
        return stats.betabinom.sf(ODD // 2, ODD, p * (1 / rho - 1), (1 - p) * (1 / rho - 1))

    wins = np.random.default_rng(0).binomial(500, rates(0.7, 0.15))
    best = optimize.minimize(
        lambda x: -stats.binom.logpmf(wins, 500, rates(*x)).sum(), (0.7, 0.15), method="Nelder-Mead"
    )
    result = fit(ODD, trials=500, successes=wins)
    assert (result.family, result.method) == ("correlated_jury", "binomial")
    assert result.curve.parameters == pytest.approx([*best.x, 1], abs=5e-4)


def test_one_robot_has_the_textbook_error_however_its_trials_are_listed():
    pooled = fit([1], trials=[100], successes=[70])
    listed = fit([1] * 100, [1] * 70 + [0] * 30)
    for result in (pooled, listed):
        assert result.curve.p == pytest.approx(0.7)
        assert result.stderr["p"] == pytest.approx(np.sqrt(0.7 * 0.3 / 100))


@pytest.mark.parametrize(
    "curve",
    [
        Linear(0.3),
        Linear(0),
        Jury(0.6),
        Jury(0.4),
        Jury(0.7, 0.1),
        USL(0.02, 0.0003),
        USL(0.675, 0.0016, 0.61),
        USL(0.05, 0, 3e12),
        USL(0.05, 0.001, 2e-12),
        USL(-0.02, 0.001, 5),
        USL(1.5, 0.01, 5),
    ],
    ids=str,
)
def test_auto_recovers_a_curve_from_exact_data_without_a_row_for_one_robot(curve):
    result = fit(WIDE[1:], curve.performance(WIDE[1:]))
    assert type(result.curve) is type(curve)
    assert result.curve.parameters == pytest.approx(curve.parameters, rel=1e-5, abs=0)
    assert all(each.delta_bic > 2 for each in result.ranking[1:])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "curve", "sizes", "noise"),
    [
        ("linear", Linear(0.3, k=10), WIDE[:6], 0.2),
        ("usl", USL(0.03, 0.0005, 10), WIDE, 2.0),
        ("jury", Jury(0.6), ODD, None),
        ("correlated_jury", Jury(0.7, 0.2), ODD, None),
    ],
    ids=["linear", "usl", "jury", "correlated_jury"],
)
def test_intervals_and_bands_cover_the_truth(family, curve, sizes, noise):
    random = np.random.default_rng(1)
    truth = curve.performance(sizes)
    covered = []
    for _ in range(150):
        if noise:
            result = fit(sizes, random.normal(truth, noise), curve=family)
        else:
            result = fit(sizes, trials=250, successes=random.binomial(250, truth), curve=family)
        claims = list(zip(result.intervals.values(), curve.parameters, strict=False))
        claims.append((np.ravel(result.band(sizes[3])), truth[3]))
        if result.peak:
            claims.append((result.peak.interval, np.sqrt((1 - curve.alpha) / curve.beta)))
        covered.append([low <= value <= high for (low, high), value in claims])
    shares = np.mean(covered, axis=0)
    assert ((shares >= 0.90) & (shares <= 0.99)).all(), shares


def test_counts_that_scatter_too_much_widen_the_errors():
    rates = Jury(0.6).performance(ODD)
    calm = fit(ODD, trials=1000, successes=np.round(1000 * rates), curve="jury")
    wild = np.round(1000 * (rates + 0.06 * (-1) ** np.arange(len(ODD))))
    result = fit(ODD, trials=1000, successes=wild, curve="jury")
    assert result.stderr["p"] > 3 * calm.stderr["p"]
    assert "widened" in result.warnings[0]


@pytest.mark.parametrize(
    ("sizes", "performance", "curve", "warning"),
    [
        ([4, 4, 8, 8], [30, 31, 50, 52], "usl", "2 team sizes for 3 parameters"),
        ([1, 4, 8], [10, 30, 45], "auto", "3 team sizes for 3 parameters"),
        ([5, 5, 5], [0.7, 0.72, 0.69], "auto", "one team size"),
        ([40, 41, 42, 43, 44], [90, 93, 89, 92, 91], "auto", "cannot determine"),
        ([1, 2, 3], [1, 1.9, 2.5], "auto", "too few to try usl"),
        (WIDE[:6], USL(0.02, 0.0003, 5).performance(WIDE[:6]), "usl", "peak lies beyond"),
        (WIDE, USL(0.05, 0.004).performance(WIDE), "linear", "does not fit"),
        (ODD, USL(0.03, 0).performance(ODD), "linear", "bend away"),
        (ODD, Jury(0.75, 0.3).performance(ODD), "jury", "flat line"),
    ],
)
def test_warnings(sizes, performance, curve, warning):
    assert warning in " ".join(fit(sizes, performance, curve=curve).warnings)


def test_a_success_rate_that_would_pass_1_gets_a_warning():
    result = fit([1, 2, 3, 4], trials=100, successes=[20, 36, 50, 62], curve="usl")
    assert any("above 1" in warning for warning in result.warnings)


def test_a_team_that_is_always_right_has_p_on_its_bound():
    result = fit(ODD, trials=50, successes=[50] * len(ODD))
    assert (result.curve, result.at_bounds) == (Jury(1), ("p",))
    assert 0.9 < result.intervals["p"][0] < 1


@pytest.mark.filterwarnings("error")
def test_any_table_gives_a_curve_and_ordered_intervals():
    random = np.random.default_rng(2)
    for _ in range(15):
        sizes = np.ceil(random.random(random.integers(1, 9)) * 10 ** random.uniform(0, 5))
        if random.random() < 0.5:
            result = fit(sizes, random.random(len(sizes)) * 10 ** random.uniform(-3, 3))
        else:
            result = fit(sizes, trials=3, successes=random.integers(1, 4, len(sizes)))
        assert np.isfinite(result.curve.performance(sizes)).all()
        for name, (low, high) in result.intervals.items():
            assert low <= result.parameters[name] <= high


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sizes": [1, 2]}, "either performance"),
        ({"sizes": [1, 2], "performance": [1]}, "1 numbers for 2"),
        ({"sizes": [], "performance": []}, "list of numbers"),
        ({"sizes": [0, 2], "performance": [1, 2]}, "row 0: the team size is 0"),
        ({"sizes": [1, 2], "performance": [1, np.nan]}, "row 1: performance is nan"),
        ({"sizes": [1, 2], "performance": [0, 0]}, "0 for every team"),
        ({"sizes": [1], "trials": [5], "successes": [6]}, "more than the trials"),
        ({"sizes": [1], "trials": [5], "successes": [0.62]}, "expected a count"),
        ({"sizes": [1, 3], "performance": [60, 70], "curve": "jury"}, "% sign"),
        ({"sizes": [1], "trials": [5], "successes": [3], "curve": "linear"}, "rises for ever"),
        ({"sizes": [1], "performance": [1], "curve": "usk"}, "did you mean usl"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        fit(**arguments)
