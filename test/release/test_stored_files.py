"""What users stored with a release opens whole: missions, worlds, run folders and bags."""

import csv
import json
import shutil
import sys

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


@pytest.fixture
def rules(release):
    """The flags that load the rules of the release's mission."""
    return [word for path in release.glob("rule.py") for word in ("--rule", path)]


@pytest.fixture
def resume(swarmsplit, rules):
    """Take the stored run to its third round."""
    return lambda: swarmsplit(
        "run", "mission.yaml", "--out", "run", "--resume", "--rounds", 3, *rules
    )


@pytest.mark.parametrize("source", ["run", "run/bag", "run/bag/bag_0.mcap"])
def test_the_report_holds_what_it_held(source, release, swarmsplit):
    told = json.loads(swarmsplit("report", source, "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (2, 6, [])
    for name in TABLES:
        assert_same_cells(release / "again" / name, release / "run" / name)
    page = (release / "again/report.html").read_text(encoding="utf-8")
    assert page.count("<canvas") == 6 and "Halle Süd 2" in page


@pytest.mark.parametrize("mission", ["mission.yaml", "run/mission.yaml"])
def test_the_mission_gives_the_plan_that_it_gave(mission, release, swarmsplit, rules, lines):
    first = lines(release / "run/plans.jsonl")[0]
    plan = json.loads(swarmsplit("plan", mission, "--json", *rules))
    served = {team["task"]["name"]: len(team["robots"]) for team in first["teams"]}
    assert plan["teams"] == served | {task["name"]: 0 for task in first["unserved"]}
    assert plan["performance"] == pytest.approx(first["performance"], rel=1e-12)


def test_the_refitted_mission_opens(release, swarmsplit, rules, lines):
    plan = json.loads(swarmsplit("plan", "run/refitted.yaml", "--json", *rules))
    first = lines(release / "run/plans.jsonl")[0]
    tasks = [*(team["task"] for team in first["teams"]), *first["unserved"]]
    assert list(plan["teams"]) == [task["name"] for task in tasks]


@pytest.mark.slow
def test_the_run_resumes_as_it_did(release, swarmsplit, resume):
    old_bag = (release / "run/bag/bag_0.mcap").read_bytes()
    resume()
    assert (release / "run/outcomes.jsonl").read_bytes() == (release / "resumed.jsonl").read_bytes()
    assert (release / "run/bag/bag_0.mcap").read_bytes() == old_bag
    told = json.loads(swarmsplit("report", "run/bag", "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (3, 9, [])


@pytest.mark.slow
def test_the_bag_replays_to_todays_subscribers(release, swarmsplit, peer, until, lines):
    from swarmsplit_interfaces import msg

    outcomes = peer.collect(msg.Outcome, "/replay/outcomes")
    plans = peer.collect(msg.Plan, "/replay/plan")
    swarmsplit("replay", "run", "--rate", 20, "--wait", 60)
    stored = [(o["round"], o["task"], o["steps"]) for o in lines(release / "run/outcomes.jsonl")]
    until(lambda: len(outcomes) >= len(stored) and plans and plans[-1].finished)
    assert [(o.round, o.task, o.steps) for o in outcomes] == stored
    first = lines(release / "run/plans.jsonl")[0]
    teams = [(team["robots"], team.get("types", [])) for team in first["teams"]]
    assert [(team.robots, team.types) for team in plans[0].teams] == teams


@pytest.mark.slow
def test_a_bag_that_the_release_left_open_is_mended(release, swarmsplit, resume):
    bag = release / "run/bag"
    whole = (bag / "bag_0.mcap").read_bytes()
    shutil.rmtree(bag)
    bag.mkdir()
    (bag / "bag_0.mcap").write_bytes(whole[: len(whole) * 2 // 3])
    resume()
    told = json.loads(swarmsplit("report", "run/bag", "--out", "again", "--json"))
    assert (told["rounds"], told["outcomes"], told["notes"]) == (3, 9, [])


@pytest.mark.slow
@pytest.mark.needs("fleet_run")
def test_a_real_fleets_run_resumes(release, swarmsplit, start, lines):
    swarmsplit("report", "fleet_run/bag", "--out", "again")
    for name in TABLES:
        assert_same_cells(release / "again" / name, release / "fleet_run" / name)
    before = lines(release / "fleet_run/outcomes.jsonl")
    robots = [start(sys.executable, "follower.py", name) for name in "xyz"]
    swarmsplit("fleet", "start", "fleet.yaml", "--out", "fleet_run", "--resume", "--rounds", 3)
    assert [robot.wait(60) for robot in robots] == [0] * 3
    after = lines(release / "fleet_run/outcomes.jsonl")
    assert after[: len(before)] == before
    added = sorted((o["round"], o["task"], o["performance"]) for o in after[len(before) :])
    assert added == sorted((3, o["task"], o["performance"]) for o in before if o["round"] == 2)


@pytest.mark.slow
@pytest.mark.needs("rule.py")
def test_its_rules_decide_as_they_did(release, swarmsplit, rules):
    chosen = "--controller", "gossip,plain_gossip", "--set", "margin=0.05"
    sweep = "--sizes", "1,4", "--trials", 10
    swarmsplit("simulate", "yard.yaml", *rules, *chosen, *sweep, "--csv", "now.csv")
    assert_same_cells(release / "now.csv", release / "rule.csv")
