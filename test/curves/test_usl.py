import math

import numpy as np
import pytest

from swarmsplit import USL


@pytest.mark.parametrize(
    ("alpha", "beta", "largest"),
    [
        (0.1, 0, None),
        (-0.1, 0.01, None),
        (-0.1, 0, 10),  # The denominator is exactly 0 at 11.
        (-1 / 49, 0, 49),  # Rounding leaves 1e-16 of it at 50.
        (-0.3, 0, 4),
        (-0.21, 0.01, 10),  # It touches 0 at 11, and rises again.
        (-0.3, 0.01, 4),
        (-1, 0, 1),
        (-1e300, 0, 1),
    ],
)
def test_teams_end_before_the_denominator_reaches_zero(alpha, beta, largest):
    curve = USL(alpha, beta)
    assert curve.max_robots == largest
    if largest:
        assert 0 < curve.performance(largest) < 1e6
        assert math.isnan(curve.performance(largest + 1))


@pytest.mark.parametrize("relative", [True, False])
def test_gains_that_are_said_to_fall_do(relative):
    rng = np.random.default_rng(0)
    verdicts = []
    for _ in range(1500):
        beta = rng.choice([0, 10 ** rng.uniform(-5, -1)])
        curve = USL(rng.choice([-1, 1]) * 10 ** rng.uniform(-4, 0), beta)
        parameters = np.array(curve.parameters)[:, None]
        high = min(USL.peaks(parameters)[0], curve.max_robots or 300, rng.integers(3, 300))
        low = rng.integers(1, high + 1)
        verdicts.append(USL.gains_fall(parameters, np.array([low]), np.array([high]), relative)[0])
        values = curve.performance(np.arange(low, high + 1))
        if verdicts[-1]:
            assert (np.diff(np.log(values) if relative else values, 2) <= 1e-12).all(), curve
    assert 0.5 < np.mean(verdicts) < 1
