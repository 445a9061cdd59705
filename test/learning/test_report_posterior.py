import numpy as np
import pytest

from swarmsplit.curves import USL, Curve, Jury, Linear, Table
from swarmsplit.learning.forecast import forecast
from swarmsplit.learning.report_posterior import PerformanceReport, ReportPosterior

SIZES = np.array([1, 2, 4, 7, 12, 20, 30])
NOISES = {
    "slight": lambda rng, mean: mean * rng.normal(1, 0.02),
    "heavy": lambda rng, mean: mean * rng.gamma(6, 1 / 6),
    "counts": lambda rng, mean: float(rng.poisson(mean)),
}


class Coverage(Curve):
    def performance(self, n):
        return 50 * (1 - 0.85**n)


def learn(guess, truth, rng, *, noise="slight", reports=40, strength=10):
    posterior = ReportPosterior.prior(guess, strength, largest=30)
    for n in rng.choice(SIZES, reports).tolist():
        posterior = posterior.updated(
            PerformanceReport(n, NOISES[noise](rng, truth.performance(n)))
        )
    return forecast(posterior, 30)


@pytest.mark.parametrize("guess", [Linear(0.5), Jury(0.6), USL(0.1, 0.05), Table([1.0] * 30)])
@pytest.mark.parametrize("truth", [Linear(0.2), USL(0.05, 0.01, 400), USL(0.3, 0, 0.01)])
def test_any_guess_gives_way_to_reports_of_another_shape_and_unit(guess, truth):
    found = learn(guess, truth, np.random.default_rng(1), reports=60)
    assert found.curve.performance(SIZES) == pytest.approx(truth.performance(SIZES), rel=0.06)
    assert found.retrograde == (truth == USL(0.05, 0.01, 400))


@pytest.mark.slow
@pytest.mark.parametrize("noise", NOISES)
def test_the_band_covers_the_truth_whatever_the_noise(noise):
    rng = np.random.default_rng(2)
    covered = []
    for _ in range(100):
        usl = USL(rng.uniform(0, 0.4), rng.uniform(0, 0.01), rng.uniform(2, 9))
        truth = (usl, Linear(rng.uniform(0, 0.8)), Coverage())[rng.integers(3)]
        found = learn(Linear(0.5), truth, rng, noise=noise)
        values = truth.performance(found.sizes)
        covered.append((found.low <= values) & (values <= found.high))
    assert 0.9 <= np.mean(covered) <= 0.995


def test_the_band_is_as_wide_as_the_noise_demands():
    slight, heavy = (
        learn(Linear(0.5), Linear(0.2), np.random.default_rng(3), noise=noise, reports=100)
        for noise in ("slight", "heavy")
    )
    assert slight.high[6] / slight.low[6] < 1.06
    assert heavy.high[6] / heavy.low[6] > 1.15


def test_noise_alone_does_not_make_a_peak():
    rng = np.random.default_rng(4)
    found = [learn(Linear(0.5), USL(0.5, 0, 3), rng, noise="heavy") for _ in range(40)]
    assert sum(each.retrograde for each in found) <= 2


def test_a_stronger_prior_is_moved_less():
    found = [
        learn(Linear(0.5), USL(0, 0, 0.8), np.random.default_rng(5), reports=1, strength=strength)
        for strength in (0, 10, 1000)
    ]
    moved = [np.abs(np.log(f.curve.performance(SIZES) / (0.5 + SIZES / 2))).mean() for f in found]
    assert moved[0] > moved[1] > moved[2]
    assert moved[2] < 0.02


def test_a_table_keeps_its_steps_when_only_its_unit_is_wrong():
    steps = np.repeat([1.0, 5.0, 6.0], 10)
    found = learn(Table(steps), Table(3 * steps), np.random.default_rng(6))
    assert found.curve.values == pytest.approx(3 * steps, rel=0.06)
