"""Each profile beside its driver, through a whole charge, and stops on the way."""

import math
import re
import sys
import time
from pathlib import Path

import pytest
import rclpy
from geometry_msgs.msg import PoseStamped, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.action import ActionClient
from sensor_msgs.msg import BatteryState, LaserScan, Range
from std_msgs.msg import Bool
from swarmsplit_interfaces import msg

pytestmark = pytest.mark.slow

Heartbeat = msg.Heartbeat


@pytest.fixture
def battery(peer):
    """A battery_state that is sent ten times a second."""
    state = BatteryState(percentage=math.nan)
    publisher = peer.publisher(BatteryState, "/fleet/tb/battery_state", latched=False)
    peer.node.create_timer(0.1, lambda: publisher.publish(state))
    return state


@pytest.fixture
def call(peer, until):
    """Start a docking action, as a user's own program would."""

    def call(name):
        from test_msgs.action import Fibonacci

        made = peer.node.executor.create_task(ActionClient, peer.node, Fibonacci, name)
        client = until(lambda: made.done() and made.result())
        until(client.server_is_ready)
        peer.node.executor.create_task(client.send_goal_async, Fibonacci.Goal())

    return call


def put(base, nav2, x, y):
    place = base.readings["odom"].pose.pose.position
    place.x, place.y, nav2.pose = float(x), float(y), (x, y, 0)


def test_a_turtlebot3_leaves_while_it_still_has_its_motors(robot, battery, peer, until):
    base = robot(charger=[5.0, 0.0])
    goals = peer.collect(PoseStamped, "/fleet/tb/goal_pose")

    def at(volts):
        battery.voltage, battery.percentage = volts, (volts - 10.5) / (12.3 - 10.5) * 100

    at(11.9)
    base.assign(1, base.token)
    until(lambda: base.drives(0.1, 0))
    at(11.25)  # Its motors are cut at 11.0 V.
    until(lambda: base.beats[-1].charging and base.drives(0, 0) and goals)
    assert goals[-1].pose.position.x == 5
    at(12.5)
    until(lambda: not base.beats[-1].charging and base.drives(0.1, 0))


def test_a_robot_stays_on_the_dock_that_nav2_put_it_on(robot, nav2, stand_in, battery, call, until):
    base, nav2.active = robot(charger=[5.0, 0.0]), True
    server, battery.percentage = stand_in("docks.py", "DockingServer"), 15.0
    base.assign(1, base.token + 1)
    until(lambda: nav2.is_driving)
    put(base, nav2, 4.9, 0)
    until(lambda: not nav2.is_driving and base.beats[-1].x == 4.9)
    goals = len(nav2.goals)

    call("/fleet/tb/dock_robot")
    until(lambda: server.running)
    put(base, nav2, 5.7, 0)  # The dock lies 0.7 m beyond where Nav2 stages.
    until(lambda: base.beats[-1].x == 5.7)
    base.next_beats(12)
    server.arrive()
    assert all(beat.charging and not beat.trouble for beat in base.next_beats(15))
    assert len(nav2.goals) == goals and server.endings == [("dock_robot", "succeed")]

    put(base, nav2, 9, 0)  # Someone has carried it off.
    until(lambda: nav2.is_driving)


def test_a_robot_that_starts_on_its_dock_stays_there(robot, nav2, battery, until):
    battery.percentage, battery.current, nav2.active = 15.0, 0.9, True
    base = robot(charger=[0.7, 0.0])
    base.assign(1, base.token + 1)
    until(lambda: base.beats[-1].charging and not base.beats[-1].trouble)
    base.next_beats(15)
    assert not nav2.goals


@pytest.mark.parametrize("action", ["dock_robot", "undock_robot", "dock"])
def test_a_stop_cancels_docking_and_waits_for_the_odometry(
    robot, stand_in, call, peer, until, action
):
    base = robot()
    server = stand_in("docks.py", "Create3" if action == "dock" else "DockingServer")
    speed = base.readings["odom"].twist.twist.linear
    call(f"/fleet/tb/{action}")
    until(lambda: server.running)
    speed.x = 0.15
    peer.publisher(Bool, "/fleet/emergency_stop").publish(Bool(data=True))
    until(lambda: server.endings == [(action, "canceled")])
    base.says("told to stop, but it still moves")
    assert not any(beat.hold or beat.state == Heartbeat.STOPPED for beat in base.beats)

    speed.x = 0.0
    until(lambda: base.beats[-1].hold == msg.Plan.STOPPED)
    assert not base.beats[-1].trouble
    del base.readings["odom"]
    base.says("cannot tell if it has stopped")
    assert not base.beats[-1].hold


