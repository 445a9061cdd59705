import numpy as np
import pytest
from scipy import stats

from swarmsplit.tasks.random_numbers import SEEDS, branch, uniform


@pytest.mark.parametrize(
    "number",
    [lambda i: uniform(0, i), lambda i: uniform(i, 0), lambda i: uniform(branch(SEEDS - 1, i), 1)],
    ids=["along a stream", "across seeds", "across branches"],
)
def test_successive_pairs_are_uniform_on_the_square(number):
    pairs = np.array([number(index) for index in range(40_000)]).reshape(2, -1, order="F")
    counts, *_ = np.histogram2d(*pairs, bins=16, range=[(0, 1), (0, 1)])
    assert counts.sum() == 20_000
    assert stats.chisquare(counts.ravel()).pvalue > 1e-3


def test_branches_are_distinct_seeds():
    seeds = {branch(seed, index) for seed in range(100) for index in range(100)}
    assert len(seeds) == 10_000
    assert all(0 <= seed < SEEDS for seed in seeds)


def test_arrays_wrap_as_python_integers_do():
    assert branch(SEEDS - 3, np.arange(50)).tolist() == [branch(SEEDS - 3, i) for i in range(50)]
