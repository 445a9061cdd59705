"""Votes are drawn here from known curves, whose values come from SciPy's distributions."""

import numpy as np
import pytest
from scipy import stats

from swarmsplit.curves import USL, Jury, Table
from swarmsplit.learning.forecast import forecast
from swarmsplit.learning.teamwork import VotingRule
from swarmsplit.learning.vote_posterior import VotePosterior
from swarmsplit.learning.vote_result import VoteResult

GUESS = Jury(0.6)
SIZES = (1, 3, 7, 13, 21, 31)


def prior(curve=GUESS, strength=10, **options):
    return VotePosterior.prior(curve, strength, largest=31, **options)


def vote(rng, size, p, rho=0.0, *, known=True, counted=None, **fields):
    """Return a vote that is decided by ``counted`` jurors, the team's own robots first."""
    colour = int(rng.choice([-1, 1]))
    chance = rng.beta(p * (1 / rho - 1), (1 - p) * (1 / rho - 1)) if rho else p
    opinions = np.where(rng.random(max(size, counted or 0)) < chance, colour, -colour)
    decision = int(np.sign(opinions[: counted or size].sum()))
    return VoteResult(size, size, int(opinions[:size].sum()), decision, colour * known, **fields)


def after(posterior, votes):
    for each in votes:
        posterior = posterior.updated(each)
    return forecast(posterior, 31)


