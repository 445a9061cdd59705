"""The fleet commands, with a real base and robots that have their own software."""

import json
import signal
import sys
import time
from pathlib import Path

import pytest

pytest.importorskip("rclpy")

from sensor_msgs.msg import BatteryState
from std_msgs.msg import Bool
from swarmsplit_interfaces import msg

RELEASED_ROBOT = Path(__file__).parents[2] / "release/v1/follower.py"
TASK = {"curve": {"type": "linear", "lambda": 0.1}, "controller": "external", "world": None}


def works_within(process, seconds):
    before = process.output().count("works")
    time.sleep(seconds)
    return process.output().count("works") > before


@pytest.mark.slow
def test_a_stop_holds_through_restarts(fleet, start, peer, until, write_mission, tmp_path):
    mission = write_mission([{"name": "a", **TASK}], robots=2, rounds="forever", round_time=1)
    options = "start", mission, "--out", tmp_path / "out", "--no-record"
    base, robots = fleet.begin(*options), fleet.robots("x", "y")
    until(lambda: "works" in robots.output())
    assert fleet("stop") == (0, "2 robots confirmed the stop: x, y\n")
    assert not works_within(robots, 0.5) and "the fleet is stopped" in base.output()

    next(child for child in base.descendants() if "planner" in child.cmdline()).kill()
    robots.kill()
    robots = fleet.robots("x", "y")
    until(lambda: "stopped, since before this start" in base.output())
    status = json.loads(fleet("status", "--json")[1])
    assert [status["state"], *(r["state"] for r in status["robots"].values())] == ["stopped"] * 3
    assert "works" not in robots.output()
    assert fleet("resume") == (0, "The fleet is running.\n")
    closed = base.output().count("reached")
    until(lambda: "works" in robots.output() and base.output().count("reached") > closed)

    # A true on the topic outlasts its publisher, the whole base, and the robots.
    button = peer.publisher(Bool, "/site/emergency_stop", latched=False)
    stops = base.output().count("by emergency_stop")
    until(
        lambda: button.publish(Bool(data=True)) or base.output().count("by emergency_stop") > stops
    )
    peer.node.destroy_publisher(button)
    base.send_signal(signal.SIGINT)
    assert base.wait(30) == 130 and (tmp_path / "out/report.html").exists()
    robots.kill()
    base, robots = fleet.begin(*options, "--resume"), fleet.robots("x", "y")
    until(lambda: "the fleet is stopped" in robots.output())
    start(sys.executable, RELEASED_ROBOT, "old", "--ros-args", "-r", "__ns:=/site")
    status, said = fleet("stop", "--timeout", 5)
    assert status == 1 and "did not confirm, and may be moving: old" in said
    assert "works" not in robots.output()
    peer.publisher(Bool, "/site/emergency_stop").publish(Bool(data=False))
    assert not works_within(robots, 1.5)  # The command's stop is still there.


@pytest.mark.slow
def test_a_stop_without_a_base_is_taken_over_and_names_a_lost_robot(
    fleet, peer, until, write_mission, tmp_path
):
    mission = write_mission([{"name": "a", **TASK}], robots=2, rounds="forever", round_time=1)
    robots, other = fleet.robots("x"), fleet.robots("y")
    button = peer.publisher(Bool, "/site/emergency_stop", latched=False)
    for each in (robots, other):
        until(lambda: button.publish(Bool(data=True)) or "is stopped" in each.output())  # noqa: B023
    peer.node.destroy_publisher(button)
    base = fleet.begin("start", mission, "--out", tmp_path / "out", "--no-record")
    until(lambda: "the fleet is stopped, as" in base.output())
    assert fleet("resume")[0] == 0
    until(lambda: "works" in other.output())
    other.kill()
    until(lambda: "a 1, idle 0" in base.output())
    status, said = fleet("stop", "--timeout", 4)
    assert status == 1 and "may be moving: y" in said


@pytest.mark.slow
def test_status_lists_a_task_without_a_team(fleet, until, write_mission, tmp_path):
    tasks = [{"name": "a", **TASK}, {"name": "spare", "min_robots": 0, **TASK}]
    mission = write_mission(tasks, robots=1, round_time=600, objective="sum")  # Stays in round 1.
    fleet.begin("start", mission, "--out", tmp_path / "out", "--no-record")
    robots = fleet.robots("x")
    until(lambda: "works" in robots.output())
    assert ["spare", "none"] in map(str.split, fleet("status")[1].splitlines())


@pytest.mark.slow
def test_a_pause_loses_no_outcome(fleet, until, lines, write_mission, tmp_path):
    tasks = [{"name": name, **TASK} for name in "ab"]
    mission, out = write_mission(tasks, robots=2, rounds=5, round_time=1.5), tmp_path / "out"
    base, robots = fleet.begin("start", mission, "--out", out), fleet.robots("x", "y")
    until(lambda: "works" in robots.output())
    assert fleet("pause")[0] == 0
    status, said = fleet("status")
    before = lines(out / "outcomes.jsonl")
    assert status == 0 and "The fleet is paused" in said and "fleet resume" in said
    assert not works_within(robots, 2) and lines(out / "outcomes.jsonl") == before
    assert fleet("resume")[0] == 0 == base.wait(90) == robots.wait(30)
    assert sorted(
        (o["round"], o["task"], o["performance"]) for o in lines(out / "outcomes.jsonl")
    ) == [(round, task, 2) for round in range(1, 6) for task in "ab"]
    from swarmsplit.bags.codec import deserialize
    from swarmsplit.bags.fleet import open_fleet
    from swarmsplit.messages.topics import PLAN

    plans = open_fleet(out, None, (PLAN,), print).kept
    assert msg.Plan.PAUSED in {deserialize(PLAN, plan.data).hold for plan in plans}
    assert (out / "report.html").exists()


def test_an_idle_robot_takes_the_place_of_one_that_charges(
    fleet, peer, until, write_mission, tmp_path
):
    task = {"name": "a", "max_robots": 2, **TASK}
    mission = write_mission([task], robots=3, rounds="forever", round_time=3600)
    fleet.begin("start", mission, "--out", tmp_path / "out", "--no-record"), fleet.robots(*"xyz")
    plans = peer.collect(msg.Plan, "/site/plan")
    batteries = {n: peer.publisher(BatteryState, f"/site/{n}/battery_state") for n in "xy"}

    def team_after(robot, percentage, robots, away):
        batteries[robot].publish(BatteryState(percentage=percentage))
        return plans and [(t.robots, t.away) for t in plans[-1].teams] == [(robots, away)]

    until(lambda: team_after("x", 0.5, ["x", "y"], []))
    until(lambda: team_after("x", 0.1, ["z", "y"], []))
    until(lambda: team_after("y", 15.0, ["z", "y"], ["y"]))  # In per cent, as from a TurtleBot3.
    until(lambda: team_after("x", 0.9, ["z", "x"], []))
    assert {(plan.round, *team.lost) for plan in plans for team in plan.teams} == {(1,)}


@pytest.mark.slow
def test_without_a_base_the_commands_say_so(fleet, node, until):
    by_hand = node("planner", "/elsewhere", mission="demo")
    for command in ("status", "pause", "stop"):
        status, said = fleet(command, "--timeout", 1)
        assert status == 1 and "no planner answers in the namespace /site" in said
    until(lambda: "swarmsplit fleet start" in by_hand.output())
