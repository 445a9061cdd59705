"""The unchanged robot node, in simulators by other people, on simulated time."""

import json
import math
import sys
from functools import partial
from itertools import product
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

pytest.importorskip("rclpy")

REHEARSAL = Path(__file__).parents[3] / "rehearsal"


@pytest.fixture
def rehearse(start, node, until, lines, tmp_path):
    """Run the rehearsal's mission, check its decisions, and return what the simulator saw."""

    def rehearse(bridge, robot, *, gives_poses):
        mission, poses, log = REHEARSAL / "site.yaml", tmp_path / "poses.yaml", tmp_path / "log"
        world = start(sys.executable, REHEARSAL / bridge, mission, "--poses", poses, "--log", log)
        until(lambda: "Simulating" in world.output() or world.poll() is not None)
        if "this needs Enki" in world.output():
            pytest.skip("needs Debian's python3-enki2")
        shared = {"mission": mission, "exit_when_finished": True, "use_sim_time": True}
        # Six robots in two processes, on a machine that other tests keep busy.
        robots = [
            start(
                *(sys.executable, "-m", "swarmsplit.ros", "robots", "--ros-args"),
                *("-p", f"mission:={mission}", "-p", "body:=hardware", "-p", f"robot:={robot}"),
                *("-p", "use_sim_time:=true", "-p", "parts:=2", "-p", f"part:={part}"),
                *("--params-file", poses) * gives_poses,
            )
            for part in (1, 2)
        ]
        base = [
            node("monitor", source="fleet", out=tmp_path / "out", **shared),
            node("planner", roster="heartbeats", muster_time=1e4, lost_after=20, **shared),
        ]
        assert [process.wait(150) for process in base] == [0, 0]
        world.terminate()
        assert world.wait(30) == 0
        outcomes = lines(tmp_path / "out/outcomes.jsonl")
        assert sorted((o["round"], o["task"], o["team_size"], o["decision"]) for o in outcomes) == [
            (round, task, 3, colour)
            for round in (1, 2, 3)
            for task, colour in (("hall", "white"), ("yard", "black"))
        ]
        assert min(min(outcome["samples"]) for outcome in outcomes) > 0
        assert not any("claim the same spot" in process.output() for process in (*base, *robots))
        return json.loads(log.read_text())

    return rehearse


def test_thymios_in_enki(rehearse):
    assert rehearse("thymios.py", "thymio", gives_poses=True)["seconds"] > 3 * 25


def test_turtlebots_in_ir_sim_travel_and_keep_to_areas_without_walls(rehearse):
    pytest.importorskip("irsim")
    pytest.importorskip("test_msgs")
    seen = rehearse("turtlebots.py", "turtlebot3", gives_poses=False)
    assert seen["collisions"] == 0 < seen["least_gap"] and seen["strayed"] <= 0.1
    spots = [tuple(goals[0]) for goals in seen["goals"] if goals]
    assert len(spots) == len(set(spots)) == 3
    assert all(endings[0] == "reject" != endings[-1] for endings in seen["endings"] if endings)


def test_turtlebots_haul_through_a_stop_and_a_low_battery(
    start, node, until, lines, peer, tmp_path
):
    pytest.importorskip("irsim")
    pytest.importorskip("test_msgs")
    from geometry_msgs.msg import PoseWithCovarianceStamped
    from nav_msgs.msg import Odometry
    from sensor_msgs.msg import BatteryState
    from std_msgs.msg import Bool
    from std_srvs.srv import Trigger

    mission, log, out = REHEARSAL / "hauling.yaml", tmp_path / "log", tmp_path / "out"
    names, door, charger = ["robot_1", "robot_2", "robot_3"], (3.5, 2.5), (6.0, 1.0)
    odometry = {n: peer.collect(Odometry, f"/{n}/odom", latched=False) for n in names}
    fixes = {n: peer.collect(PoseWithCovarianceStamped, f"/{n}/amcl_pose") for n in names}
    stop, battery = (
        peer.publisher(Bool, "/emergency_stop"),
        peer.publisher(BatteryState, "/robot_3/battery_state"),
    )
    unloaded, latest = [], {}

    def keep(name, odom):
        latest[name] = odom

    for name in names:  # With a depth of 1, a busy test cannot fall behind.
        peer.node.create_subscription(Odometry, f"/{name}/odom", partial(keep, name), 1)

    def now():
        return odometry["robot_1"][-1].header.stamp.sec

    def where(name):
        """Return the true place: the first fix is the start, and ir-sim's odometry is exact."""
        first, moved = fixes[name][0].pose.pose, latest[name].pose.pose.position
        turn = complex(first.orientation.w, first.orientation.z) ** 2
        place = complex(first.position.x, first.position.y) + complex(moved.x, moved.y) * turn
        return place.real, place.imag

    def speed(name):
        twist = odometry[name][-1].twist.twist
        return abs(twist.linear.x) + abs(twist.angular.z)

    def unload(name, request, response):
        unloaded.append((name, where(name)))
        response.success = True
        return response

    def charge(percent):
        battery.publish(BatteryState(percentage=percent, present=True))
        return True

    for name in names:  # They load by waiting, and unload by a service.
        peer.node.create_service(Trigger, f"/{name}/unload", partial(unload, name))
    shared = {"mission": mission, "use_sim_time": True}
    own = {"body": "hardware", "robot": "turtlebot3", "unload_service": "unload"}
    stations = node("stations", **shared)
    shared |= {"exit_when_finished": True}
    robots = node("robots", **own, charger=list(charger), **shared)
    base = [
        node("monitor", source="fleet", out=out, **shared),
        node("planner", roster="heartbeats", muster_time=1e4, lost_after=20, **shared),
    ]
    world = start(sys.executable, REHEARSAL / "turtlebots.py", mission, "--log", log)

    until(lambda: unloaded and any(map(speed, names)), 200)
    stop.publish(Bool(data=True))
    until(lambda: not any(map(speed, names)))
    since, before = now(), len(unloaded)
    seen = {name: len(own) for name, own in odometry.items()}
    until(lambda: now() > since + 12)
    late = [odom.twist.twist for name in names for odom in odometry[name][seen[name] + 20 :]]
    assert late and not any(twist.linear.x or twist.angular.z for twist in late)
    stop.publish(Bool(data=False))

    until(lambda: len(unloaded) > before)
    until(lambda: charge(40.0) and math.dist(where("robot_3"), charger) < 0.6)
    before = len(unloaded)
    until(lambda: charge(95.0) and any(name == "robot_3" for name, _ in unloaded[before:]), 150)
    assert [process.wait(150) for process in (*base, robots)] == [0, 0, 0]
    until(lambda: not any(map(speed, names)))
    assert all(text.startswith("robot_") for text in stations.output().split("blocked by ")[1:])
    world.terminate()
    assert world.wait(30) == 0

    seen, outcomes = json.loads(log.read_text()), lines(out / "outcomes.jsonl")
    assert seen["collisions"] == 0 and seen["least_gap_of_goals"] > 2 * 0.105
    assert max(math.dist(place, door) for _, place in unloaded) < 0.31, unloaded
    assert {name for name, _ in unloaded} == set(names)
    assert {(o["round"], o["task"]) for o in outcomes} == set(
        product((1, 2, 3), ("parts", "tools"))
    )
    # A robot's share leaves with it, as does a delivery for its last task.
    done = sum((outcome["performance"] or 0) * 100 / 3600 for outcome in outcomes)
    assert len(unloaded) - 4 <= done <= 1.2 * len(unloaded)
    assert all(0.3 < o["work"]["busy"] <= 1 for o in outcomes if o["performance"])
