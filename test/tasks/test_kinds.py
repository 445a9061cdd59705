"""A kind of task that the source knows nothing of runs through the commands."""

import json
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest

from swarmsplit import InputError, fit, load_run, plan, simulate
from swarmsplit.tasks.kind import Kind, Trial
from swarmsplit.tasks.kinds import KINDS


@dataclass(frozen=True)
class Pit:
    spades: int

    def spec(self):
        return {"spades": self.spades}


class Dig(Kind):
    """Each robot that finds a spade digs about 10 buckets."""

    @classmethod
    def read_world(cls, entry, notify):
        return Pit(entry.fields()["spades"].integer())

    def trial(self, robots, seed, engine="batch", sensor_errors=()):
        buckets = np.random.default_rng(seed).normal(10, 0.1, min(robots, self.world.spades))
        return Trial(performance=float(buckets.sum()), steps=60)


MISSION = """
robots: 12
objective: sum
tasks:
  - {name: small, controller: dig, world: {spades: 3}}
  - {name: large, controller: dig, world: {spades: 100}}
"""


@pytest.fixture(autouse=True)
def registered(monkeypatch, tmp_path):
    monkeypatch.setitem(KINDS, "dig", Dig)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pit.yaml").write_text("spades: 4")
    (tmp_path / "mission.yaml").write_text(MISSION)


def command(*arguments, status=0):
    """Run the command line in a process that has registered the kind."""
    program = (
        f"import runpy; dig = runpy.run_path({__file__!r})['Dig']\n"
        "from swarmsplit.tasks.kinds import KINDS; KINDS['dig'] = dig\n"
        "from swarmsplit.__main__ import main; main()"
    )
    asked = [sys.executable, "-c", program, *arguments]
    done = subprocess.run(asked, capture_output=True, text=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


def test_simulate_measures_it():
    found = simulate("pit.yaml", controller="dig", sizes=[1, 4, 9], trials=40, workers=2)
    rates = [row["throughput"] for row in found.to_dict()["sizes"]]
    assert rates == pytest.approx([10, 40, 40], rel=0.01)
    assert "throughput" in repr(found) and "accuracy" not in repr(found)
    assert found.plot().axes[0].get_ylabel().lower().startswith("throughput")
    flags = "--controller", "dig", "--sizes", "1,4,9", "--trials", "40", "--workers", "1", "--json"
    assert json.loads(command("simulate", "pit.yaml", *flags))["sizes"] == found.to_dict()["sizes"]


def test_its_trials_are_listed_and_fitted():
    found = simulate("pit.yaml", controller="dig", sizes=[1, 2, 3, 4], trials=5)
    assert found.trials()["throughput"] == pytest.approx(np.repeat([10, 20, 30, 40], 5), rel=0.05)
    assert fit(found, curve="linear").curve.performance(3) == pytest.approx(30, rel=0.02)
    with pytest.raises(InputError, match="dig has no tracks"):
        found.tracks(2)


def test_what_only_a_vote_has_is_refused():
    with pytest.raises(InputError, match="floor_seed is for the floor of a vote"):
        simulate("pit.yaml", controller="dig", floor_seed=3)
    with pytest.raises(InputError, match="controller is 'digg'"):
        simulate("pit.yaml", controller="digg")
    pytest.importorskip("rclpy")
    assert "use --engine batch" in command("run", "mission.yaml", "--out", "run", status=2)


def test_its_curve_is_measured_for_a_plan():
    found = plan("mission.yaml", notify=lambda note: None)
    assert found.teams["small"] <= 3 and found.performance == pytest.approx(120, rel=0.05)


def test_a_mission_of_it_runs_and_is_read_again(tmp_path):
    said = command("run", "mission.yaml", "--engine", "batch", "--rounds", "3", "--out", "run")
    assert "on average" in said and "correct" not in said
    outcomes = [json.loads(line) for line in (tmp_path / "run/outcomes.jsonl").open()]
    assert [outcome["round"] for outcome in outcomes] == [1, 1, 2, 2, 3, 3]
    for outcome in outcomes:
        digging = min(outcome["team_size"], 3 if outcome["task"] == "small" else 100)
        assert outcome["performance"] == pytest.approx(10 * digging, rel=0.05)
    assert len(load_run("run").outcomes) == 6
    assert (tmp_path / "run/report.html").exists()
    assert plan("run/refitted.yaml").performance == pytest.approx(120, rel=0.05)
