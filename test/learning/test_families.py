import numpy as np
import pytest

from swarmsplit.curves import USL, Jury, Linear
from swarmsplit.learning import families
from swarmsplit.learning.posterior import spread_sizes

SIZES = spread_sizes(80)


def target(curve):
    return families.Target(SIZES, curve.performance(SIZES), np.full(SIZES.size, 1 / SIZES.size))


@pytest.mark.parametrize("curve", [Jury(0.53), Jury(0.8), Jury(0.4), Jury(0.7, 0.1)])
def test_a_jury_is_recovered(curve):
    found = families.jury(target(curve))
    assert found.p == pytest.approx(curve.p, abs=0.01)
    assert found.rho == pytest.approx(curve.rho, abs=0.015)


def test_a_linear_curve_is_recovered():
    assert families.linear(target(Linear(0.37))) == Linear(0.37)


@pytest.mark.parametrize("curve", [USL(0.02, 0.0003), USL(0.6376, 0.0021, 0.527), USL(0.3, 0, 40)])
def test_a_usl_curve_is_recovered(curve):
    assert families.usl(target(curve)).parameters == pytest.approx(curve.parameters, abs=1e-9)


def test_a_usl_fit_keeps_its_peak_and_its_ceiling():
    values = families.usl(target(Jury(0.9)), peak=12, ceiling=1).performance(np.arange(1, 200))
    assert values.argmax() + 1 == 12
    assert 0.95 < values.max() <= 1


def test_a_superlinear_target_gets_a_curve_without_a_pole():
    assert families.usl(target(USL(-0.01, 0))).max_robots is None


@pytest.mark.parametrize("last", [1, 2, 32, 33, 150, 10**9])
def test_spread_sizes_are_few_and_run_from_one_to_the_last(last):
    sizes = spread_sizes(last)
    assert (sizes[0], sizes[-1]) == (1, last)
    assert len(sizes) <= 32
    assert (np.diff(sizes) >= 1).all()
