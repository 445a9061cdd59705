"""Skipping steps equals taking them: the batch engine ends each trial as ``Robot`` does."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import swarmsplit
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.floors import PATTERNS
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.placement import capacity
from swarmsplit.tasks.vote.trial import step_through
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")


@pytest.fixture
def compare(textbook_arena):
    def compare(world, controller, robots, interference, model, seed):
        arena = textbook_arena(
            world.floor(seed), robots, model, interference=interference, seed=seed
        )
        stepped = step_through(arena, controller, model, seed, world.truth)
        assert Vote(world, controller, interference, model).trial(robots, seed) == stepped
        return stepped

    return compare


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("interference", [False, True])
def test_the_papers_team(compare, controller, interference):
    trial = compare(World(), controller, 29, interference, RobotModel(timeout=4000), 2**63 - 1)
    assert min(trial.first_opinions) > 0


@pytest.mark.parametrize("case", range(60))
def test_random_models_and_worlds(compare, case):
    random = np.random.default_rng(case)
    model = RobotModel(
        speed=random.choice([0.1, 0.25, random.uniform(0.05, 0.8)]),
        turn_rate=random.choice([3, 0.7, random.uniform(1, 45)]),
        sensor_range=random.uniform(2, 6),
        radio_range=random.uniform(0, 20),
        sample_spacing=random.choice([1, 0.01, random.uniform(0.2, 2)]),
        body_radius=random.uniform(0.3, 2),
        mean_run=random.choice([0.5, 20, 100, 1e6]),
        max_turn=random.choice([0, 4, 180]),
        avoid_left=random.choice([0, 0.5, 1]),
        explore_min=(shortest := random.integers(1, 120)),
        explore_max=shortest + random.choice([0, 3, 100]),
        vote_interval=random.integers(1, 90),
        polls_per_vote=random.integers(1, 8),
        timeout=random.integers(100, 600),
    )
    size = tuple(2 * random.integers(3, 25, 2) + 1)
    world = World(random.choice(list(PATTERNS)), random.uniform(0.3, 0.7), size)
    interference = case % 3 > 0
    robots = min(random.choice([1, 2, 7, 8, 16, 32, 33, 45]), capacity(world, model))
    compare(world, random.choice(list(CONTROLLERS)), int(robots), interference, model, case)


@pytest.mark.parametrize("size", [(75, 75), (400, 15), (15, 400)])
def test_a_crowd_that_spans_many_cells(compare, size):
    model = RobotModel(explore_min=250, explore_max=300)
    trial = compare(World(size=size), "centralized", 100, True, model, 1)
    assert 0 < np.mean(trial.samples) < 20


def test_a_full_arena_is_stuck_but_still_votes(compare):
    model = RobotModel(explore_min=50, explore_max=80)
    trial = compare(World(), "centralized", capacity(World(), model), True, model, 1)
    assert (max(trial.samples), trial.timed_out) == (0, False)


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("interference", [False, True])
def test_a_trial_is_untouched_by_those_before_it(controller, interference):
    sweep = Sweep(World(), controller, [40], 12, interference, RobotModel(timeout=5000))
    alone = [sweep.run(40, range(trial, trial + 1)) for trial in range(12)]
    for together, *parts in zip(sweep.run(40, range(12)), *alone, strict=True):
        assert np.array_equal(together, np.concatenate(parts))


@pytest.mark.slow
def test_a_new_controller_is_one_file_and_one_line_and_the_cache_notices(tmp_path):
    Vote(World(), "centralized", False, RobotModel()).trial(1, 0)
    package = Path(shutil.copytree(Path(swarmsplit.__file__).parent, tmp_path / "swarmsplit"))
    (package / "tasks/vote/controllers/gloomy.py").write_text(
        "def _black():\n    return 1\n"
        "def vote(belief, heard, model):\n"
        "    belief.opinion, belief.settled = _black(), True\n"
        "    belief.due += 1\n"
    )
    with (package / "tasks/vote/controllers/__init__.py").open("a") as registry:
        registry.write(
            "from . import gloomy\nCONTROLLERS['gloomy'] = Controller(gloomy.vote, True)"
        )
    script = (
        "from swarmsplit.sim.sweep import Sweep\nfrom swarmsplit.tasks.vote.world import World\n"
        "print(Sweep(World(fill=1), 'gloomy', [3], 4).run(3, range(4)).decisions.tolist())"
    )
    assert _python(script, tmp_path) == "[1, 1, 1, 1]"


@pytest.mark.slow
def test_compiled_code_is_cached_and_runs_where_nothing_can_be_written(tmp_path):
    (tmp_path / "kernel.py").write_text(
        "from swarmsplit.tasks.compiler import entry_point\n"
        "@entry_point\ndef double(x):\n    return 2 * x\n"
    )
    script = "from kernel import double; print(double(4), sum(double.stats.cache_hits.values()))"
    # Files in the folders' places stop even root from writing there.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "cache").touch()
    assert _python(script, tmp_path) == "8 0"
    (tmp_path / "cache").unlink()
    assert [_python(script, tmp_path) for _ in range(2)] == ["8 0", "8 1"]


def _python(script, folder):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
