import math

import numpy as np
import pytest
from scipy.stats import binomtest

from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.tally import Batch, VoteTally


def test_totals_add_up_and_a_time_out_is_wrong():
    batch = Batch(
        decisions=np.array([2, 1, 0, 2]),
        steps=np.array([10, 20, 100, 60]),
        first_opinions=np.array([[2, 2], [1, 2], [0, 1], [2, 1]]),
        samples=np.array([[5, 5], [5, 5], [0, 5], [5, 12]]),
    )
    tally = VoteTally.of(batch, Opinion.WHITE)
    assert (tally.robots, tally.trials, tally.correct, tally.timeouts) == (2, 4, 2, 1)
    assert (tally.individual_accuracy, tally.samples_per_robot) == (4 / 7, 6)
    assert (tally.mean_steps, tally.sd_steps) == pytest.approx((30, np.std([10, 20, 60], ddof=1)))
    first, rest = (Batch(*(column[rows] for column in batch)) for rows in (np.s_[:1], np.s_[1:]))
    assert VoteTally.of(first, Opinion.WHITE) + VoteTally.of(rest, Opinion.WHITE) == tally


@pytest.mark.parametrize(("correct", "trials"), [(0, 1), (0, 9), (170, 250), (250, 250)])
def test_the_interval_is_wilsons(correct, trials):
    expected = binomtest(correct, trials).proportion_ci(method="wilson")
    assert VoteTally(1, trials, correct=correct).interval == pytest.approx(tuple(expected))


def test_a_mean_over_nothing_is_not_a_number():
    tally = VoteTally(3, trials=2, timeouts=2)
    assert all(map(math.isnan, [tally.mean_steps, tally.sd_steps, tally.individual_accuracy]))
