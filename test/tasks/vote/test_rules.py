"""The baselines against theory, and what a rule is told and may do."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb

import numpy as np
import pytest
from scipy.stats import beta

from swarmsplit import InputError, Rule
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import WHITE
from swarmsplit.tasks.vote.robot import Ballot, Robot
from swarmsplit.tasks.vote.rules.choice import join_controller, new_rule, split_controller
from swarmsplit.tasks.vote.world import World


def trials(controller, robots, count, **settings):
    pytest.importorskip("numba")
    model = RobotModel(radio_range=99, **settings)
    return Sweep(World(fill=1), controller, [robots], 1, model=model).run(robots, range(count))


def wins_by_share(controller):
    """A useless sensor makes both colours equally good. Return P(white wins) for 1 to 4 of 5."""
    batch = trials(controller, 5, 12_000, sensor_error=0.5)
    whites = (batch.first_opinions == WHITE).sum(axis=1)
    return np.array([np.mean(batch.decisions[whites == k] == WHITE) for k in range(1, 5)])


def test_with_equal_qualities_the_voter_model_wins_as_often_as_its_initial_share():
    assert wins_by_share("voter") == pytest.approx([0.2, 0.4, 0.6, 0.8], abs=0.03)


def test_the_majority_rule_amplifies_the_initial_share():
    assert (abs(wins_by_share("majority") - 0.5) > np.array([0.3, 0.1, 0.1, 0.3]) + 0.05).all()


def test_one_bayesian_robot_is_right_with_the_exact_probability():
    """Sum over every run of samples until the posterior is credible, in exact fractions."""
    undecided, right, mean_samples = {0: 1.0}, 0.0, 0.0
    for samples in range(1, 340):
        reached, coins = np.zeros(samples + 1), samples + 2 * 3 - 1
        for white, chance in undecided.items():
            reached[white : white + 2] += chance * np.array([0.4, 0.6])
        below = np.cumsum([Fraction(comb(coins, k), 2**coins) for k in range(coins + 1)])
        undecided = {}
        for white in np.flatnonzero(reached).tolist():
            if Fraction(1, 10) <= below[white + 2] <= Fraction(9, 10):
                undecided[white] = reached[white]
            else:
                right += reached[white] * (below[white + 2] > 0.5)
                mean_samples += reached[white] * samples
    assert sum(undecided.values()) < 0.002
    batch = trials("bayes(prior=3)", 1, 20_000, sensor_error=0.4)
    assert np.mean(batch.decisions == WHITE) == pytest.approx(right, abs=0.006)
    assert batch.samples.mean() == pytest.approx(mean_samples, rel=0.04)


@pytest.mark.parametrize("credibility", [0.5, 0.9, 0.999])
def test_bayes_follows_the_beta_posterior_however_long_it_runs(credibility):
    rule = new_rule(f"bayes(credibility={credibility})")
    colours = np.repeat([0.7, 0.2], 6000) > np.random.default_rng(0).random(12_000)
    above_half = beta.sf(0.5, 10 + colours.cumsum(), 10 + (~colours).cumsum())
    expected = 0
    for is_white, chance in zip(colours.tolist(), above_half, strict=True):
        rule.sample(1 if is_white else -1)
        expected = (
            np.sign(chance - 0.5) if abs(chance - 0.5) > credibility - 0.5 + 1e-9 else expected
        )
        assert rule.opinion == expected
    assert expected == -1


@pytest.mark.parametrize(
    ("name", "own", "heard", "chosen"),
    [
        ("voter", 1, [(-1, 0.1)], -1),
        ("majority", 1, [(-1, 1), (-1, 1)], -1),
        ("majority", 1, [(-1, 1)], 1),
        ("direct_comparison", 1, [(-1, 0.7)], -1),
        ("direct_comparison", 1, [(-1, 0.6)], 1),
        ("cross_inhibition", 1, [(-1, 1)], 0),
        ("cross_inhibition", 1, [(1, 1)], 1),
        ("cross_inhibition", 0, [(-1, 1)], -1),
    ],
)
def test_what_a_baseline_makes_of_its_neighbours(name, own, heard, chosen):
    rule = new_rule(name)
    rule.opinion, rule.quality, rule.exploring, rule.until = own, 0.6, False, 0
    for _ in range(2):  # A neighbour counts once.
        for sender, message in enumerate(heard):
            rule.hear(sender, *message)
    rule.tick()
    assert (rule.opinion, rule.exploring) == (chosen, True)


class Diary(Rule):
    def __init__(self):
        self.lines = []

    def sample(self, colour):
        self.lines.append(colour)

    def hear(self, sender, number):
        self.lines.append((sender, number))

    def tick(self):
        self.lines.append(f"{self.seat} at {self.step}")
        if self.step == 0:
            self.send(True)


def test_a_rule_gets_its_samples_in_order_then_each_message_then_a_tick():
    robot = Robot("diary", RobotModel(sample_spacing=0.1, tick_interval=3), seed=1, seat=2)
    heard, ballots = {0: Ballot(), 5: Ballot(message=(0.5, 0, 0, 0))}, []
    for white in (True, True, False, False):
        robot.step(blocked=False, on_white=white, heard=lambda: heard)
        ballots.append(robot.ballot.message)
    assert robot._rule.lines == [(5, 0.5), "2 at 0", 1, -1, -1, (5, 0.5), "2 at 3"]
    assert ballots == [(1, 0, 0, 0)] * 3 + [()]


def test_messages_come_in_random_order_and_some_are_lost():
    robot = Robot("diary", RobotModel(tick_interval=1, message_loss=0.25), seed=1, seat=3)
    heard = {seat: Ballot(message=(0, 0, 0, 0)) for seat in range(3)}
    for _ in range(3000):
        robot.step(blocked=True, on_white=True, heard=lambda: heard)
    lines = robot._rule.lines
    lasts = [a[0] for a, b in pairwise(lines) if isinstance(a, tuple) and isinstance(b, str)]
    assert np.bincount(lasts) / len(lasts) == pytest.approx([1 / 3] * 3, abs=0.03)
    assert sum(isinstance(line, tuple) for line in lines) / 9000 == pytest.approx(0.75, abs=0.02)


def test_on_hardware_a_rule_does_not_tick_before_its_first_sample():
    robot = Robot("diary", RobotModel(max_turn=0), seed=1, seat=0, needs_evidence=True)
    for travelled in [0] * 30 + [1] + [0] * 10:
        robot.step(blocked=False, on_white=True, heard=dict, travelled=travelled)
    assert robot._rule.lines == [1, "0 at 30", "0 at 40"]


def test_settings_are_part_of_the_controllers_name():
    settings = {"a": 1e-7, "b": -2.5, "c": 123456789.0}
    assert split_controller(join_controller("mine", settings)) == ("mine", settings)


@pytest.mark.parametrize(
    ("controller", "words"),
    [
        ("bayes(prior=2.5)", "prior is 2.5; it must be a whole number"),
        ("bayes(priors=2)", "it has credibility, prior, feedback"),
        ("bayes(credibility=90)", "credibility lies from 0.5"),
        ("centralized(prior=2)", "choose from"),
        ("os.system", "choose from"),
        ("unheard_of", "--rule FILE"),
    ],
)
def test_a_wrong_controller_is_explained(controller, words):
    with pytest.raises(InputError, match=words):
        new_rule(controller)


def test_settings_reach_a_dataclass_and_are_never_overwritten_in_silence():
    @dataclass
    class Tidy(Rule):
        weight: float = 1

    class Careless(Rule):
        weight = 1

        def __init__(self):
            self.weight = 1

    assert new_rule("tidy(weight=0.5)").weight == 0.5
    with pytest.raises(InputError, match="weight has no effect"):
        new_rule("careless(weight=2)")


def test_a_built_in_rule_cannot_be_replaced():
    for name in ("Voter", "Iterative", "External"):
        with pytest.raises(InputError, match="another name"):
            type(name, (Rule,), {})
