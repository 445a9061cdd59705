"""The hardware body, with the test as its base, its sensors and its planner."""

import math
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

pytest.importorskip("rclpy")

from geometry_msgs.msg import PoseStamped, TwistStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance, LaserScan
from std_msgs.msg import Bool
from std_srvs.srv import Trigger
from swarmsplit_interfaces import msg

from swarmsplit import Jury
from swarmsplit.messages import encode
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.robot.hardware.scan import nearest_ahead
from swarmsplit.records.rounds import Plan, PublishedPlan, Team
from swarmsplit.swarm.model import RobotModel

NAN, INF = math.nan, math.inf


def full_circle(elsewhere=INF, **by_degree):
    ranges = [elsewhere] * 360
    for degree, metres in by_degree.items():
        ranges[int(degree[3:])] = metres
    return LaserScan(angle_increment=math.radians(1), range_min=0.12, range_max=3.5, ranges=ranges)


@pytest.mark.parametrize(
    ("scan", "expected"),
    [
        (full_circle(), INF),
        (full_circle(deg0=1.0, deg340=0.5, deg180=0.2, deg50=0.2), 0.5),
        (full_circle(NAN, deg10=2.0), 2.0),
        (full_circle(0.0, deg10=2.0), 2.0),
        (full_circle(deg5=-INF), 0.0),
        (full_circle(9.0), INF),
        (full_circle(NAN, deg90=1.0), None),
        (LaserScan(), None),
        (LaserScan(angle_min=NAN, ranges=[1.0]), None),
        (
            LaserScan(angle_min=1.5, angle_increment=-1.0, range_max=9.0, ranges=[1.0, 2.0, 3.0]),
            2.0,
        ),
    ],
)
def test_any_scan_gives_the_nearest_obstacle_ahead(scan, expected):
    assert nearest_ahead(scan) == expected


def test_a_scanner_may_face_backwards():
    assert nearest_ahead(full_circle(deg0=0.25, deg180=0.5), math.pi) == 0.5


@pytest.fixture
def base(start, peer, until):
    """A TurtleBot3's robot node at /fleet/tb. Every stamp that it gets says 1970."""
    parameters = Path(__file__).parents[3] / "config/turtlebot3.yaml"
    command = [sys.executable, "-m", "swarmsplit.ros", "robot", "--ros-args"]
    base = SimpleNamespace(
        process=start(*command, "-r", "__ns:=/fleet/tb", "--params-file", parameters),
        commands=peer.collect(TwistStamped, "/fleet/tb/cmd_vel", latched=False),
        beats=peer.collect(msg.Heartbeat, "/fleet/heartbeats", latched=False),
        readings={"scan": full_circle(), "odom": Odometry(), "ground": Illuminance()},
    )
    sensors = {
        topic: peer.publisher(type(reading), f"/fleet/tb/{topic}", latched=False, reliable=False)
        for topic, reading in base.readings.items()
    }
    plans = peer.publisher(msg.Plan, "/fleet/plan")

    def sense():
        for topic, reading in list(base.readings.items()):
            sensors[topic].publish(reading)

    def assign(round, token, position=None, planner=1):
        team = Team(Task("t", Jury(0.6), position=position), ("tb",), 0.6, tokens=(token,))
        published = PublishedPlan(
            Plan(round, (team,), ("tb",)), planner, round, RobotModel(mean_run=1e9)
        )
        plans.publish(encode.published_plan(msg, published))

    def drives(linear, angular):
        twist = base.commands[-1].twist if base.commands else None
        return twist and (twist.linear.x, twist.angular.z) == pytest.approx((linear, angular))

    peer.node.create_timer(0.05, sense)
    base.token, base.assign, base.drives = until(lambda: base.beats)[0].token, assign, drives
    return base


def test_the_wheels_stop_for_stale_sensors_an_emergency_and_shutdown(base, peer, until):
    base.assign(1, base.token)
    until(lambda: base.drives(0.1, 0))
    base.readings["scan"] = full_circle(deg350=0.3)
    until(lambda: base.drives(0, math.radians(30)))
    base.readings["scan"] = full_circle(NAN)
    until(lambda: base.drives(0, 0) and base.beats[-1].state == msg.Heartbeat.STOPPED)
    base.readings["scan"] = full_circle()

    for topic in ("odom", "ground"):
        until(lambda: base.drives(0.1, 0))
        reading = base.readings.pop(topic)
        until(lambda: base.drives(0, 0))
        base.readings[topic] = reading

    for topic, latched in (("/fleet/emergency_stop", True), ("/fleet/tb/emergency_stop", False)):
        until(lambda: base.drives(0.1, 0))
        stop = peer.publisher(Bool, topic, latched=latched, reliable=latched)
        until(stop.get_subscription_count)
        time.sleep(1)  # A best-effort message is lost until the robot knows of its publisher.
        stop.publish(Bool(data=True))
        count = until(lambda: base.drives(0, 0) and len(base.commands))
        until(lambda: len(base.commands) > count + 10)  # noqa: B023
        assert not any(command.twist.linear.x for command in base.commands[count:])
        stop.publish(Bool(data=False))

    until(lambda: base.drives(0.1, 0))
    base.process.terminate()
    assert base.process.wait(30) == 0
    until(lambda: base.drives(0, 0), 5)


def test_work_starts_on_arrival_or_on_a_call_and_never_for_a_recording(base, peer, until):
    goals = peer.collect(PoseStamped, "/fleet/tb/goal_pose")
    base.assign(1, base.token + 1)  # As a bag would: the right name, but another start's token.
    time.sleep(2)
    assert base.beats[-1].state == msg.Heartbeat.IDLE

    base.assign(2, base.token, (10.0, -4.0))
    goal = until(lambda: goals)[0]
    assert (goal.header.frame_id, goal.pose.position.x, goal.pose.position.y) == ("map", 10, -4)
    odom = base.readings["odom"]
    odom.twist.twist.linear.x = 0.2
    odom.pose.pose.position.x, odom.pose.pose.position.y = 9.5, -4.0
    until(lambda: base.beats[-1].x == 9.5)
    assert base.beats[-1].state == msg.Heartbeat.TRAVELLING and not base.commands
    odom.twist.twist.linear.x = 0.0
    until(lambda: base.drives(0.1, 0))

    assert not peer.call(Trigger, "/fleet/tb/start").success
    base.assign(3, base.token, (50.0, 0.0))
    until(lambda: base.drives(0, 0) and goals[-1].pose.position.x == 50)
    assert peer.call(Trigger, "/fleet/tb/start").success
    until(lambda: base.drives(0.1, 0))


def test_neither_a_decided_round_nor_a_foreign_plan_changes_what_a_robot_does(base, peer, until):
    outcomes = peer.publisher(msg.Outcome, "/fleet/outcomes")
    outcomes.publish(msg.Outcome(planner=1, round=1, task="t"))
    until(outcomes.get_subscription_count)
    time.sleep(2)
    base.assign(1, base.token)
    time.sleep(1.5)
    assert not base.commands

    base.assign(2, base.token)
    until(lambda: base.drives(0.1, 0))
    base.assign(5, base.token + 1, planner=9)
    outcomes.publish(msg.Outcome(planner=9, round=2, task="t"))
    time.sleep(1.5)
    assert base.drives(0.1, 0)
    outcomes.publish(msg.Outcome(planner=1, round=2, task="t"))
    until(lambda: base.drives(0, 0))
