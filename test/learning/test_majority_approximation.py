import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from swarmsplit.learning.majority import amplification, probit, teammates


@pytest.mark.parametrize("rho", [0, 0.003, 0.02, 0.07, 0.15, 0.3, 0.6, 0.9])
def test_the_closed_form_matches_the_beta_binomial_sum(rho):
    n = np.array([1, 2, 3, 4, 7, 12, 29, 100, 1001])
    for p in (0.2, 0.45, 0.52, 0.58, 0.66, 0.75, 0.85, 0.93, 0.99):
        spread = 1 / rho - 1 if rho else None
        right = stats.betabinom(n, p * spread, (1 - p) * spread) if rho else stats.binom(n, p)
        exact = right.sf(n // 2) + right.pmf(n / 2) / 2
        z = probit(np.array(p))
        assert ndtr(z * amplification(z, rho, teammates(n))) == pytest.approx(exact, abs=0.004)
