"""The ranges of chance, against enumeration and SciPy."""

import math
from itertools import product

import numpy as np
import pytest
from scipy import stats

from swarmsplit.curves.wilson import wilson
from swarmsplit.report.page.predictions import check_predictions


@pytest.mark.parametrize("seed", range(20))
def test_the_range_is_the_narrowest_with_at_most_a_fortieth_on_each_side(seed):
    random = np.random.default_rng(seed)
    chances = random.uniform(0.3, 1, random.integers(1, 11))
    mass = np.zeros(len(chances) + 1)
    for rights in product((False, True), repeat=len(chances)):
        mass[sum(rights)] += math.prod(np.where(rights, chances, 1 - chances))
    score = check_predictions([(chance, True) for chance in chances])
    assert mass[: score.low].sum() <= 0.025 < mass[: score.low + 1].sum()
    assert mass[score.high + 1 :].sum() <= 0.025 < mass[score.high :].sum()
    assert score.expected == pytest.approx(mass @ np.arange(len(mass)))


def test_thousands_of_equal_chances_give_the_binomial_range():
    score = check_predictions([(0.73, True)] * 5000)
    assert (score.low, score.high) == stats.binom.interval(0.95, 5000, 0.73)


@pytest.mark.parametrize(
    ("chance", "right", "wrong", "verdict"),
    [
        (0.95, 3, 0, "too few to tell"),
        (0.95, 0, 3, "worse than predicted"),
        (1.0, 99, 1, "worse than predicted"),
        (0.7, 72, 28, "as predicted"),
        (0.5, 72, 28, "better than predicted"),
    ],
)
def test_a_verdict_claims_no_more_than_the_decisions_show(chance, right, wrong, verdict):
    assert (
        check_predictions([(chance, True)] * right + [(chance, False)] * wrong).verdict == verdict
    )


@pytest.mark.parametrize(("right", "decisions"), [(0, 1), (1, 1), (7, 10), (480, 1000)])
def test_wilson(right, decisions):
    interval = stats.binomtest(right, decisions).proportion_ci(method="wilson")
    assert wilson(right, decisions) == pytest.approx(interval, abs=1e-6)
