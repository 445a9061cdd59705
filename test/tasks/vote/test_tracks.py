"""Tracks are those of the trial that was counted, step for step."""

import numpy as np
import pytest

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.trial import step_through
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")
pytestmark = pytest.mark.slow  # The first use compiles.

WORLD = World(fill=0.6)
BRIEF = {"explore_min": 150, "explore_max": 300, "vote_interval": 100, "timeout": 1000}
NAMES = np.array(["none", "black", "white"])


def at_every_step(tracks):
    """Return the places and the opinions by step and robot, as a reader of the rows finds them."""
    time, robot, x, y = map(np.array, (tracks.time, tracks.robot, tracks.x, tracks.y))
    steps, said = np.arange(time.max() + 1), np.array(tracks.states["opinion"])
    places, opinions = [], []
    for own in (robot == number for number in np.unique(robot)):
        assert (time[own][0], time[own][-1]) == (0, steps[-1]) and all(np.diff(time[own]) > 0)
        places.append([np.interp(steps, time[own], axis[own]) for axis in (x, y)])
        opinions.append(said[own][np.searchsorted(time[own], steps, "right") - 1])
    return np.transpose(places, (2, 0, 1)), np.transpose(opinions)


def stepped(arena, vote, seed):
    places, opinions = [arena.poses[:, :2].copy()], [[0] * len(arena.poses)]

    def watch(poses, held):
        places.append(poses[:, :2].copy())
        opinions.append(held)

    trial = step_through(arena, vote.controller, vote.model, seed, WORLD.truth, watch=watch)
    return trial, np.array(places), NAMES[np.array(opinions)]


@pytest.mark.parametrize("controller", ["centralized", "decentralized", "iterative", "voter"])
@pytest.mark.parametrize("interference", [False, True])
@pytest.mark.parametrize("settings", [{}, {"timeout": 205}, {"timeout": 20}, {"faulty": 0.3}])
def test_they_match_stepping_one_by_one(textbook_arena, controller, interference, settings):
    vote = Vote(WORLD, controller, interference, RobotModel(radio_range=12, **BRIEF | settings))
    arena = textbook_arena(WORLD.floor(4), 5, vote.model, interference=interference, seed=4)
    trial, places, opinions = stepped(arena, vote, 4)
    found = at_every_step(vote.tracks(5, 4, "batch"))
    assert trial == vote.trial(5, 4)
    assert np.allclose(found[0], places, atol=1e-6) and np.array_equal(found[1], opinions)


@pytest.mark.parametrize("interference", [False, True])
def test_pybullets_are_its_own(interference):
    pytest.importorskip("pybullet")
    vote = Vote(WORLD, "iterative", interference, RobotModel(**BRIEF))
    with vote.arena(8, 2) as arena:
        trial, places, opinions = stepped(arena, vote, 2)
    tracks = vote.tracks(8, 2, "bullet")
    found = at_every_step(tracks)
    assert trial == vote.trial(8, 2, "bullet") and len(tracks.time) < opinions.size / 4
    assert np.allclose(found[0], places, atol=1e-6) and np.array_equal(found[1], opinions)


@pytest.mark.parametrize("interference", [False, True])
def test_a_crowd_keeps_to_its_speed_and_its_walls_and_ends_as_counted(interference):
    vote = Vote(World(), "decentralized", interference, RobotModel())
    for seed in range(3):
        trial, (places, opinions) = (
            vote.trial(40, seed),
            at_every_step(vote.tracks(40, seed, "batch")),
        )
        speeds = np.linalg.norm(np.diff(places, axis=0), axis=2)
        assert np.all(np.isclose(speeds, 0) | np.isclose(speeds, vote.model.speed))
        assert 0 < places.min() < places.max() < 36 and len(places) == trial.steps + 1
        assert trial.timed_out or set(opinions[-1]) == {NAMES[trial.decision]}


def test_tracks_beyond_the_limit_are_refused(monkeypatch):
    for home in ("tasks.tracks", "tasks.vote.engine.trials"):
        monkeypatch.setattr(f"swarmsplit.{home}.MOST_ROWS", 50)
    with pytest.raises(InputError, match="limit of 50 rows"):
        Vote(WORLD, "centralized", False, RobotModel()).tracks(9, 0, "batch")
