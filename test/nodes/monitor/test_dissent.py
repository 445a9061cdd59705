import numpy as np
import pytest

from swarmsplit.nodes.monitor.dissent import Dissent
from swarmsplit.records.rounds import Outcome
from swarmsplit.tasks.vote.opinion import Opinion


def suspects(p, stuck):
    """Return all who were ever suspected in 100 rounds on floors of either colour."""
    random, dissent, found = np.random.default_rng(0), Dissent(), set()
    for round in range(100):
        whites = (random.random(7) < p) == (random.random() < 0.5)
        whites[0] |= stuck
        opinions = tuple(Opinion.WHITE if white else Opinion.BLACK for white in whites)
        outcome = Outcome(round, "t", 7, robots=tuple("abcdefg"), first_opinions=opinions)
        found.update(dissent.observe(outcome))
    return found


@pytest.mark.parametrize("p", [0.55, 0.7, 0.9, 1])
def test_sound_robots_are_not_suspected_on_any_floor(p):
    assert suspects(p, stuck=False) == set()


def test_a_robot_that_always_sees_white_is():
    assert suspects(0.85, stuck=True) == {"a"}
