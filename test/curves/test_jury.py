import mpmath
import numpy as np
import pytest
from scipy import stats

from swarmsplit import Jury


@pytest.mark.parametrize("rho", [0, 1e-4, 0.003, 0.1, 0.9])
@pytest.mark.parametrize("p", [0.02, 0.45, 0.505, 0.6, 0.999])
def test_performance_is_the_chance_of_a_majority_with_a_coin_for_ties(p, rho):
    for n in (1, 2, 3, 4, 29, 255, 256, 257, 258, 3001):
        spread = 1 / rho - 1 if rho else None
        votes = stats.betabinom(n, p * spread, (1 - p) * spread) if rho else stats.binom(n, p)
        chances = votes.pmf(np.arange(n + 1))
        expected = chances[n // 2 + 1 :].sum() + (0 if n % 2 else chances[n // 2] / 2)
        assert Jury(p, rho).performance(n) == pytest.approx(expected, abs=1e-10)


def test_a_huge_correlated_team_is_right_when_its_floor_favours_the_truth():
    assert Jury(0.6, 0.1).performance(10**12) == pytest.approx(stats.beta(5.4, 3.6).sf(0.5), 1e-11)


@pytest.mark.parametrize("rho", [1e-18, 1e-29, 1e-300])
def test_a_vanishing_correlation_gives_the_independent_jury(rho):
    sizes = [3, 101, 1001, 100_001]
    assert Jury(0.501, rho).performance(sizes) == pytest.approx(
        Jury(0.501).performance(sizes), 1e-10
    )


def test_log_performance_keeps_its_digits_next_to_one():
    assert Jury(0.95).performance(101) == 1
    assert Jury(0.95).log_performance(101) == pytest.approx(
        -stats.binom.cdf(50, 101, 0.95), rel=1e-12, abs=0
    )


@pytest.mark.parametrize("rho", [0, 1e-9, 0.01, 0.999])
@pytest.mark.parametrize("p", [0.5000001, 0.6, 0.95, 1 - 1e-12])
def test_gains_keep_their_digits_in_any_team(p, rho):
    for k in (1, 2, 11, 12, 71, 10**4, 5 * 10**8, 5 * 10**11):
        with mpmath.workdps(60):
            right, wrong = mpmath.mpf(p), 1 - mpmath.mpf(p)
            odds = (right - wrong) * (right * wrong) ** k
            if rho:
                a, b = (share * (1 / mpmath.mpf(rho) - 1) for share in (right, wrong))
                odds = (
                    mpmath.beta(a + k + 1, b + k) - mpmath.beta(a + k, b + k + 1)
                ) / mpmath.beta(a, b)
            expected = float(mpmath.log(mpmath.binomial(2 * k - 1, k) * odds))
        found = Jury.log_gains(np.array([[p], [rho], [1]]), np.array([2.0 * k - 1]), relative=False)
        assert found[0] == pytest.approx(expected, rel=1e-14, abs=1e-13), k


def test_the_gains_of_pairs_fall_whatever_the_correlation():
    rng = np.random.default_rng(0)
    sizes = np.arange(1.0, 600, 2)
    for p, rho in zip(rng.uniform(0.5, 1, 60), 10 ** rng.uniform(-6, 0, 60), strict=True):
        parameters = np.array([[p], [rho], [1]]).repeat(len(sizes), axis=1)
        for relative in (True, False):
            assert (np.diff(Jury.log_gains(parameters, sizes, relative)) < 0).all()
