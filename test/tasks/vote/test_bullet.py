import subprocess
import sys

import numpy as np
import pytest

from swarmsplit.errors import InputError
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.world import World

Arena = pytest.importorskip("swarmsplit.tasks.vote.bullet").Arena

MODEL = RobotModel()
FLOOR = World(size=(40, 30)).floor(1)


@pytest.mark.slow
@pytest.mark.parametrize(("robots", "interference"), [(29, True), (29, False), (5600, False)])
def test_sensors_match_the_geometry(textbook_arena, robots, interference):
    exact = textbook_arena(FLOOR, robots, MODEL, interference=interference, seed=1)
    with Arena(FLOOR, robots, MODEL, interference=interference, seed=1) as arena:
        (ranges, on_white), (true_ranges, truly_white) = arena.sense(), exact.sense()
    assert np.isfinite(true_ranges).any()
    assert np.array_equal(on_white, truly_white)
    assert np.minimum(ranges, 4.5) == pytest.approx(np.minimum(true_ranges, 4.5), abs=0.03)


def test_bodies_move_as_commanded(textbook_arena):
    exact = textbook_arena(FLOOR, 6, MODEL, interference=False, seed=2)
    with Arena(FLOOR, 6, MODEL, interference=False, seed=2) as arena:
        for step in range(200):
            drives = (np.arange(6) + step) % 2
            for each in (arena, exact):
                each.step(0.1 * drives, 0.7 * (1 - drives))
        exact.poses[:, 2] %= 2 * np.pi
        assert arena.poses == pytest.approx(exact.poses, abs=1e-4)
        assert np.array_equal(arena.neighbours(), exact.neighbours())


@pytest.mark.parametrize("interference", [False, True])
def test_walls_stop_all_robots_and_only_bodies_stop_each_other(interference):
    nearest = np.inf
    with Arena(FLOOR, 25, MODEL, interference=interference, seed=1) as arena:
        for _ in range(500):
            arena.step(np.full(25, 0.1), np.zeros(25))
            x, y, _ = arena.poses.T
            nearest = min(
                nearest, np.hypot(x - x[:, None], y - y[:, None])[~np.eye(25, dtype=bool)].min()
            )
    assert (nearest > 2 * MODEL.body_radius - 0.25) == interference
    assert np.min([x, y, 40 - x, 30 - y]) > MODEL.radius(interference) - 0.15


def test_a_removed_robot_is_neither_seen_nor_heard_nor_moved(textbook_arena):
    exact = textbook_arena(FLOOR, 29, MODEL, interference=True, seed=1)
    exact.poses = exact.poses[15:]
    with Arena(FLOOR, 29, MODEL, interference=True, seed=1) as arena:
        for seat in (*range(15), 0):
            arena.remove(seat)
        assert arena.sense()[0][15:] == pytest.approx(exact.sense()[0], abs=0.03)
        assert arena.neighbours().sum() == exact.neighbours().sum() > 0
        before = arena.poses.copy()
        arena.step(np.full(29, 0.1), np.zeros(29))
        assert (arena.poses != before).any(axis=1).tolist() == [False] * 15 + [True] * 14


def test_a_window_without_a_display_is_refused(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    with pytest.raises(InputError, match="DISPLAY"):
        Arena(FLOOR, 1, MODEL, interference=False, seed=1, gui=True)


def test_pybullet_prints_nothing():
    script = "import swarmsplit.tasks.vote.bullet; print('only this')"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.stdout, done.stderr) == (b"only this\n", b"")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("controller", "robots", "interference"),
    [("centralized", 29, True), ("decentralized", 9, True), ("iterative", 9, False)],
)
def test_the_engines_agree_within_sampling_error(controller, robots, interference):
    """Independent seeds; the batch engine's many trials give the mean and the spread."""
    pytest.importorskip("numba")
    model = RobotModel(explore_min=150, explore_max=450, vote_interval=200, radio_range=12)
    trials = 20

    def measures(engine, seed, count):
        sweep = Sweep(World(fill=0.6), controller, [robots], 1, interference, model, seed, engine)
        batch = sweep.run(robots, range(count))
        correct = batch.first_opinions == sweep.world.truth
        return np.array([batch.samples.mean(axis=1), correct.mean(axis=1), np.log(batch.steps)])

    many, few = measures("batch", 1, 1000), measures("bullet", 2, trials)
    error = many.std(axis=1) * np.sqrt(1 / trials + 1 / 1000)
    assert (np.abs(few.mean(axis=1) - many.mean(axis=1)) < 3.5 * error).all()


def test_without_interference_the_engines_agree_trial_for_trial():
    pytest.importorskip("numba")
    batch, bullet = (
        Sweep(World(), "centralized", [10], 4, engine=engine).run(10, range(4))
        for engine in ("batch", "bullet")
    )
    assert np.array_equal(batch.steps, bullet.steps)
    # Bullet's rays are good to about 0.01 units, which now and then shifts a turn by one step.
    assert np.mean(batch.samples == bullet.samples) > 0.8
