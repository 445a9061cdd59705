from dataclasses import replace

import pytest

from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

SWEEP = Sweep(World(), "decentralized", [9, 2, 5], 500, seed=7)


def in_one_piece(sweep):
    return tuple(sweep.tally(robots, range(sweep.trials)) for robots in sweep.sizes)


def interrupt(checkpoint, after):
    """Run the sweep until it has done this many trials."""
    done = []

    def progress(robots, trials):
        done.append(trials)
        if sum(done) >= after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_sweep(SWEEP, checkpoint=checkpoint, progress=progress)
    return sum(done)


@pytest.mark.parametrize("workers", [1, 5])
def test_results_depend_on_neither_workers_nor_chunks(workers):
    assert run_sweep(SWEEP, workers=workers).tallies == in_one_piece(SWEEP)


def test_results_depend_on_the_seed_but_not_on_the_other_sizes():
    assert run_sweep(replace(SWEEP, sizes=[5])).tallies[0] == run_sweep(SWEEP).tallies[1]
    assert run_sweep(replace(SWEEP, seed=8)).tallies != run_sweep(SWEEP).tallies


def test_pybullet_gives_the_same_in_other_processes():
    pytest.importorskip("pybullet")
    model = RobotModel(explore_min=50, explore_max=100)
    sweep = Sweep(World(), "centralized", [2, 20], 2, True, model, engine="bullet")
    assert run_sweep(sweep, workers=2).tallies == in_one_piece(sweep)


def test_an_interrupted_sweep_runs_only_what_is_left(monkeypatch):
    expected, checkpoint = in_one_piece(SWEEP), Checkpoint(SWEEP, pytest.fail)
    done = interrupt(checkpoint, after=600)
    assert checkpoint.load().trials == done < 1500
    assert Checkpoint(replace(SWEEP, model=RobotModel(speed=0.2)), pytest.fail).load() is None

    ran, run = [], Sweep.run
    resumed = replace(SWEEP)
    monkeypatch.setattr(
        Sweep, "run", lambda self, n, trials: ran.append((self, trials)) or run(self, n, trials)
    )
    assert run_sweep(resumed, checkpoint=checkpoint).tallies == expected
    assert sum(len(trials) for sweep, trials in ran if sweep is resumed) == 1500 - done
    checkpoint.discard()
    assert checkpoint.load() is None


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:40],
        lambda text: "[]",
        lambda text: text.replace('"version": 1', '"version": 2'),
        lambda text: text.replace('"trials": 500', '"trials": 501'),
        lambda text: text.replace('"trials": 500', '"trials": "500"'),
    ],
)
def test_a_damaged_checkpoint_is_set_aside(damage):
    notes = []
    checkpoint = Checkpoint(SWEEP, notes.append)
    interrupt(checkpoint, after=1)
    checkpoint.path.write_text(damage(checkpoint.path.read_text()))
    assert checkpoint.load() is None
    assert "starting the sweep afresh" in notes[0]


def test_a_cache_that_cannot_be_written_costs_only_the_resuming(tmp_path):
    (tmp_path / "cache").touch()
    notes = []
    interrupt(Checkpoint(SWEEP, notes.append), after=1)
    assert ["cannot be resumed" in note for note in notes] == [True]
