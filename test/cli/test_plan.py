"""`plan` and `size`, run as a user runs them."""

import json
import math
import subprocess
import sys

import pytest

from swarmsplit.printing.numbers import figure, percent

JURIES = """
robots: 30
tasks:
  - {name: north, curve: {type: jury, p: 0.5361}}
  - {name: Halle Süd 2, curve: {type: jury, p: 0.6017}}
  - {name: "[red]$x$", curve: {type: jury, p: 0.8069}}
"""
LIMITED = """
tasks:
  - {name: coin, curve: {type: jury, p: 0.4}}
  - {name: lift, curve: {type: table, values: [0, 0.2, 0.3, 0.9]}}
  - {name: sweep, curve: {type: linear, lambda: 0.5}, max_robots: 3}
"""


@pytest.fixture
def run(tmp_path):
    def run(mission, command, *flags, python=()):
        (tmp_path / "m.yaml").write_text(mission, encoding="utf-8")
        line = [sys.executable, *python, "-m", "swarmsplit", command, "m.yaml", *flags]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    return run


def test_plan_prints_a_table_and_advice_without_heavy_imports(run):
    done = run(JURIES, "plan", python=["-X", "importtime"])
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert "[red]$x$ jury, p=0.8069 7 0.9705 +1.3% for 2" in lines
    assert "(idle) 1" in lines
    assert "An equal split gives 0.4262: the plan is 4.19% better." in lines
    assert "One more robot would add 1.8%: Halle Süd 2 goes from 15 to 17." in lines
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {
        "rclpy",
        "pybullet",
        "numba",
        "matplotlib",
        "scipy.optimize",
        "scipy.stats",
    }


def test_plan_gives_json_and_a_plot_for_another_fleet(run, tmp_path):
    plan = json.loads(run(JURIES, "plan", "--json", "--robots", "150", "--plot", "p.png").stdout)
    assert plan["teams"] == {"north": 79, "Halle Süd 2": 57, "[red]$x$": 13}
    assert (plan["idle"], plan["method"]) == (1, "threshold search")
    assert plan["performance"] == pytest.approx(math.prod(plan["expected"].values()))
    assert plan["log_performance"] == pytest.approx(math.log(plan["performance"]))
    assert set(plan["baselines"]["equal"]["teams"].values()) == {50}
    assert plan["growth"]["gain"] == max(step["gain"] for step in plan["next"].values())
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_plan_warns_of_tasks_that_robots_cannot_help(run):
    done = run(LIMITED, "plan", "--robots", "3", "--json")
    assert (done.returncode, json.loads(done.stdout)["log_performance"]) == (0, None)
    assert "task 'coin': extra robots do not help" in done.stderr
    assert "task 'lift': its performance with 1 robot is 0" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["plan", "--robots", "2"], "m.yaml: too few robots: 3 tasks need at least 3"),
        (["plan", "--plot", "nowhere/p.png"], "there is no folder nowhere"),
        (["size", "--target", "nan"], "--target is nan"),
    ],
)
def test_bad_input_is_refused_before_any_result(run, arguments, words):
    done = run(JURIES, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_size_finds_the_smallest_fleet(run):
    answer = json.loads(run(JURIES, "size", "--target", "0.95", "--json").stdout)
    assert (answer["reached"], answer["idle"]) == (True, 0)
    smaller = run(JURIES, "plan", "--robots", str(answer["robots"] - 1), "--json")
    assert json.loads(smaller.stdout)["performance"] < 0.95 <= answer["performance"]


def test_size_says_why_a_target_is_out_of_reach(run):
    assert run(LIMITED, "size", "--target", "0.95").stdout.splitlines()[:4] == [
        "No fleet reaches 0.95. The best is 0.72, with 8 robots.",
        "  No larger team does better: coin (0.4).",
        "  The curve allows no larger team: lift (0.9).",
        "  Held back by max_robots: sweep (2).",
    ]
    answer = json.loads(run(JURIES, "size", "--target", "1", "--json").stdout)
    assert (answer["reached"], answer["limit"]) == (False, 1)
    assert "never reaches it" in answer["reasons"][0]


@pytest.mark.parametrize(
    ("log", "text"),
    [
        (math.log(0.44406), "0.4441"),
        (math.log(0.999987), "0.999987"),
        (-3e-20, "1 - 3e-20"),
        (0.0, "1"),
        (math.log(123_456.7), "123,457"),
        (5000 * math.log(10) + math.log(9.99999), "1e+5001"),
        (-5000 * math.log(10) + math.log(2.5), "2.5e-5000"),
        (-math.inf, "0"),
    ],
)
def test_figures_are_readable_at_any_scale(log, text):
    assert figure(log) == text


def test_a_round_share_is_shown_as_round():
    assert percent(math.log(0.01) - 1e-15) == "1%"
