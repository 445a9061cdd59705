import numpy as np
import pytest

from swarmsplit.curves import Jury, Table
from swarmsplit.errors import InputError
from swarmsplit.mission.calibration import calibrate
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.rules.choice import BASELINES
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

MODEL = RobotModel(explore_min=100, explore_max=300)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.parametrize(("interference", "family"), [(False, Jury), (True, Table)])
def test_the_curve_predicts_fresh_trials(interference, family):
    world, sizes = World(fill=0.56), [1, 7, 15, 27]
    curve = calibrate(Vote(world, "centralized", interference, MODEL))
    fresh = run_sweep(Sweep(world, "centralized", sizes, 2000, interference, MODEL, seed=1))
    assert isinstance(curve, family)
    assert curve.performance(np.array(sizes)) == pytest.approx(
        [tally.accuracy for tally in fresh.tallies], abs=0.05
    )


def test_a_team_that_must_be_larger_than_those_measured_keeps_the_formula():
    assert (
        calibrate(Vote(World(fill=0.56), "centralized", True, MODEL), least=40).performance(40)
        > 0.5
    )


def test_a_curve_is_measured_once_unless_something_changes(cache):
    def measure(floor_seed=None):
        notes = []
        curve = calibrate(
            Vote(World(seed=floor_seed), "centralized", False, MODEL), notify=notes.append
        )
        return curve, any("measuring" in note for note in notes)

    curve, measured = measure()
    assert measured
    assert measure() == (curve, False)
    (file,) = cache.rglob("*.json")
    file.write_text("{")
    assert measure() == (curve, True)
    assert measure(floor_seed=1)[1]


def test_a_curve_comes_even_if_it_cannot_be_cached(cache):
    cache.touch()
    notes = []
    assert (
        calibrate(Vote(World(fill=0.6), "centralized", False, MODEL), notify=notes.append).p > 0.6
    )
    assert "measured again next time" in notes[-1]


@pytest.mark.parametrize(
    ("world", "p"),
    [
        (World(fill=1), (0.99, 1)),
        (
            World.from_rows(["." * 20] * 4 + ["." * 3 + "#" * 14 + "." * 3] * 12 + ["." * 20] * 4),
            (0, 0.5),
        ),
    ],
    ids=["plain", "white only along the walls"],
)
def test_a_trivial_or_misleading_floor_has_a_curve_too(world, p):
    assert p[0] <= calibrate(Vote(world, "centralized", False, MODEL)).performance(1) <= p[1]


def test_a_tiny_arena_gives_a_table_and_one_too_small_is_refused():
    curve = calibrate(Vote(World(fill=0.9, size=(7, 7)), "centralized", True, MODEL))
    assert (type(curve), curve.max_robots) == (Table, 4)
    with pytest.raises(InputError, match="holds at most 0"):
        calibrate(Vote(World(fill=0.9, size=(3, 3)), "centralized", True, MODEL))


@pytest.mark.slow
@pytest.mark.parametrize("rule", BASELINES)
def test_a_baselines_curve_predicts_fresh_trials(rule):
    world, model = World(fill=0.58, size=(12, 12)), RobotModel(sensor_range=2, timeout=3000)
    curve = calibrate(Vote(world, rule, True, model))  # Nine robots fit, so this is quick.
    fresh = Sweep(world, rule, [5], 1, True, model, seed=1).tally(5, range(2000))
    assert curve.performance(5) == pytest.approx(fresh.accuracy, abs=0.06)