def test_a_turtlebot4_docks_charges_and_undocks(robot, nav2, stand_in, battery, peer, until):
    base, nav2.active = robot(robot="turtlebot4", charger=[5.0, 0.0, math.pi / 2]), True
    create3, battery.percentage, battery.current = stand_in("docks.py", "Create3"), 0.5, -0.526
    goals = peer.collect(PoseStamped, "/fleet/tb/goal_pose")
    base.assign(1, base.token)
    until(lambda: base.drives(0.1, 0))

    battery.percentage, create3.sees_dock = 0.19, False
    until(lambda: nav2.is_driving and goals)
    assert goals[0].pose.orientation.z == pytest.approx(math.sin(math.pi / 4))
    put(base, nav2, 5, 0)
    base.says("the robot must face its dock")
    create3.sees_dock = True
    until(lambda: create3.running == "dock")
    base.hold("PAUSED")
    until(lambda: create3.endings[-1] == ("dock", "canceled"))
    base.hold("RUNNING")
    until(lambda: create3.running == "dock" and not base.beats[-1].trouble)

    first, sent = len(base.beats), len(nav2.goals)
    put(base, nav2, 5, 0.6)
    create3.arrive()
    scan, battery.current = base.readings.pop("scan"), 0.9  # On its dock the scanner is off.
    assert all(beat.charging for beat in base.next_beats(15))
    base.assign(2, base.token + 1)
    base.has_read_plan()
    battery.percentage, battery.current = 1.0, -0.15
    until(lambda: not base.beats[-1].charging)
    assert {beat.state for beat in base.next_beats(5)} == {Heartbeat.IDLE} and not create3.running

    commands = len(base.commands)
    base.assign(3, base.token)
    until(lambda: create3.running == "undock")
    create3.arrive()
    assert base.next_beats(8)[-1].state == Heartbeat.TRAVELLING
    assert not any(command.twist.linear.x for command in base.commands[commands:])
    base.readings["scan"] = scan
    until(lambda: base.drives(0.1, 0))
    assert not any(beat.trouble for beat in base.beats[first:]) and len(nav2.goals) == sent


def test_a_dock_whose_status_comes_late_is_not_tried_again(robot, nav2, stand_in, battery, until):
    base, nav2.active = robot(robot="turtlebot4", charger=[0.0, 0.0]), True
    create3, battery.percentage = stand_in("docks.py", "Create3"), 0.19
    base.assign(1, base.token)
    until(lambda: create3.running == "dock")
    began = time.monotonic()
    until(lambda: time.monotonic() > began + 6)  # Longer than the wait between two tries.
    create3._end("succeed")
    assert not any(beat.trouble for beat in base.next_beats(8))
    assert create3.endings == [("dock", "succeed")] and not create3.running


def test_a_docked_turtlebot4_is_no_broken_scanner(robot, stand_in, start, until):
    base = robot(robot="turtlebot4", undock_action="")
    stand_in("docks.py", "Create3").is_docked = True
    del base.readings["scan"]
    base.assign(1, base.token)
    base.says("on its dock, where its scanner is off; undock it")
    words = "fleet", "check", "tb", "--namespace", "/fleet", "--robot", "turtlebot4"
    check = start(sys.executable, "-m", "swarmsplit", *words, "-p", "stamped:=true")
    check.wait(60)
    assert "on its dock" in check.output() and "/scan" not in check.output()


def test_two_epucks_serve_a_fleet_with_the_profiles_remaps(node, peer, until, write_mission):
    profile = (Path(__file__).parents[3] / "config/epuck.yaml").read_text()
    remaps = " ".join(re.findall(r"-r /\w+:=\w+", profile)).split()

    def driver(name, arguments, ground):
        """As webots_ros2 has it: absolute topics, and a scan that is 0.035 or 0 where clear."""
        own = rclpy.create_node(
            "driver", namespace=name, context=peer.node.context, cli_args=["--ros-args", *arguments]
        )
        scan = LaserScan(angle_min=math.radians(-150), angle_increment=math.radians(15))
        scan.range_min, scan.range_max = 0.044, 1.035
        scan.ranges = [0.035 * (beam in (0, 4, 7, 9, 10, 11, 13, 16, 20)) for beam in range(21)]
        odom, commands = Odometry(), []
        readings = {"/scan": scan, "/odom": odom, "/ground": Range(max_range=0.016, range=ground)}
        sends = [(own.create_publisher(type(r), t, 1).publish, r) for t, r in readings.items()]
        own.create_subscription(TwistStamped, "/cmd_vel", commands.append, 1)

        def step():
            odom.pose.pose.position.x += 0.05 * commands[-1].twist.linear.x if commands else 0
            for send, reading in sends:
                send(reading)

        own.create_timer(0.05, step)
        peer.node.executor.add_node(own)
        return own

    beats = peer.collect(Heartbeat, "/heartbeats", latched=False)
    outcomes = peer.collect(msg.Outcome, "/outcomes")
    bare = driver("a", [], 0.0034)
    for name in "ab":
        node("robot", f"/{name}", robot="epuck")
    until(lambda: any("namespace and -r /scan:=scan" in beat.trouble for beat in beats))
    peer.node.executor.remove_node(bare)

    drivers = driver("a", remaps, 0.0034), driver("b", remaps, 0.016)
    mission = write_mission([{"name": "x"}, {"name": "y"}], robots=2, model={"mean_run": 1e9})
    node("planner", mission=mission, roster="heartbeats")
    node("monitor", mission=mission, source="fleet")
    until(lambda: len(outcomes) >= 2)
    decided = {outcome.robots[0]: outcome.decision for outcome in outcomes[:2]}
    assert decided == {"a": msg.Ballot.WHITE, "b": msg.Ballot.BLACK}
    for own in drivers:
        peer.node.executor.remove_node(own)
