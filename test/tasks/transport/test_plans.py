"""Plans on a site, against exhaustive simulation and queueing theory, and through the commands."""

import csv
import json
import subprocess
import sys
from itertools import product

import pytest

from swarmsplit import InputError, load_mission, load_run, plan, simulate, size
from swarmsplit.mission.mission_file import dump_mission

ROOMS = {
    "north west": {"area": [0, 5, 5, 9]},
    "south west": {"area": [0, 0, 3, 4]},
    "north east": {"area": [15, 5, 20, 9]},
    "south east": {"area": [20, 0, 23, 4]},
}
ACROSS = [
    {"name": "short", "from": "north west", "to": "north east"},
    {"name": "long", "from": "south east", "to": "south west"},
]
quiet = {"notify": lambda note: None}


def corridor(sites, robots, tasks=ACROSS, **keys):
    rows = ["." * 7 + ("." if y == 4 else "@") * 8 + "." * 8 for y in range(9)]
    return sites.mission(sites.grid(rows), ROOMS, tasks, robots, **keys)


def halls(sites, robots, demands=({}, {}), **keys):
    """Two halls with no way between them. In each, a round trip takes 60 s, most of it loading."""
    stations = {
        f"{hall}{end}": [[x + 0.5, y + 0.5] for y in range(0, 20, 2)]
        for hall, left in (("w", 1), ("e", 12))
        for end, x in ((1, left), (2, left + 5))
    }
    tasks = [
        {"name": hall, "from": f"{hall}1", "to": f"{hall}2", **own}
        for hall, own in zip("we", demands, strict=True)
    ]
    site = {"vehicle": {"load_time": 18, "unload_time": 18.8}}
    return sites.mission(
        sites.grid(["." * 9 + "@" + "." * 10] * 20), stations, tasks, robots, site, **keys
    )


def command(sites, *arguments, status=0):
    asked = [sys.executable, "-m", "swarmsplit", *map(str, arguments)]
    done = subprocess.run(asked, capture_output=True, text=True, timeout=240, cwd=sites.folder)
    assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
    return done.stderr if status else done.stdout


@pytest.mark.parametrize(
    ("robots", "objective"),
    [
        (14, "product"),
        *(pytest.param(30, each, marks=pytest.mark.slow) for each in ("product", "sum")),
    ],
)
def test_in_one_corridor_the_plan_is_near_the_best_of_all_splits(sites, robots, objective):
    mission = corridor(sites, robots, objective=objective)

    def fresh(short, long, trials):
        found = simulate(mission, teams={"short": short, "long": long}, trials=trials, seed=trials)
        a, b = found.throughput.values()
        return a * b if objective == "product" else a + b, found.throughput

    splits = [each for each in product(range(1, robots), repeat=2) if sum(each) <= robots]
    finalists = sorted(splits, key=lambda each: fresh(*each, 2)[0])[-12:]
    found = plan(mission, **quiet)
    reached, rates = fresh(*found.teams.values(), 32)
    assert reached >= 0.97 * max(fresh(*each, 32)[0] for each in finalists)
    assert found.together == pytest.approx(rates, rel=0.05)
    document, text = found.to_dict(), repr(found)
    assert "best found" in text and "optimal" not in text and document["gap"] is None
    x, y = document["bottlenecks"][0]
    assert 4 <= x <= 18 and 2 <= y <= 7 and f"near ({x:g}, {y:g})" in text


def test_teams_that_never_meet_get_the_exact_plan(sites):
    found = plan(halls(sites, 8), **quiet)
    document = found.to_dict()
    assert found.teams == {"w": 4, "e": 4} and found.gap == 0 and "hardly slow" in repr(found)
    assert found.together == pytest.approx(document["alone"], rel=0.03)
    assert document["spreadsheet"] == pytest.approx({"w": 240, "e": 240}, rel=0.03)
    assert set(document["curves"]["w"]) == {"managed", "shortest"}
    assert len(found.plot().axes) == 3
    notes = []
    assert (
        plan(sites.folder / "mission.yaml", notify=notes.append).teams == found.teams and not notes
    )


def test_types_differ_in_what_they_carry_and_where_they_work(sites):
    skills = {"skill": {"cart": 0, "truck": 2}}, {}
    found = plan(halls(sites, {"cart": 3, "truck": 2}, skills), **quiet)
    assert found.teams_by_type == {"w": {"cart": 0, "truck": 2}, "e": {"cart": 3, "truck": 0}}
    assert found.together == pytest.approx({"w": 2 * 2 * 60, "e": 3 * 60}, rel=0.08)


