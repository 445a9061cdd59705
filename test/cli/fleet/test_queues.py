"""Quiet rounds, changes of capacity and queues, with a real base and real robot nodes."""

import json
import sys
from pathlib import Path

import pytest

from swarmsplit import USL, load_run

ZONES = Path(__file__).parents[3] / "examples/zones.csv"
PACKING = USL(0.14, 0.003, 36)
# These robots are written as for the releases that knew neither `busy` nor queues.
RELEASED = """
import random, sys
from swarmsplit import FleetRobot

first, last, orders, share = map(float, sys.argv[1:])

class Robot(FleetRobot):
    def work(self, job):
        n = len(job.team)
        rate = 22 * n / (1 + (n / 17) ** 6)
        if job.task == "packing":
            rate = 36 * n / (1 + 0.14 * (n - 1) + 0.003 * n * (n - 1))
            rate = min(share * rate, orders) if first <= job.round <= last else rate
        self.report(rate / n * random.Random(f"{job.round} {self.name}").gauss(1, 0.1))

one, *others = (Robot(f"r{n}", namespace="/site") for n in range(13))
one.run(*others)
"""
WITH_QUEUES = """
from swarmsplit import FleetRobot

class Robot(FleetRobot):
    def work(self, job):
        self.report(0.5 if job.task == "a" else 10, busy=1 if job.task == "a" else 0.5)
        self.report_work("a", 40 * job.round, 30)

one, *others = (Robot(f"r{n}", namespace="/site") for n in range(6))
one.run(*others)
"""


@pytest.fixture
def shift(fleet, start, tmp_path):
    """Run some rounds, and return packing's teams and its learned curve over the true one."""

    def shift(rounds, half_life, *change):
        tasks = [
            {"name": name, "curve": {"fit": str(ZONES), "where": {"zone": name}}}
            | {"controller": "external"}
            for name in ("packing", "aisles")
        ]
        keys = {"objective": "sum", "rounds": rounds, "learning": {"half_life": half_life}}
        (tmp_path / "m.json").write_text(json.dumps({"robots": 13, "tasks": tasks, **keys}))
        base = fleet.begin("start", tmp_path / "m.json", "--out", tmp_path / "run", "--no-record")
        start(sys.executable, "-c", RELEASED, *change)
        assert base.wait(120) == 0
        run = load_run(tmp_path / "run")
        teams = [each.team_size for each in run.outcomes if each.task == "packing"]
        return teams, run.curves["packing"].performance(4) / PACKING.performance(4)

    return shift


@pytest.mark.slow
@pytest.mark.parametrize("half_life", [None, 20])
@pytest.mark.parametrize(("first", "last"), [(1, 1), (1, 5), (6, 10)])
def test_quiet_rounds_are_forgotten(shift, half_life, first, last):
    teams, share = shift(last + 10, half_life, first, last, 12, 1)
    assert min(teams) >= teams[0] - 1 and teams[-1] >= teams[0]
    assert share == pytest.approx(1, abs=0.06)


@pytest.mark.slow
@pytest.mark.parametrize("half_life", [None, 20])
def test_a_capacity_that_halves_is_followed(shift, half_life):
    teams, share = shift(18, half_life, 6, 99, 1e9, 0.5)
    assert teams[-1] < teams[0] and share == pytest.approx(0.5, abs=0.06)


@pytest.fixture
def queues(fleet, tmp_path):
    task = "  - {name: %s, curve: {type: linear, lambda: 0, k: 20}, demand: 30}\n"
    top = "robots: 6\nobjective: wait\nunit: boxes/minute\nround_time: 1\ntasks:\n"
    (tmp_path / "m.yaml").write_text(top + task % "a" + task % "b")
    fleet.begin("start", tmp_path / "m.yaml", "--out", tmp_path / "run")


def sizes(plans):
    return plans and [len(team["robots"]) for team in plans[-1]["teams"]]


@pytest.mark.slow
def test_the_fleet_is_told_of_work_from_a_shell(queues, fleet, until, lines, tmp_path):
    fleet.robots(*"uvwxyz")
    until(lambda: sizes(lines(tmp_path / "run/plans.jsonl")) == [3, 3])
    status, said = fleet("demand", "b", "75", "--waiting", "300")
    assert status == 0 and "75 boxes/minute, with 300 waiting" in said
    until(lambda: sizes(lines(tmp_path / "run/plans.jsonl"))[1] > 3)
    assert fleet("demand", "bb", "1") == (
        2,
        "error: there is no task 'bb' (did you mean b?); there are 'a' and 'b'\n",
    )
    status, said = fleet("demand", "b", "1e12")
    assert status == 2 and "set this aside: 1e+12 arrivals" in said
    assert "set aside the queue report on 'b'" in fleet("status")[1]


@pytest.mark.slow
def test_the_status_leads_with_the_work(queues, fleet, start, until, lines, tmp_path):
    start(sys.executable, "-c", WITH_QUEUES)
    until(lambda: len(lines(tmp_path / "run/curves.jsonl")) >= 10)
    work = json.loads(fleet("status", "--json")[1])["work"]
    assert work["a"]["behind"] and work["a"]["waiting"] >= 400 and not work["b"]["behind"]
    said = fleet("status")[1]
    assert said.index("boxes, and") < said.index("a has been behind") < said.index("Robots")
    last = {each["task"]: each["work"] for each in lines(tmp_path / "run/outcomes.jsonl")}
    assert (last["a"]["busy"], last["a"]["arrivals"], last["b"]["busy"]) == (1, 30, 0.5)
