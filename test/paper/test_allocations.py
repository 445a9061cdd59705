"""With the paper's own accuracies, the allocator must say what the paper's text says."""

from dataclasses import replace

import numpy as np
import pytest

from swarmsplit.paper.allocations import Allocations, statements
from swarmsplit.paper.published import TABLE_I


@pytest.fixture(scope="module")
def allocations():
    return Allocations.of(TABLE_I, quick=True)


def test_the_numbers_in_the_text(allocations):
    assert [(row.ours, row.paper) for row in statements(allocations)] == [
        (9, 9),
        (6, 6),
        (8, 8),
        (322, 322),
    ]


def test_three_tasks_have_three_best_splits_among_all(allocations):
    for landscape in allocations.triples:
        n = landscape.robots
        assert len(np.unique(landscape.splits, axis=0)) == (n - 1) * (n - 2) // 2
        assert landscape.best.sum() == 3


def test_of_two_tasks_the_harder_gets_more_and_equal_ones_the_same(allocations):
    hardest, harder, equal = (pair.chosen for pair in allocations.pairs)
    assert min(hardest[0], harder[0]) > 15
    assert equal == (15, 15)
    assert not replace(allocations.pairs[2], chosen=(13, 17)).allocator_is_best


def test_only_large_fleets_favour_the_hardest_task(allocations):
    teams = dict(zip(allocations.trend.fleets, allocations.trend.teams, strict=True))
    assert teams[15].argmax() != 0
    assert teams[1000][0] > 800