def majority(n, p, rho=0.0):
    if not rho:
        return stats.binom.sf(n // 2, n, p)
    return stats.betabinom.sf(n // 2, n, p * (1 / rho - 1), (1 - p) * (1 / rho - 1))


@pytest.mark.parametrize("strength", [0, 10, 200])
def test_lone_robots_give_the_conjugate_beta_posterior(strength):
    found = after(
        prior(strength=strength),
        [VoteResult(1, 1, 1, 1, 1)] * 48 + [VoteResult(1, 1, -1, -1, 1)] * 12,
    )
    beta = stats.beta(0.6 * strength + 48.5, 0.4 * strength + 12.5)
    assert (found.low[0], found.high[0]) == pytest.approx(beta.interval(0.95), abs=0.01)
    assert found.curve.p == pytest.approx(beta.median(), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("known", [True, False])
def test_the_band_covers_the_truth_about_as_often_as_it_says(known):
    rng = np.random.default_rng(1)
    covered = []
    for _ in range(120):
        p, rho = rng.uniform(0.55, 0.8), rng.choice([0, 0, rng.uniform(0.01, 0.15)])
        found = after(prior(), [vote(rng, n, p, rho, known=known) for n in rng.choice(SIZES, 15)])
        n = np.array([1, 9, 25])
        covered.append(
            (found.low[n - 1] <= (truth := majority(n, p, rho))) & (truth <= found.high[n - 1])
        )
    assert (np.mean(covered, axis=0) >= 0.88).all()
    assert np.mean(covered) <= 0.99


def test_correlated_teammates_are_noticed_and_count_for_less():
    rng = np.random.default_rng(2)
    alike, apart = (
        after(prior(), [vote(rng, 21, 0.7, rho) for _ in range(150)]) for rho in (0.12, 0)
    )
    assert alike.curve.rho == pytest.approx(0.12, abs=0.05)
    assert apart.curve.rho < 0.01
    assert alike.high[0] - alike.low[0] > 1.4 * (apart.high[0] - apart.low[0])


def test_agreement_alone_tells_accuracy_but_not_which_side_is_right():
    for p in (0.8, 0.2):
        rng = np.random.default_rng(3)
        found = after(prior(), [vote(rng, 15, p, known=False) for _ in range(60)])
        assert found.curve.p == pytest.approx(0.8, abs=0.04)


def test_a_lone_robot_without_ground_truth_teaches_nothing():
    once, often = (after(prior(), [VoteResult(1, 1, 1, 1)] * count) for count in (1, 50))
    assert (often.low[0], often.high[0]) == pytest.approx((once.low[0], once.high[0]), abs=0.005)


def test_robots_that_are_worse_than_a_coin_are_found_out():
    rng = np.random.default_rng(4)
    found = after(prior(), [vote(rng, 15, 0.35) for _ in range(30)])
    assert found.curve.p == pytest.approx(0.35, abs=0.05)
    assert not found.retrograde


def test_decisions_alone_are_enough():
    rng = np.random.default_rng(5)
    decisions = np.where(rng.random(300) < majority(9, 0.7), 1, -1)
    found = after(prior(), [VoteResult(9, 0, 0, decision, 1) for decision in decisions])
    assert found.curve.performance(9) == pytest.approx(majority(9, 0.7), abs=0.04)


@pytest.mark.parametrize(
    ("rule", "counted"),
    [(VotingRule.DECENTRALIZED, 5), (VotingRule.ITERATIVE, 45), (VotingRule.CENTRALIZED, 5)],
)
def test_a_team_that_does_worse_or_better_than_its_majority_is_rated_so(rule, counted):
    rng = np.random.default_rng(6)
    found = after(prior(rule=rule), [vote(rng, 15, 0.6, counted=counted) for _ in range(400)])
    truth = majority(counted, 0.6)
    assert abs(truth - majority(15, 0.6)) > 0.1
    assert found.curve.performance(15) == pytest.approx(truth, abs=0.05)


def test_time_outs_are_failures():
    rng = np.random.default_rng(7)
    votes = [vote(rng, n, 0.8, timed_out=rng.random() < 0.4) for n in rng.choice(SIZES, 200)]
    found = after(prior(), votes)
    assert found.curve.performance(13) == pytest.approx(0.6 * majority(13, 0.8), abs=0.07)
    assert found.curve.performance(13) > found.curve.performance(1)


def test_time_outs_of_large_teams_make_a_peak():
    rng = np.random.default_rng(8)
    votes = [vote(rng, n, 0.7, timed_out=n > 25) for n in rng.choice(SIZES, 60)]
    found = after(prior(), votes)
    assert found.retrograde
    assert 5 <= found.curve.performance(found.sizes).argmax() + 1 <= 21


@pytest.mark.parametrize("known", [True, False])
def test_accuracy_that_falls_with_team_size_makes_a_peak(known):
    def accuracy(n):
        return 0.5 + 0.3 * np.exp(-(n - 1) / 14)

    rng = np.random.default_rng(9)
    found = after(prior(), [vote(rng, n, accuracy(n), known=known) for n in rng.choice(SIZES, 300)])
    odd = np.arange(1, 32, 2)
    truth = majority(odd, accuracy(odd))
    assert found.retrograde
    assert truth[found.curve.performance(odd).argmax()] > 0.98 * truth.max()


@pytest.mark.parametrize("collides", [False, True])
def test_plain_juries_are_seldom_called_retrograde(collides):
    rng = np.random.default_rng(10)
    alarms = 0
    for _ in range(40):
        p, rho = rng.uniform(0.52, 0.9), rng.choice([0, 0.08])
        votes = [vote(rng, n, p, rho) for n in rng.choice(SIZES, 25)]
        alarms += after(prior(collides=collides), votes).retrograde
    assert alarms <= collides


def test_a_peak_in_the_prior_stands_until_outcomes_refute_it():
    rng = np.random.default_rng(11)
    start = prior(USL(0.6376, 0.0021, 0.527))
    assert after(start, []).retrograde
    assert after(start, [vote(rng, 13, 0.6)]).retrograde
    found = after(start, [vote(rng, n, 0.7) for n in rng.choice(SIZES, 200)])
    assert not found.retrograde
    assert found.curve.performance(31) == pytest.approx(majority(31, 0.7), abs=0.03)


@pytest.mark.parametrize(
    "curve", [Jury(0.7, 0.1), USL(0.675, 0.0016, 0.6093), Table([0.2, 0.2, 0.9, 0.6, 0.95] * 6)]
)
def test_a_very_strong_prior_is_not_moved(curve):
    rng = np.random.default_rng(12)
    found = after(prior(curve, 1e6), [vote(rng, 9, 0.55) for _ in range(5)])
    n = np.arange(3, 20, 2)
    assert found.curve.performance(n) == pytest.approx(curve.performance(n), abs=0.02)
