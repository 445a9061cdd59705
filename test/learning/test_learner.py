from dataclasses import replace

import numpy as np
import pytest

from swarmsplit.allocation import allocate, score
from swarmsplit.curves import USL, Jury, Linear, Table, from_spec
from swarmsplit.learning.learner import Learner
from swarmsplit.mission.mission import Learning, Mission, Task
from swarmsplit.records.rounds import Outcome
from swarmsplit.tasks.vote.opinion import Opinion

NONE, BLACK, WHITE = Opinion.NONE, Opinion.BLACK, Opinion.WHITE
VOTE = Task("Halle Süd 2", Jury(0.6))
FORAGE = Task("forage", Linear(0.5), controller="external")


def learner(*tasks, robots=30, seed=0, **learning):
    return Learner(Mission(robots, tasks, seed=seed, learning=Learning(**learning)))


def outcome(rng, round, task, size, truth):
    """Return the outcome of a jury, or a report with 10% noise."""
    if task.controller == "external":
        performance = truth.performance(size) * rng.normal(1, 0.1)
        return Outcome(round, task.name, size, performance=performance)
    right = int(rng.binomial(size, truth.p))
    decision = WHITE if right + rng.uniform(-0.5, 0.5) > size / 2 else BLACK
    opinions = (WHITE,) * right + (BLACK,) * (size - right)
    return Outcome(round, task.name, size, decision, WHITE, first_opinions=opinions)


def history(rounds, truth=None):
    """Return each round's outcomes, with three of the same task among them."""
    rng, truths = np.random.default_rng(0), {VOTE: truth or Jury(0.8), FORAGE: USL(0.1, 0.01)}
    return [
        [
            (t, outcome(rng, round, t, int(rng.integers(1, 20)), truths[t]))
            for t in [VOTE] + [FORAGE] * 3
        ]
        for round in rounds
    ]


def feed(student, rounds):
    for outcomes in rounds:
        for task, each in outcomes:
            student.observe(task, each)
    return student


def final_share(tasks, truths, robots, rounds, seed, **learning):
    """Close the loop, and return the learned plan's share of the best performance."""
    rng, student = (
        np.random.default_rng(seed),
        learner(*tasks, robots=robots, seed=seed, **learning),
    )
    estimates = student.refit(0, tasks).estimates
    for round in range(1, rounds + 1):
        teams = allocate([estimate.next_curve for estimate in estimates], robots).teams
        for task, size, truth in zip(tasks, teams, truths, strict=True):
            student.observe(task, outcome(rng, round, task, size, truth))
        estimates = student.refit(round, tasks).estimates
    teams = allocate([estimate.curve for estimate in estimates], robots).teams
    return score(truths, teams)[0] / allocate(truths, robots).performance


def test_round_zero_is_the_prior_with_its_band():
    for task, estimate in zip(
        (VOTE, FORAGE), learner().refit(0, [VOTE, FORAGE]).estimates, strict=True
    ):
        assert (estimate.task, estimate.curve, estimate.next_curve) == (
            task.name,
            *[task.curve] * 2,
        )
        assert (estimate.observations, estimate.retrograde) == (0, False)
        assert estimate.sizes == tuple(range(1, 31))
        assert estimate.low[8] < task.curve.performance(9) < estimate.high[8]


@pytest.mark.parametrize("half_life", [None, 3.0])
def test_a_refit_depends_neither_on_order_within_a_round_nor_on_earlier_refits(half_life):
    rounds = history([1, 2, 3, 5, 6, 9])
    quiet = feed(learner(VOTE, FORAGE, half_life=half_life), rounds)
    busy = learner(FORAGE, VOTE, half_life=half_life)
    for outcomes in rounds:
        for task, each in reversed(outcomes):
            busy.observe(task, each)
            busy.refit(each.round + 1, [task])
    for round in range(9, 15):
        assert busy.refit(round, [VOTE, FORAGE]) == quiet.refit(round, [VOTE, FORAGE])


def test_the_seed_changes_what_is_explored_and_nothing_else():
    one, other = (feed(learner(VOTE, seed=seed), history([1])) for seed in (1, 2))
    pairs = [[s.refit(round, [VOTE]).estimates[0] for s in (one, other)] for round in range(1, 9)]
    assert any(a.next_curve != b.next_curve for a, b in pairs)
    assert all(replace(a, next_curve=b.next_curve) == b for a, b in pairs)


def test_without_exploration_plans_use_the_best_estimate():
    student = feed(learner(VOTE, FORAGE, explore=False), history([1, 2]))
    estimates = [
        e for round in range(2, 12) for e in student.refit(round, [VOTE, FORAGE]).estimates
    ]
    assert all(e.next_curve == e.curve not in (VOTE.curve, FORAGE.curve) for e in estimates)


def test_learning_can_be_turned_off():
    student = feed(learner(VOTE, FORAGE, enabled=False), history(range(1, 6)))
    for task, estimate in zip(
        (VOTE, FORAGE), student.refit(5, [VOTE, FORAGE]).estimates, strict=True
    ):
        assert estimate.curve == estimate.next_curve == task.curve


def test_forgetting_follows_a_change_and_returns_to_the_prior():
    rounds = history(range(1, 61), Jury(0.9)) + history(range(61, 91), Jury(0.6))
    forgetful, faithful = (feed(learner(VOTE, half_life=age), rounds) for age in (5.0, None))
    assert forgetful.refit(90, [VOTE]).estimates[0].curve.p == pytest.approx(0.6, abs=0.08)
    assert faithful.refit(90, [VOTE]).estimates[0].curve.p > 0.72
    assert forgetful.refit(1000, [VOTE]).estimates[0].curve == VOTE.curve


