"""Every controller, a user's among them, does the same in the batch engine, PyBullet and ROS."""

import sys
from pathlib import Path

import numpy as np
import pytest

from swarmsplit.bringup.batch_run import simulate_team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules.choice import BUILT_IN
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.trial import step_through
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")
pytest.importorskip("pybullet")

GOSSIP = Path(__file__).parents[3] / "examples/gossip.py"
CONTROLLERS = (*BUILT_IN, "gossip")
FLAWS = {"sensor_error": 0.2, "message_loss": 0.3, "faulty": 0.2}
BRIEF = {"explore_min": 150, "explore_max": 300, "vote_interval": 100, "timeout": 1000}
load_rules([GOSSIP])


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_the_batch_engine_matches_stepping_one_by_one(textbook_arena, controller):
    world, decisions = World(fill=0.7), []
    for seed, (interference, settings) in enumerate(
        [(False, FLAWS), (True, FLAWS), (False, {"tick_interval": 37}), (True, {"speed": 0.5})]
    ):
        model = RobotModel(radio_range=20, **BRIEF | settings)
        arena = textbook_arena(world.floor(seed), 6, model, interference=interference, seed=seed)
        trial = Vote(world, controller, interference, model).trial(6, seed)
        assert step_through(arena, controller, model, seed, world.truth) == trial
        decisions.append(trial.decision)
    assert any(decisions)


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_a_trial_is_untouched_by_those_before_it(controller):
    sweep = Sweep(World(), controller, [9], 1, model=RobotModel(**BRIEF))
    for together, alone in zip(sweep.run(9, range(6)), sweep.run(9, range(5, 6)), strict=True):
        assert np.array_equal(together[5:], alone)


@pytest.mark.slow
@pytest.mark.parametrize("controller", CONTROLLERS)
def test_pybullet_gives_the_batch_engines_trials_where_bodies_do_not_touch(controller):
    """Only a ray that ends within rounding of a wall can tell the two apart."""
    vote = Vote(World(fill=0.7), controller, False, RobotModel(radio_range=15, **BRIEF))
    same = [vote.trial(3, seed, "bullet") == vote.trial(3, seed) for seed in range(4)]
    assert sum(same) >= 3


@pytest.mark.slow
def test_ros_gives_pybullets_trials_and_a_report(start, write_mission, tmp_path):
    pytest.importorskip("rclpy")
    brisk = [{"rule": name, "exploration": 20, "broadcast": 20} for name in BUILT_IN[3:-1]]
    controllers = [*BUILT_IN[:3], *brisk, "bayes", {"rule": "gossip", "patience": 100}]
    tasks = [
        {"name": f"t{number}", "controller": each, "min_robots": 3, "interference": number % 2 == 0}
        for number, each in enumerate(controllers)
    ]
    model = {"sensor_error": 0.1, "message_loss": 0.2, "timeout": 500}
    mission, out = write_mission(tasks, robots=27, model=model), tmp_path / "out"
    command = sys.executable, "-m", "swarmsplit"
    assert start(*command, "run", mission, "--out", out, "--rule", GOSSIP).wait(300) == 0
    folder = RunFolder.open(out)
    history, stored = folder.history(), folder.mission()
    teams = history.plans[0].teams
    assert list(history.outcomes) == [simulate_team(stored, 1, team, "bullet") for team in teams]
    assert sum(bool(outcome.decision) for outcome in history.outcomes) >= 6

    from swarmsplit.bags.fleet import open_fleet
    from swarmsplit.messages.topics import MARKERS

    assert any(b"robots, expect" in m.data for m in open_fleet(out, None, (MARKERS,), print).kept)
    # The run opens without the rule's file, from its folder and from its bag.
    for source in (out, out / "bag"):
        report = start(*command, "report", source, "--out", tmp_path / "page")
        assert report.wait(120) == 0 and "warning" not in report.output()
        page = (tmp_path / "page/report.html").read_text(encoding="utf-8")
        assert page.count("<canvas") == 9 and "gossip(patience=100)" in page