def test_the_simulated_wait_of_one_robot_is_that_of_pollaczek_and_khinchine(sites):
    """Each order takes 20 s, so with 108 an hour ρ = 0.6, and the wait is 20 ρ / 2(1 − ρ)."""
    tasks = [{"name": "haul", "from": "a", "to": "b", "demand": 108}]
    map, stations = sites.grid(["." * 11] * 3), {"a": [0.5, 1.5], "b": [10.5, 1.5]}
    served = plan(sites.mission(map, stations, tasks, 1), **quiet).to_dict()["orders"]["teams"]
    assert served["wait"] == pytest.approx(15, rel=0.15) and served["keeps_up"]
    assert served["delivery"] - served["wait"] == pytest.approx(20, abs=1)


def test_a_pool_beats_teams_that_work_between_the_same_stations(sites):
    tasks = [{**ACROSS[0], "name": name, "demand": 85} for name in "ab"]
    found = plan(corridor(sites, 2, tasks, objective="wait"), **quiet)
    orders = found.to_dict()["orders"]
    assert orders["pool"]["wait"] < 0.7 * orders["teams"]["wait"] and set(found.waits) == {"a", "b"}
    assert "So the pool does better" in repr(found)


def test_a_fleet_is_sized_for_what_its_teams_reach_together(sites):
    mission = corridor(sites, 1, [{**task, "demand": 300} for task in ACROSS], objective="sum")
    found = size(mission, 590, **quiet)
    rates = simulate(mission, teams=found.teams, trials=24, seed=5).throughput.values()
    assert found.reached and sum(min(rate, 300) for rate in rates) >= 0.98 * 590
    assert "fleet found" in repr(found) and found.robots >= sum(
        found.to_dict()["teams_apart"].values()
    )
    assert not size(corridor(sites, 1, objective="sum"), 5000, **quiet).reached


def test_a_curve_ends_before_a_stall_and_says_so_each_time(sites):
    mission = sites.mission(sites.grid(["........"]), {"a": [0.5, 0.5], "b": [7.5, 0.5]}, robots=3)
    for _ in range(2):
        notes = []
        assert plan(mission, notify=notes.append).teams == {"haul": 1}
        assert any("stalled" in note for note in notes)


def test_a_stored_mission_holds_its_map(sites):
    mission = load_mission(halls(sites, 4, unit="crates/minute"), **quiet)
    assert mission.tasks[0].capacity(1) == pytest.approx(1, rel=0.03)
    (sites.folder / "site.map").unlink()
    (sites.folder / "stored.yaml").write_text(dump_mission(mission))
    assert load_mission(sites.folder / "stored.yaml") == mission


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"to": "north eats"}, r"tasks\[0\].to is .* no such station \(did you mean north east"),
        ({"world": "striped_52"}, "has no effect beside from and to"),
        ({"min_robots": 90}, "min_robots is 90, but its curve ends"),
    ],
)
def test_a_bad_task_is_refused(sites, change, words):
    with pytest.raises(InputError, match=rf"mission.yaml:\d+: .*{words}"):
        plan(corridor(sites, 4, [{**ACROSS[0], **change}]), **quiet)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({}, "say which task"),
        ({"task": "shrot"}, "did you mean short"),
        ({"task": "short", "sizes": 500}, "500 robots do not fit the floor"),
        ({"task": "short", "sizes": 60, "duration": 1e7}, "the limit is 500,000,000"),
        ({"task": "short", "radius": 0.6}, "on a grid map a robot fits a cell"),
        ({"task": "short", "controller": "voter"}, "controller is for a vote"),
        ({"task": "short", "radio_range": 3}, "no setting 'radio_range'"),
        ({"teams": {"short": 2}, "sizes": 3}, "sizes has no effect beside teams"),
        ({"teams": {"short": 2}, "speed": [1, 2]}, "a study takes one task"),
    ],
)
def test_a_bad_simulation_is_refused(sites, asked, words):
    with pytest.raises(InputError, match=words):
        simulate(corridor(sites, 4), **asked)


def test_a_study_varies_the_vehicle(sites):
    found = simulate(corridor(sites, 4), task="long", sizes=1, speed=[1, 2]).to_dict()
    slow, fast = (sweep["sizes"][0]["throughput"] for sweep in found["sweeps"])
    assert fast == pytest.approx(2 * slow, rel=0.03)


