"""Noisy sensors, lost messages and faulty robots, against what theory says of them."""

import numpy as np
import pytest
from scipy.stats import binom

from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules.choice import BUILT_IN
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

BRIEF = {"explore_min": 150, "explore_max": 300, "vote_interval": 100, "timeout": 20_000}
PLAIN = World(fill=0.99)


def tally(controller, robots, world=PLAIN, trials=4000, **settings):
    sweep = Sweep(world, controller, [robots], trials, model=RobotModel(**BRIEF | settings))
    return sweep.tally(robots, range(trials))


@pytest.mark.slow
@pytest.mark.parametrize("controller", BUILT_IN)
def test_with_a_useless_sensor_every_rule_is_a_coin(controller):
    found = tally(controller, 5, sensor_error=0.5, radio_range=99)
    assert found.correct / (found.trials - found.timeouts) == pytest.approx(0.5, abs=0.03)
    assert found.timeouts < 400


def test_one_noisy_robot_is_right_as_often_as_the_majority_of_its_samples():
    sweep = Sweep(PLAIN, "centralized", [1], 1, model=RobotModel(sensor_error=0.4, **BRIEF))
    batch, right = sweep.run(1, range(20_000)), 0.99 * 0.6 + 0.01 * 0.4
    n = batch.samples[:, 0]
    exact = binom.sf(n // 2, n, right) + binom.pmf(n / 2, n, right) / 2
    assert np.mean(batch.decisions == PLAIN.truth) == pytest.approx(exact.mean(), abs=0.01)


def test_losing_every_message_is_having_no_radio():
    settings = {"world": World(), "trials": 2000, "timeout": 2000}
    deaf, mute = (
        tally("decentralized", 3, **settings, **s)
        for s in ({"message_loss": 1}, {"radio_range": 0})
    )
    assert deaf == mute and deaf.timeouts > 2 * tally("decentralized", 3, **settings).timeouts


@pytest.mark.parametrize(("faulty", "accuracy"), [(0.4, 1), (0.45, 0.75), (0.6, 0), (1, 0)])
def test_a_central_count_fails_when_the_faulty_are_the_majority(faulty, accuracy):
    found = tally("centralized", 5, faulty=faulty)
    assert (found.accuracy, found.timeouts) == (pytest.approx(accuracy, abs=0.02), 0)
    assert found.individual_accuracy == pytest.approx(1 - faulty, abs=0.01)
