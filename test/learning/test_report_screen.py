"""Quiet rounds and true changes, with the planner and the monitor as plain objects."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from swarmsplit import USL, load_mission
from swarmsplit.learning.learner import Learner
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome, Work

ZONES = Path(__file__).parents[2] / "examples/zones.csv"
TRUTH = {
    "packing": USL(0.14, 0.003, 36).performance,
    "aisles": lambda n: 22 * n / (1 + (n / 17) ** 6),
}


def shift(measured=True, robots=20, least=1, **learning):
    stated = {"packing": USL(0.14, 0.003, 36), "aisles": USL(0, 0.002, 23)}
    curves = (
        {name: {"fit": ZONES, "where": {"zone": name}} for name in TRUTH} if measured else stated
    )
    tasks = [
        {"name": name, "curve": curve, "controller": "external", "min_robots": least}
        for name, curve in curves.items()
    ]
    keys = {"objective": "sum", "rounds": "forever", "learning": learning}
    return load_mission({"robots": robots, "tasks": tasks, **keys}, notify=lambda note: None)


def run(mission, packing, noise=0.05, seed=0, busy=False):
    """`packing` gives each round's share of the capacity, and its orders.

    Return packing's team and its estimate, by round.
    """
    planner, monitor = Planner(mission, None, simulated=False), Monitor(mission)
    fleet, random = dict.fromkeys(mission.robot_names(), Presence()), np.random.default_rng(seed)
    teams, estimates = [], []
    for share, orders in packing:
        monitor.follow(plan := planner.update(fleet).plan)
        for team in plan.teams:
            name, size = team.task.name, len(team.robots)
            own = (share, orders) if name == "packing" else (1, np.inf)
            capacity = own[0] * TRUTH[name](size)
            done = min(capacity, own[1])
            work = Work(1, 1, done / capacity) if busy else None
            seen = max(done * random.normal(1, noise), 0)
            monitor.record(Outcome(plan.round, name, size, performance=seen, work=work))
        planner.close_round(monitor.close())
        teams.append(len(team.robots) if (team := plan.team_of("packing")) else 0)
        estimates.append(planner.task_list.items["packing"].task.curve.performance(7))
    return teams, np.array(estimates) / TRUTH["packing"](7)


BUSY, HALVED = [(1, np.inf)], [(0.5, np.inf)]


@pytest.mark.parametrize("measured", [True, False], ids=["measured", "stated"])
@pytest.mark.parametrize("half_life", [None, 20])
@pytest.mark.parametrize("start", [0, 8])
@pytest.mark.parametrize(("quiet", "orders"), [(1, 12), (3, 0), (5, 12), (5, 75)])
def test_quiet_rounds_are_forgotten(measured, half_life, start, quiet, orders):
    mission = shift(measured, half_life=half_life)
    usual = run(mission, BUSY)[0][0]
    teams, estimates = run(mission, BUSY * start + [(1, orders)] * quiet + BUSY * 10)
    assert teams[-1] >= usual - 1 and estimates[-1] == pytest.approx(1, abs=0.06)
    assert not measured or min(teams) >= usual - 1


@pytest.mark.parametrize("measured", [True, False], ids=["measured", "stated"])
@pytest.mark.parametrize(("orders", "least"), [(0, 1), (12, 1), (12, 0), (60, 1)])
def test_a_whole_night_is_forgotten_too(measured, orders, least):
    mission = shift(measured, robots=16, least=least, half_life=20)
    teams, estimates = run(mission, BUSY * 6 + [(1, orders)] * 40 + BUSY * 10)
    assert teams[-1] >= teams[0] - 1 and estimates[-1] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(("small_team", "share"), [(60, 1), (38, 0.45)], ids=["quiet", "a fall"])
def test_another_team_size_tells_a_quiet_spell_from_a_fall(small_team, share):
    learner, task = Learner(mission := shift()), mission.tasks[0]
    for round, (size, done) in enumerate([(8, 60)] * 8 + [(3, small_team)] * 3, 1):
        learner.observe(task, Outcome(round, task.name, size, performance=done))
        (found,) = learner.refit(round, [task]).estimates
        if round == 8:  # It follows the reports, but its band still holds the measured curve.
            assert found.curve.performance(8) == pytest.approx(60, rel=0.05)
            assert found.high[found.sizes.index(8)] > 130
    assert found.curve.performance(8) == pytest.approx(share * 134, rel=0.06)
    assert found.high[found.sizes.index(8)] < 1.15 * share * 134


@pytest.mark.parametrize("half_life", [None, 20])
@pytest.mark.parametrize(("busy", "rounds"), [(False, 10), (True, 5)])
@pytest.mark.parametrize("noise", [0.03, 0.1])
def test_a_capacity_that_halves_is_followed(half_life, busy, rounds, noise):
    mission = shift(robots=13, half_life=half_life)
    teams, estimates = run(mission, BUSY * 10 + HALVED * 30 + BUSY * 6, noise, busy=busy)
    assert estimates[10 + rounds : 40] == pytest.approx(0.5, abs=0.08)
    assert teams[39] < teams[9] and estimates[-1] == pytest.approx(1, abs=0.15)


def test_a_team_that_says_it_was_idle_teaches_no_fall():
    teams, estimates = run(shift(), [(1, 12)] * 30, busy=True)
    assert min(teams) >= teams[0] - 1 and estimates == pytest.approx(1, abs=0.05)


def test_lower_bounds_raise_a_curve_that_is_too_low():
    estimates = run(shift(False), [(2, 150)] * 10, busy=True)[1]
    assert 1.5 < estimates[-1] < 2.5


@pytest.mark.parametrize("odd", [0, 1e6])
@pytest.mark.parametrize("work", [None, Work(1, 1, 1.0)])
def test_no_single_report_overrules_measured_data(odd, work):
    learner, task = Learner(mission := shift()), mission.tasks[0]
    learner.observe(task, Outcome(1, task.name, 8, performance=odd, work=work))
    assert learner.refit(1, [task]).estimates[0].curve == task.curve


def test_what_is_held_back_outlasts_a_restart():
    first, task = Learner(mission := shift()), mission.tasks[0]
    outcome, second = Outcome(1, task.name, 8, performance=60), Learner(mission)
    for round in range(1, 8):
        if round == 4:
            second.restore(first.entry())
        for learner in (first, second)[: 1 + (round >= 4)]:
            learner.observe(task, replace(outcome, round=round))
    assert first.refit(7, [task]) == second.refit(7, [task])
    assert first.refit(7, [task]).estimates[0].curve.performance(8) == pytest.approx(60, rel=0.05)


def test_rounds_of_about_one_job_are_averaged():
    mission, random = replace(shift(), unit="picks/hour"), np.random.default_rng(0)
    learner, task, estimates = Learner(mission), mission.tasks[0], []
    for round, jobs in enumerate(counts := random.poisson(134 / 120, 150), 1):
        outcome = Outcome(round, task.name, 8, performance=120.0 * jobs, work=Work(1, 30, 1.0))
        learner.observe(task, outcome)
        estimates.append(learner.refit(round, [task]).estimates[0].curve.performance(8))
    means = 120 * np.cumsum(counts) / np.arange(1, 151)
    assert (estimates > 0.9 * np.minimum(means, 134)).all()
    assert (estimates < 1.1 * np.maximum(means, 134)).all()