def test_the_commands_simulate_teams_and_run_rounds(sites, check_tracks):
    mission = corridor(sites, 6, round_time=1800)
    flags = "--teams", "short=3, long=2", "--duration", 600, "--trials", 1, "--json"
    found = json.loads(command(sites, "simulate", mission, *flags, "--tracks", "t.csv"))
    done = check_tracks(sites.folder / "t.csv", sites.folder / "site.map", 0.35, 1, 200)
    assert found["throughput"] == {"short": 6 * sum(done[:3]), "long": 6 * sum(done[3:])}
    with (sites.folder / "t.csv").open(encoding="utf-8-sig") as file:
        assert {row["task"] for row in csv.DictReader(file) if row["robot"] == "4"} == {"long"}
    command(sites, "run", mission, "--engine", "batch", "--rounds", 2, "--out", "run")
    outcomes = [json.loads(line) for line in (sites.folder / "run/outcomes.jsonl").open()][:2]
    rates = simulate(mission, teams={o["task"]: o["team_size"] for o in outcomes}).throughput
    assert {o["task"]: o["performance"] for o in outcomes} == pytest.approx(rates, rel=0.1)
    assert len(load_run(sites.folder / "run").outcomes) == 4


def test_the_map_is_drawn_although_a_station_is_wrong(sites):
    mission = sites.mission(sites.grid(["..@.."]), {"a": [0.5, 0.5], "b": [2.5, 0.5]})
    found = json.loads(command(sites, "map", mission, "--plot", "floor.png", "--json"))
    assert found["reachable"] == 2 and "lies in a wall" in found["faults"][0]
    assert (sites.folder / "floor.png").read_bytes().startswith(b"\x89PNG")


def test_no_plot_replaces_the_maps_own_picture(sites):
    from PIL import Image

    Image.new("L", (30, 30), 254).save(picture := sites.folder / "m.png")
    keys = "image: m.png, resolution: 0.1, origin: [0, 0, 0], negate: 0"
    (sites.folder / "m.yaml").write_text(f"{{{keys}, occupied_thresh: 0.6, free_thresh: 0.2}}")
    before = picture.read_bytes()
    assert "own picture" in command(sites, "map", "m.yaml", "--plot", "m.png", status=2)
    assert picture.read_bytes() == before


def test_a_run_with_demands_has_queues_and_resumes(sites):
    tasks = [{**ACROSS[0], "demand": 200}, {**ACROSS[1], "demand": {"06:00": 150, "07:00": 20}}]
    run = "run", corridor(sites, 8, tasks), "--engine", "batch", "--json", "--rounds"
    whole = json.loads(command(sites, *run, 24, "--out", "whole"))["tasks"]
    assert whole["short"]["done"] == pytest.approx(400, rel=0.15)
    assert whole["long"]["done"] == pytest.approx(170, rel=0.2) and whole["long"]["waiting"] < 5
    command(sites, *run, 10, "--out", "parts")
    assert json.loads(command(sites, *run, 24, "--out", "parts", "--resume"))["tasks"] == whole


def test_a_day_allows_for_teams_that_meet_only_in_a_quiet_period(sites):
    """Two tasks unload at one place, which takes 360 an hour at most. Early on, they bring 500."""
    stations = {"a": [1.5, 1.5], "b": [1.5, 7.5], "c": [8.5, 4.5], "far": {"area": [12, 0, 20, 9]}}
    early, late = {"06:00": 250, "20:00": 0}, {"06:00": 0, "20:00": 600}
    tasks = [{"name": name, "from": name, "to": "c", "demand": early} for name in "ab"]
    tasks.append({"name": "late", "from": "far", "to": "far", "demand": late})
    mission = sites.mission(
        sites.grid(["." * 20] * 9), stations, tasks, 12, {"vehicle": {"unload_time": 10}}
    )
    found = plan(mission, **quiet)
    assert max(found.waits[name] or 1e9 for name in "ab") > 3600
    ((x, y), *_) = found.to_dict()["bottlenecks"]
    assert abs(x - 8.5) + abs(y - 4.5) <= 2


@pytest.mark.slow
def test_size_needs_no_more_robots_than_a_plan_that_reaches_the_target(sites):
    target = 0.97 * plan(mission := corridor(sites, 16), **quiet).performance
    assert 14 <= size(mission, target, **quiet).robots <= 16
