"""What users stored with the release opens whole: missions, worlds, run folders and bags."""

import csv
import json
import shutil

import pytest

TABLES = ("outcomes.csv", "plans.csv", "curves.csv")


def assert_same_cells(ours, released):
    """Later releases may add columns. Numbers may differ in the last digits between machines."""

    def rows(path):
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def value(cell):
        try:
            return pytest.approx(float(cell), rel=1e-9)
        except ValueError:
            return cell

    assert len(rows(ours)) == len(rows(released)) > 0
    for row, old in zip(rows(ours), rows(released), strict=True):
        for key, cell in old.items():
            assert row[key] == cell or float(row[key]) == value(cell), (ours.name, key)


@pytest.mark.parametrize("source", ["run", "run/bag", "run/bag/bag_0.mcap"])
def test_the_report_holds_what_it_held(source, v1, swarmsplit):
    told = json.loads(swarmsplit("report", source, "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (2, 6, [])
    for name in TABLES:
        assert_same_cells(v1 / "again" / name, v1 / "run" / name)
    page = (v1 / "again/report.html").read_text(encoding="utf-8")
    assert page.count("<canvas") == 6 and "Halle Süd 2" in page


@pytest.mark.parametrize("mission", ["mission.yaml", "run/mission.yaml"])
def test_the_mission_gives_the_plan_that_it_gave(mission, v1, swarmsplit, lines):
    first = lines(v1 / "run/plans.jsonl")[0]
    plan = json.loads(swarmsplit("plan", mission, "--json"))
    assert plan["teams"] == {team["task"]["name"]: len(team["robots"]) for team in first["teams"]}
    assert plan["performance"] == pytest.approx(first["performance"], rel=1e-12)


def test_the_refitted_mission_opens(swarmsplit):
    plan = json.loads(swarmsplit("plan", "run/refitted.yaml", "--json"))
    assert list(plan["teams"]) == ["Halle Süd 2", "yard", "dock"]


def test_the_run_resumes_as_it_did(v1, swarmsplit):
    old_bag = (v1 / "run/bag/bag_0.mcap").read_bytes()
    swarmsplit("run", "mission.yaml", "--out", "run", "--resume", "--rounds", 3)
    assert (v1 / "run/outcomes.jsonl").read_bytes() == (v1 / "resumed.jsonl").read_bytes()
    assert (v1 / "run/bag/bag_0.mcap").read_bytes() == old_bag
    told = json.loads(swarmsplit("report", "run/bag", "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (3, 9, [])


def test_the_bag_replays_to_todays_subscribers(v1, swarmsplit, peer, until, lines):
    from swarmsplit_interfaces import msg

    outcomes = peer.collect(msg.Outcome, "/replay/outcomes")
    plans = peer.collect(msg.Plan, "/replay/plan")
    swarmsplit("replay", "run", "--rate", 20, "--wait", 60)
    stored = [(o["round"], o["task"], o["steps"]) for o in lines(v1 / "run/outcomes.jsonl")]
    until(lambda: len(outcomes) >= len(stored) and plans and plans[-1].finished)
    assert [(o.round, o.task, o.steps) for o in outcomes] == stored
    teams = [team["robots"] for team in lines(v1 / "run/plans.jsonl")[0]["teams"]]
    assert [team.robots for team in plans[0].teams] == teams


def test_a_bag_that_the_release_left_open_is_mended(v1, swarmsplit):
    bag = v1 / "run/bag"
    whole = (bag / "bag_0.mcap").read_bytes()
    shutil.rmtree(bag)
    bag.mkdir()
    (bag / "bag_0.mcap").write_bytes(whole[: len(whole) * 2 // 3])
    swarmsplit("run", "mission.yaml", "--out", "run", "--resume", "--rounds", 3)
    told = json.loads(swarmsplit("report", "run/bag", "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (3, 9, [])