def test_without_ground_truth_the_true_colour_is_not_looked_at():
    rounds = history(range(1, 11))
    hidden = [[(task, replace(each, truth=NONE)) for task, each in outcomes] for outcomes in rounds]
    blind = feed(learner(VOTE, ground_truth=False), rounds).refit(10, [VOTE])
    assert blind == feed(learner(VOTE), hidden).refit(10, [VOTE])
    assert blind != feed(learner(VOTE), rounds).refit(10, [VOTE])


def test_outcomes_that_tell_nothing_change_nothing():
    student = feed(learner(VOTE, FORAGE), history([1]))
    before = student.refit(2, [VOTE, FORAGE])
    student.observe(VOTE, Outcome(2, VOTE.name, 0, truth=WHITE, timed_out=True))
    student.observe(VOTE, Outcome(2, VOTE.name, 2, truth=WHITE, first_opinions=(NONE, NONE)))
    for size, performance in ((0, 3.0), (4, None), (4, np.nan), (4, np.inf), (4, -1.0)):
        student.observe(FORAGE, Outcome(2, FORAGE.name, size, performance=performance))
    assert student.refit(2, [VOTE, FORAGE]) == before
    assert [estimate.observations for estimate in before.estimates] == [1, 3]


def test_only_set_prior_changes_a_prior():
    changed = replace(VOTE, curve=Jury(0.9))
    student = feed(learner(VOTE), history([1]))
    assert student.refit(1, [changed]) == student.refit(1, [VOTE])
    student.set_prior(changed)
    assert student.refit(1, [VOTE]) == learner().refit(1, [changed])


def test_the_band_ends_at_the_largest_team_and_grows_with_the_fleet():
    def sizes(student, task):
        return student.refit(1, [task]).estimates[0].sizes

    assert sizes(learner(robots=1000), replace(VOTE, max_robots=12))[-1] == 12
    assert len(sizes(learner(robots=10**6), VOTE)) <= 40
    student = learner(VOTE, robots=4)
    student.observe(VOTE, outcome(np.random.default_rng(0), 1, VOTE, 25, Jury(0.7)))
    assert sizes(student, VOTE)[-1] == 25


@pytest.mark.parametrize("ground_truth", [True, False])
@pytest.mark.parametrize("guess", [0.3, 0.5, 1.0])
def test_no_task_stays_starved_by_a_bad_guess(guess, ground_truth):
    tasks, truths = (VOTE, Task("starved", Jury(guess))), [Jury(0.7)] * 2
    assert allocate([task.curve for task in tasks], 30).teams[1] == 1
    assert final_share(tasks, truths, 30, 60, seed=1, ground_truth=ground_truth) > 0.97


@pytest.mark.parametrize("curve", [Jury(0.6), Table(Jury(0.6).performance(np.arange(1, 32)))])
def test_a_team_that_never_changes_is_tried_once_at_half_its_size(curve):
    rng, task = np.random.default_rng(0), Task("alone", curve)
    student, teams = learner(task, robots=31), [31]
    for round in range(1, 21):
        each = outcome(rng, round, task, teams[-1], Jury(0.7))
        student.observe(task, replace(each, samples=(80,) * teams[-1]))
        teams += allocate([student.refit(round, [task]).estimates[0].next_curve], 31).teams
    assert [size for size in teams if size < 29] in ([13], [14], [15])


def test_external_tasks_are_planned_alike_even_from_a_guess_that_starves_one():
    tasks = (replace(FORAGE, curve=Linear(1)), replace(FORAGE, name="cover"), VOTE)
    truths = [Linear(0.3), USL(0.05, 0.01, 5), Jury(0.7)]
    assert score(truths, allocate([task.curve for task in tasks], 40).teams)[0] < (
        0.1 * allocate(truths, 40).performance
    )
    assert np.mean([final_share(tasks, truths, 40, 40, seed) for seed in range(3)]) > 0.95


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("controller", ["centralized", "iterative", "external"])
@pytest.mark.parametrize(
    "curve",
    [
        *(Jury(0), Jury(1), Jury(0.3, 1), Linear(0), Linear(1), USL(-0.1, 0), USL(2, 0.5, 1e-6)),
        *(USL(0.6, 0.002, 0.52), Table([0]), Table([0, 0, 1, 5]), Table(np.linspace(0.5, 1, 200))),
    ],
    ids=lambda curve: str(curve)[:32],
)
def test_estimates_are_shipped_curves_that_allow_the_same_teams(curve, controller):
    rng, task = np.random.default_rng(0), Task("odd", curve, controller=controller)
    for robots, strength, half_life in ((1, 10, None), (24, 0, 0.001), (10**6, 1e9, 2)):
        student = learner(task, robots=robots, prior_strength=strength, half_life=half_life)
        for round, size in enumerate((1, 2000, 5, 2), start=1):
            opinions = tuple(map(Opinion, rng.integers(3, size=size)))
            decision, truth = map(Opinion, rng.integers(3, size=2))
            each = Outcome(round, "odd", size, decision, truth, 9, not decision, (), opinions)
            reported = rng.choice([0, 1e-300, 1, 1e300])
            student.observe(task, replace(each, samples=(round,) * size, performance=reported))
            (estimate,) = student.refit(round, [task]).estimates
            values = estimate.curve.performance(np.array(estimate.sizes))
            assert np.isfinite(estimate.high).all()
            assert ((estimate.low <= values) & (values <= estimate.high)).all()
            assert controller == "external" or max(estimate.high) <= 1
            for found in (estimate.curve, estimate.next_curve):
                assert from_spec(found.to_spec()) == found
                is_kept = isinstance(curve, Table) or found == curve  # A report may be held back.
                assert found.max_robots == (curve.max_robots if is_kept else None)
