import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import swarmsplit
from swarmsplit import USL, InputError, Jury, allocate, fit, load_mission, plan, size

ZONES = Path(__file__).parents[2] / "examples/zones.csv"
SIZES = np.repeat(np.arange(1, 13), 3)
VALUES = USL(0.1, 0.01, 20).performance(SIZES) * np.random.default_rng(0).normal(1, 0.01, 36)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def command(*words):
    line = [sys.executable, "-m", "swarmsplit", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, timeout=120, check=True).stdout


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: plan(load_mission("demo"), 30), ("plan", "demo", "--robots", 30)),
        (lambda: size("demo", 0.9), ("size", "demo", "--target", 0.9)),
        (lambda: fit(ZONES, by="zone", curve="usl"), ("fit", ZONES, "--by=zone", "--curve=usl")),
    ],
)
def test_a_result_is_what_its_command_prints(call, words):
    result = call()
    assert result.to_dict() == json.loads(command(*words, "--json"))
    assert result.plot().axes and "<table>" in result._repr_html_()
    assert str(result).split()[:6] == command(*words).split()[:6]


def test_arrays_columns_and_frames_give_the_same_curve():
    pandas = pytest.importorskip("pandas")
    curve = fit(SIZES, VALUES, curve="usl").curve
    assert (curve.alpha, curve.beta, curve.k) == pytest.approx((0.1, 0.01, 20), rel=0.1)
    frame = pandas.DataFrame({"robots": SIZES, "throughput": VALUES})
    tables = frame, frame.set_index("robots"), frame.set_index("robots").throughput, frame.to_dict()
    assert [fit(table, curve="usl").curve for table in tables] == [curve] * 4
    assert fit(frame.robots, performance=list(VALUES), curve="usl").curve == curve
    times = pandas.DataFrame({"robots": SIZES, "seconds": 1 / VALUES})
    assert fit(times.robots, times.seconds, curve="usl").curve == fit(times, curve="usl").curve
    with pytest.raises(InputError, match="no team sizes"):
        fit(frame.throughput)
    curves, weights = {"a": Jury(0.6), "b": Jury(0.7)}, {"b": 1, "a": 5}
    by_labels = allocate(curves, 10, weights=pandas.Series(weights))
    assert by_labels == allocate(curves, 10, weights=weights)
    assert list(fit(frame).to_frame().robots) == list(range(1, 13))
    assert plan(pandas.read_csv(ZONES), 40).teams == plan(ZONES, 40).teams
    assert plan("demo").to_frame().robots.sum() == 24
    doubted, mixed = plan(frame, 9, uncertainty=True), ZONES.with_name("warehouse.yaml")
    ranges = doubted.to_frame()[["robots low", "robots high"]].to_numpy().tolist()
    assert ranges == list(doubted.to_dict()["uncertainty"]["teams"].values())
    counts = {"lifter": 9, "cart": 20}
    assert plan(mixed, pandas.Series(counts)).teams_by_type == plan(mixed, counts).teams_by_type


def test_counts_of_successes():
    sizes = np.arange(1, 20, 2)
    successes = np.round(10_000 * Jury(0.6).performance(sizes))
    for trials in (10_000, np.int64(10_000), [10_000] * 10):
        found = fit(sizes, successes=successes, trials=trials, curve="jury")
        assert found.curve.p == pytest.approx(0.6, abs=1e-3)


def test_curves_and_their_bounds_may_go_by_name():
    curves = {"a": Jury(0.6), "b": Jury(0.8)}
    by_place = allocate(curves.values(), 12, weights=[1, 2], max_robots=[5, None])
    by_name = allocate(curves, 12, weights={"b": 2}, max_robots={"a": 5})
    assert by_name.teams == dict(zip("ab", by_place.teams, strict=True))


def test_names_stay_text_in_a_notebook():
    table = {
        "zone": ["<b>$x$"] * 36 + ["[red]"] * 36,
        "robots": [*SIZES] * 2,
        "rate": [*VALUES] * 2,
    }
    result = plan(table, 12, curve="usl")
    assert result.teams == {"<b>$x$": 6, "[red]": 6}
    assert "[red]" in repr(result) and "<b>" not in result._repr_html_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit([1, 2, 3], [1, 2]), "'robots' has 3 and 'performance' has 2"),
        (lambda: fit([1, 2, 3]), "give a path, a DataFrame"),
        (lambda: fit(ZONES, curv="usl"), "did you mean curve"),
        (lambda: fit(ZONES, by="zone", curve="usl").curve, "take one from curves"),
        (lambda: plan({"robots": SIZES, "rate": VALUES}), "give robots=N"),
        (lambda: plan("demo", quantile=0.1), "in each task's curve"),
        (lambda: plan("demo", robot=3), "no option 'robot'"),
        (lambda: plan({"a": Jury(0.6)}, 3), "give them to allocate"),
        (lambda: fit(ZONES, where="zone=a"), "give a dict"),
        (lambda: fit([1, 2], np.ones((2, 3))), "performance has several columns"),
        (lambda: size("demo", 0.9, by="zone"), "in each task's curve"),
        (lambda: size("demo", "high"), "target is 'high'"),
        (lambda: allocate({"a": Jury(0.6)}, 3, weights={"b": 1}), "weights names 'b'"),
    ],
)
def test_a_wrong_call_is_explained(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_planning_loads_no_heavy_library():
    code = "import sys, swarmsplit as s; print(s.plan('demo').robots, *sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=120).split()
    assert words[0] == "24" and not {"pandas", "matplotlib", "numba", "rclpy"} & set(words)
    assert all(getattr(swarmsplit, name).__doc__ for name in swarmsplit.__all__)
