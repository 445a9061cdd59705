"""Tables in another unit, teams beyond the data, and targets out of reach."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def cases(tmp_path):
    shutil.copytree(Path(__file__).parent / "cases", tmp_path, dirs_exist_ok=True)


def test_seconds_and_hours_give_the_same_curve(cli):
    seconds, hours = (
        cli(f"fit makespan_{unit}.csv --json").json["curve"] for unit in ("seconds", "hours")
    )
    assert seconds.pop("type") == hours.pop("type")
    seconds["k"] *= 3600
    assert seconds == pytest.approx(hours, rel=0.01)


def test_a_minimum_beyond_the_data_gets_a_formula_and_a_warning(cli):
    done = cli("plan sig_min.yaml --json")
    assert done.json["extrapolated"] == ["a"]
    assert "min_robots is 35, beyond the largest team measured (32)" in done.err


def test_a_minimum_within_the_data_keeps_the_smooth_curve(cli):
    Path("m.yaml").write_text(Path("sig_min.yaml").read_text().replace("35", "32"))
    done = cli("plan m.yaml --json")
    assert done.json["extrapolated"] == []
    assert "this is a smooth curve" in done.err


def test_a_smooth_curve_that_was_asked_for_is_not_replaced(cli):
    text = Path("sig_min.yaml").read_text().replace("sig.csv", "sig.csv, curve: smooth")
    Path("m.yaml").write_text(text)
    assert "the curve ends at 32 robots" in cli("plan m.yaml").err


def test_a_target_that_epsilon_rules_out_is_unreachable(cli):
    assert "No fleet reaches 5" in cli("size unreachable.yaml --target 5").out


def test_a_demand_that_takes_very_many_robots_is_planned_and_sized(cli):
    Path("m.yaml").write_text(
        "robots: 1000000000\nobjective: sum\n"
        "tasks: [{name: x, curve: {type: linear, lambda: 0}, min_robots: 0, demand: 70000000}]"
    )
    assert "70,000,000" in cli("plan m.yaml").out
    assert "No fleet reaches 80000000" in cli("size m.yaml --target 8e7").out
