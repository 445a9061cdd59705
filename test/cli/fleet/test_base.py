"""One base in a namespace: a second one, one that ends, and what `fleet status` says of it."""

import json
import shutil
import signal
import sys
import time

import pytest

pytest.importorskip("rclpy")

from sensor_msgs.msg import BatteryState
from std_msgs.msg import Bool
from swarmsplit_interfaces import msg

pytestmark = pytest.mark.slow

TASK = {"curve": {"type": "linear", "lambda": 0.1}, "controller": "external", "world": None}


@pytest.fixture
def mission(write_mission):
    return write_mission([{"name": "a", **TASK}], robots=2, rounds="forever", round_time=1)


@pytest.fixture
def beats(peer, until):
    """Wait for both robots to send a heartbeat with these values."""
    heard = peer.collect(msg.Heartbeat, "/site/heartbeats", latched=False)

    def beats(seconds=90, **values):
        first = len(heard)

        def fits(beat):
            return all(getattr(beat, key) == value for key, value in values.items())

        until(lambda: {beat.robot for beat in heard[first:] if fits(beat)} == {"x", "y"}, seconds)

    return beats


def test_a_second_start_is_refused_and_lifts_no_pause(fleet, mission, beats, tmp_path):
    fleet.begin("start", mission, "--out", tmp_path / "a", "--no-record")
    robots = fleet.robots("x", "y")
    beats(state=msg.Heartbeat.WORKING)
    assert fleet("pause")[0] == 0
    beats(hold=msg.Plan.PAUSED)
    worked = robots.output().count("works")
    status, said = fleet("start", mission, "--out", tmp_path / "b")
    assert status == 2 and "a base is already running in the namespace /site" in said
    beats(hold=msg.Plan.PAUSED)
    assert not (tmp_path / "b").exists() and robots.output().count("works") == worked


@pytest.mark.parametrize("copied", [False, True], ids=["another run", "a copy of the run"])
def test_two_bases_that_meet_halt_the_robots_and_say_why(
    fleet, node, mission, beats, until, lines, tmp_path, copied
):
    a, b = tmp_path / "a", tmp_path / "b"
    first, robots = fleet.begin("start", mission, "--out", a, "--no-record"), fleet.robots("x", "y")
    until(lambda: lines(a / "outcomes.jsonl"))
    shared = {"mission": mission, "state": tmp_path / "state"}
    if copied:
        shutil.copy(a / "planner.json", shared["state"])
        shared["mission"] = a / "mission.yaml"
    else:
        node("monitor", "/site", source="fleet", out=b, **shared)
        until(b.exists)
    second = node("planner", "/site", roster="heartbeats", **shared)
    until(lambda: all("a second base is running" in base.output() for base in (first, second)))
    beats(state=msg.Heartbeat.STOPPED)
    worked, status, said = robots.output().count("works"), *fleet("resume")
    assert status == 1 and "still paused" in said
    said = fleet("status")[1]
    assert "a second base is running" in said and "Waiting for one of the two bases" in said
    assert robots.output().count("works") == worked

    closed = len(lines(a / "outcomes.jsonl"))
    second.terminate()
    until(lambda: len(lines(a / "outcomes.jsonl")) > closed + 2)
    assert robots.output().count("works") > worked
    assert lines(a / "outcomes.jsonl")[-1]["performance"] == 4 and not lines(b / "outcomes.jsonl")


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "killed"])
def test_a_base_that_ends_halts_its_robots(fleet, write_mission, beats, until, tmp_path, ending):
    mission = write_mission([{"name": "a", **TASK}], robots=2, round_time=600)
    options = "start", mission, "--out", tmp_path / "out", "--no-record"
    base, robots = fleet.begin(*options), fleet.robots("x", "y")
    beats(state=msg.Heartbeat.WORKING)
    nodes = base.descendants()
    base.send_signal(ending)
    beats(15, hold=msg.Plan.PAUSED)  # By themselves they would work on for 30 s.
    until(lambda: "the base has ended" in robots.output())
    until(lambda: not any(n.is_running() and n.status() != "zombie" for n in nodes))
    fleet.begin(*options, "--resume")
    beats(state=msg.Heartbeat.WORKING)


def test_the_stop_goes_out_before_the_slow_libraries_are_loaded(start, peer, until):
    program = """
import runpy, sys, time

SLOW = "scipy", "swarmsplit.api.result", "swarmsplit.mission"

def stall(event, arguments):
    if event == "import" and arguments[0] in SLOW:
        time.sleep(120)

sys.addaudithook(stall)
sys.argv[1:] = ["fleet", "stop", "--namespace", "/site"]
runpy.run_module("swarmsplit", run_name="__main__")
"""
    stops = peer.collect(Bool, "/site/emergency_stop")
    start(sys.executable, "-c", program)
    assert until(lambda: stops, 60)[0].data


def test_status_waits_for_a_slow_monitor_and_finds_no_trouble_in_a_stop(
    fleet, node, mission, beats, peer, until
):
    node("planner", "/site", mission=mission, roster="heartbeats")
    fleet.robots("x", "y")
    beats(state=msg.Heartbeat.WORKING)
    status = fleet.begin("status", "--json", "--timeout", 60)
    until(lambda: any(name.startswith("console") for name in peer.node.get_node_names()))
    time.sleep(3)  # Longer than robots are listened for.
    node("monitor", "/site", mission=mission, source="fleet")
    assert status.wait(90) == 0 and json.loads(status.output())["trouble"] == []

    assert fleet("stop")[0] == 0
    said = json.loads(fleet("status", "--json")[1])
    assert [robot["state"] for robot in said["robots"].values()] == ["stopped"] * 2
    assert said["trouble"] == [] and not any(r["trouble"] for r in said["robots"].values())


def test_a_robot_that_leaves_in_a_round_is_counted_once(
    fleet, write_mission, beats, peer, until, lines, tmp_path
):
    mission, out = write_mission([{"name": "a", **TASK}], robots=2), tmp_path / "out"
    base = fleet.begin("start", mission, "--out", out, "--no-record")
    fleet.robots("x", "y", silent="x")  # So the round lasts until x has left.
    beats(state=msg.Heartbeat.WORKING)
    battery = peer.publisher(BatteryState, "/site/x/battery_state")
    until(lambda: battery.publish(BatteryState(percentage=0.1)) or base.poll() == 0)
    assert lines(out / "plans.jsonl")[-1]["idle"] == ["x"]
    assert "2\xa0robots, 1\xa0task" in (out / "report.html").read_text()
    assert "idle 1" not in base.output()
    assert ",idle," not in (out / "plans.csv").read_text()
