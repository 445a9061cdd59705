"""A site under real nodes: a peak that moves, a killed run, its bag, and a robot that dies."""

import json
import re
import signal
import sys
from dataclasses import replace

import numpy as np
import pytest

from swarmsplit import load_run
from swarmsplit.records.run_folder import RunFolder

pytestmark = pytest.mark.slow

pytest.importorskip("pybullet")

from swarmsplit.nodes.site.rounds import SiteRounds  # noqa: E402

MISSION = """
robots: 6
objective: wait
rounds: 8
round_time: 120
site:
  map: hall.map
  vehicle: {radius: 0.45, speed: 1, turn_rate: 180, load_time: 4, unload_time: 4}
  stations:
    "dock <1>": {area: [0, 0, 1, 6]}
    racks: {area: [7, 0, 9, 6]}
    packing: {area: [15, 0, 16, 6]}
tasks:
  - {name: goods in, from: "dock <1>", to: racks, demand: {"08:00": 480, "08:08": 30}}
  - {name: goods out, from: racks, to: packing, demand: {"08:00": 30, "08:08": 480}}
"""


@pytest.fixture
def mission(tmp_path):
    (tmp_path / "hall.map").write_text(
        "type octile\nheight 6\nwidth 16\nmap\n" + ("." * 16 + "\n") * 6
    )
    (tmp_path / "mission.yaml").write_text(MISSION)
    return tmp_path / "mission.yaml"


def replayed(mission, plans):
    """Return the outcomes of these plans without any node, and the seconds that orders waited."""
    rounds, outcomes, waited = SiteRounds(mission), [], 0.0
    with rounds.arena.bodies:
        for plan in plans:
            list(rounds.play(plan))
            outcomes += rounds.outcomes()
            waited += rounds.arena.totals.waited.sum()
    return outcomes, waited


def test_robots_follow_a_peak_and_a_killed_run_ends_the_same(
    mission, start, until, lines, tmp_path
):
    run = sys.executable, "-m", "swarmsplit", "run", mission, "--out"
    whole, cut = tmp_path / "whole", tmp_path / "cut"
    assert start(*run, whole).wait(300) == 0
    victim = start(*run, cut, "--no-record")
    until(lambda: len(lines(cut / "curves.jsonl")) >= 3, 200)
    for process in (*victim.descendants(), victim):
        process.send_signal(signal.SIGKILL)
    victim.wait(30)
    assert len(lines(cut / "curves.jsonl")) < 8
    assert start(*run, cut, "--no-record", "--resume").wait(300) == 0
    for file in ("outcomes.jsonl", "plans.jsonl"):
        assert lines(cut / file) == lines(whole / file)

    folder = RunFolder.open(whole)
    history, loaded = folder.history(), folder.mission()
    inbound = [len(plan.team_of("goods in").robots) for plan in history.plans]
    assert min(inbound[:3]) >= 4 and max(inbound[-3:]) <= 2
    outcomes, waited = replayed(loaded, history.plans)
    assert tuple(outcomes) == history.outcomes
    assert sum(outcome.work.waited or 0 for outcome in history.outcomes) == pytest.approx(waited)
    names, (first, second) = loaded.robot_names(), history.plans[0].teams
    for size in (2, 3, 4):
        teams = replace(first, robots=names[:size]), replace(second, robots=names[size:])
        fixed = [replace(plan, teams=teams) for plan in history.plans]
        assert waited < replayed(loaded, fixed)[1] / 2

    # The bag alone has it all.
    page = load_run(whole / "bag").write_report(tmp_path / "again").read_text()
    rounds = json.loads(re.search(r'id="tracks">(.*?)</script>', page)[1])
    assert len(rounds) == 8 and all(len(each["steps"]) >= 100 for each in rounds)
    assert [station["name"] for station in rounds[0]["stations"]] == [
        "dock <1>",
        "racks",
        "packing",
    ]
    assert rounds[-1]["waited"] and "touched" not in page and "dock <1>" not in page


def test_a_robot_whose_node_dies_stays_where_it_is_and_the_rest_go_on(
    mission, node, peer, until, lines, tmp_path
):
    from nav_msgs.msg import OccupancyGrid
    from swarmsplit_interfaces.msg import SiteState

    mission.write_text(MISSION.replace("rounds: 8", "rounds: 4").replace("robots: 6", "robots: 3"))
    states, maps = peer.collect(SiteState, "/site/state"), peer.collect(OccupancyGrid, "/site/map")
    node("site", mission=mission)
    names = [f"robot_{n}" for n in range(1, 4)]
    fleet = [node("robot", f"/{name}", body="simulated", heartbeat_period=0.3) for name in names]
    shared = {"mission": mission, "exit_when_finished": True}
    base = [
        node("monitor", out=tmp_path / "out", **shared),
        node("planner", roster="heartbeats", muster_time=1e4, wait_for=["site"], **shared),
    ]
    until(lambda: states and states[-1].time > 60)
    fleet[0].kill()
    assert [process.wait(150) for process in base] == [0, 0]
    until(lambda: states[-1].time == 480)

    seat = states[-1].robots.index("robot_1")
    dead = [state for state in states if state.states[seat] == SiteState.STOPPED]
    assert np.ptp([(state.x[seat], state.y[seat]) for state in dead], axis=0).max() == 0
    assert sum(dead[-1].delivered) > sum(dead[0].delivered) + 5 and dead[-1].contacts == 0
    assert sum(o["team_size"] for o in lines(tmp_path / "out/outcomes.jsonl")[-2:]) == 2
    assert (maps[0].info.width, maps[0].info.height, set(maps[0].data)) == (16, 6, {0})
