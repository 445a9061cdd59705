"""Turns at stations, for robots that drive straight and whose messages get lost."""

import math
from itertools import combinations

import numpy as np
import pytest

from swarmsplit.mission.mission_file import load_mission
from swarmsplit.nodes.stations.turns import Request, Turns
from swarmsplit.records.dropped import Dropped
from swarmsplit.records.site import LEASE

MISSION = """
robots: 6
site:
  map: hall.map
  vehicle: {radius: 0.25, speed: 1}
  stations: {a: [1.5, 4.5], b: [[14.5, 4.5], [14.5, 6.5]], c: {area: [6, 7, 10, 9]}}
tasks:
  - {name: out, from: a, to: b, curve: {type: linear, lambda: 0, k: 9}}
  - {name: back, from: c, to: a, curve: {type: linear, lambda: 0, k: 9}}
"""


@pytest.fixture
def routes(tmp_path):
    (tmp_path / "hall.map").write_text(
        "type octile\nheight 9\nwidth 16\nmap\n" + ("." * 16 + "\n") * 9
    )
    (tmp_path / "mission.yaml").write_text(MISSION)
    return [task.world for task in load_mission(tmp_path / "mission.yaml").tasks]


@pytest.mark.parametrize("seed", range(4))
def test_no_two_share_a_goal_and_all_get_turns_through_losses_and_a_restart(routes, seed):
    random, turns = np.random.default_rng(seed), Turns(routes, 0.0)
    robots = [
        {"at": np.array([3.0 + 2 * n, 0.5]), "number": 1, "loaded": False, "goal": None}
        | {"heard": 0.0, "deaf": 0.0, "mute": 0.0, "task": ("out", "back")[n % 2]}
        for n in range(6)
    ]
    for now in np.arange(0.5, 600, 0.5):
        turns = Turns(routes, now) if now == 200 else turns
        goals = turns.goals(now)
        for name, robot in zip("uvwxyz", robots, strict=True):
            for link in ("deaf", "mute"):
                robot[link] = (
                    now + random.uniform(0, 15) if random.random() < 0.005 else robot[link]
                )
            if now >= robot["deaf"]:
                is_ours = name in goals and goals[name].number == robot["number"]
                robot["goal"], robot["heard"] = goals[name] if is_ours else None, now
            goal = robot["goal"] = robot["goal"] if now < robot["heard"] + LEASE else None
            way = math.dist(goal.place, robot["at"]) if goal else math.inf
            if goal and way:
                robot["at"] = goal.place + (robot["at"] - goal.place) * max(1 - 0.5 / way, 0)
            elif goal and goal.at_station:
                robot |= {
                    "number": robot["number"] + 1,
                    "loaded": not robot["loaded"],
                    "goal": None,
                }
            if now >= robot["mute"]:
                request = Request(robot["number"], robot["task"], robot["loaded"], False, not way)
                turns.hear_position(name, tuple(robot["at"]), now)
                turns.hear(name, request, now)
        places = [robot["goal"].place for robot in robots if robot["goal"]]
        assert all(math.dist(*two) >= 1 for two in combinations(places, 2))
    assert min(robot["number"] for robot in robots) > 10


def ask(turns, now, **robots):
    for name, (position, request) in robots.items():
        turns.hear_position(name, position, now)
        if request:
            turns.hear(name, request, now)
    return turns.goals(now)


def test_a_robot_waits_near_the_station_but_off_the_way_to_it(routes):
    empty = Request(1, "out", False, False, False)
    goals = ask(Turns(routes[:1], 0), 10, first=((8, 4), empty), second=((9, 4), empty))
    assert goals["first"] == (1, (1.5, 4.5), True) and not goals["second"].at_station
    x, y = goals["second"].place
    assert math.dist((x, y), (1.5, 4.5)) < 4 and abs(y - 4.5) >= 1.5


def test_a_place_on_which_a_robot_stands_is_given_to_nobody(routes):
    turns, empty = Turns(routes, 0), Request(1, "out", False, False, False)
    parking = Request(1, "", False, True, False)
    goals = ask(turns, 10, comer=((8, 4), empty), idler=((1.6, 4.4), None), far=((4, 0.5), parking))
    assert list(goals) == ["comer"] and not goals["comer"].at_station
    assert list(turns.blockers(10)) == ["idler"]
    spot = ask(turns, 11, comer=((8, 4), empty), idler=((1.6, 4.4), parking))["idler"].place
    assert ask(turns, 12, comer=((8, 4), empty), idler=(spot, parking))["comer"].at_station
    with pytest.raises(Dropped, match="'nowhere'"):
        turns.hear("comer", empty._replace(task="nowhere"), 12)
