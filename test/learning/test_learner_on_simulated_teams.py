"""The learner's model is only an approximation of the robots: here it meets the real ones."""

from functools import cache

import numpy as np
import pytest

from swarmsplit.allocation import allocate
from swarmsplit.curves import Jury
from swarmsplit.learning.learner import Learner
from swarmsplit.mission.mission import Learning, Mission, Task
from swarmsplit.records.rounds import Outcome
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules.choice import BASELINES
from swarmsplit.tasks.vote.world import World

pytestmark = pytest.mark.slow

CONTROLLERS = ("centralized", "decentralized", "iterative")
ROBOTS = 55


def task_of(controller, interference=False):
    world = World(fill=0.53)
    return Task("floor", Jury(0.6), world=world, controller=controller, interference=interference)


@cache
def simulated(task, size, round):
    trial = task.simulation(RobotModel()).trial(size, 100 * round + size)
    return Outcome(round, task.name, size, **vars(trial))


def accuracy(task, size, trials):
    """Return the team's accuracy in rounds that no learner has seen."""
    return np.mean([simulated(task, size, 1000 + trial).correct for trial in range(trials)])


def closed_loop(task, rounds, *, told=None, **learning):
    """Return each round's estimate, for a task that may take the whole fleet."""
    told = told or task
    learner = Learner(Mission(ROBOTS, (told,), learning=Learning(**learning)))
    estimates = list(learner.refit(0, [told]).estimates)
    for round in range(1, rounds + 1):
        (size,) = allocate([estimates[-1].next_curve], ROBOTS).teams
        learner.observe(told, simulated(task, size, round))
        estimates += learner.refit(round, [told]).estimates
    return estimates


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_the_curve_predicts_fresh_trials(controller):
    task = task_of(controller)
    learner = Learner(Mission(ROBOTS, (task,)))
    for round in range(1, 301):
        learner.observe(task, simulated(task, (5, 11, 17)[round % 3], round))
    (estimate,) = learner.refit(300, [task]).estimates
    assert estimate.curve.performance(11) == pytest.approx(accuracy(task, 11, 600), abs=0.05)
    assert estimate.curve.rho > 0.02


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_robots_that_pass_through_each_other_are_never_called_retrograde(controller):
    estimates = closed_loop(task_of(controller), 30, told=task_of(controller, interference=True))
    assert not any(estimate.retrograde for estimate in estimates)
    assert allocate([estimates[-1].curve], ROBOTS).teams == (ROBOTS,)


def test_interference_that_the_mission_does_not_state_is_found_too():
    estimates = closed_loop(task_of("centralized", True), 20, told=task_of("centralized"))
    assert estimates[-1].retrograde


@pytest.mark.parametrize(
    ("controller", "ground_truth"), [*((c, True) for c in CONTROLLERS), ("centralized", False)]
)
def test_a_crowded_arena_is_found_retrograde_and_gets_a_better_team(controller, ground_truth):
    task = task_of(controller, interference=True)
    estimate = closed_loop(task, 30, ground_truth=ground_truth)[-1]
    (size,) = allocate([estimate.curve], ROBOTS).teams
    assert estimate.retrograde
    assert 9 <= size <= 27
    if controller == "centralized":
        assert accuracy(task, size, 200) > accuracy(task, ROBOTS, 200) + 0.1


@pytest.mark.parametrize("rule", BASELINES)
def test_the_curve_of_a_baseline_predicts_fresh_trials(rule):
    task = task_of(rule)
    learner = Learner(Mission(ROBOTS, (task,)))
    for round in range(1, 401):
        learner.observe(task, simulated(task, (3, 7, 11)[round % 3], round))
    (estimate,) = learner.refit(400, [task]).estimates
    assert estimate.curve.performance(7) == pytest.approx(accuracy(task, 7, 800), abs=0.07)
