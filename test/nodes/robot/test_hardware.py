"""The hardware body, with the test as its base, its sensors and its planner."""

import json
import math
import signal
import sys
import time
from pathlib import Path

import pytest

pytest.importorskip("rclpy")

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, Twist
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan, Range
from std_msgs.msg import Bool
from std_srvs.srv import Trigger
from swarmsplit_interfaces import msg

SIDES = ("left", "center_left", "center", "center_right", "right")


def thymio():
    clear = {f"proximity/{s}": Range(min_range=0.0215, max_range=0.14, range=-1.0) for s in SIDES}
    return {**clear, "odom": Odometry(), "ground/left": Range(max_range=0.03, range=0.0)}


def test_the_wheels_stop_for_stale_sensors_an_emergency_and_shutdown(robot, peer, until):
    base = robot()
    base.assign(1, base.token)
    until(lambda: base.drives(0.1, 0))
    base.readings["scan"] = base.scan(ahead=0.3)
    until(lambda: base.drives(0, math.radians(30)))
    base.readings["scan"] = base.scan(math.nan)
    until(lambda: base.drives(0, 0) and base.beats[-1].state == msg.Heartbeat.STOPPED)
    base.readings["scan"] = base.scan()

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


@pytest.mark.slow
def test_work_starts_on_arrival_or_on_a_call_and_never_for_a_recording(robot, peer, until):
    base = robot()
    goals = peer.collect(PoseStamped, "/fleet/tb/goal_pose")
    base.assign(1, base.token + 1)  # As a bag would: the right name, but another start's token.
    base.has_read_plan()
    until(lambda: not base.beats[-1].trouble)  # Nothing else keeps it from moving.
    assert {beat.state for beat in base.next_beats(5)} == {msg.Heartbeat.IDLE}
    assert not base.commands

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


@pytest.mark.slow
def test_neither_a_decided_round_nor_a_foreign_plan_changes_what_a_robot_does(robot, peer, until):
    base = robot(sensor_timeout=1e4)
    outcomes = peer.publisher(msg.Outcome, "/fleet/outcomes")
    outcomes.publish(msg.Outcome(planner=1, round=1, task="t"))
    until(outcomes.get_subscription_count)
    assert outcomes.wait_for_all_acked(Duration(seconds=60))
    base.assign(1, base.token)
    base.has_read_plan()
    until(lambda: not base.beats[-1].trouble)
    assert {beat.state for beat in base.next_beats(5)} == {msg.Heartbeat.IDLE}
    assert not any(command.twist.linear.x for command in base.commands)

    base.assign(2, base.token)
    until(lambda: base.drives(0.1, 0))
    base.assign(5, base.token + 1, planner=9)
    outcomes.publish(msg.Outcome(planner=9, round=2, task="t"))
    assert outcomes.wait_for_all_acked(Duration(seconds=60))
    until(lambda: base.dropped("another round") == 1)
    assert {beat.state for beat in base.next_beats(5)} == {msg.Heartbeat.WORKING}
    assert base.drives(0.1, 0)
    outcomes.publish(msg.Outcome(planner=1, round=2, task="t"))
    until(lambda: base.drives(0, 0))


@pytest.mark.slow
def test_a_thymio_drives_on_range_sensors_and_reads_white(robot, until):
    base = robot(thymio(), Twist, robot="thymio")
    base.moves = True
    base.assign(1, base.token, explore_min=30, explore_max=30)
    until(lambda: base.drives(0.1, 0))
    assert until(lambda: [v for v in base.votes if v.samples])[0].ballot.opinion == msg.Ballot.WHITE
    base.readings["proximity/left"].range = 0.1
    until(lambda: base.drives(0, math.radians(30)))
    base.readings["proximity/left"].range = 0.14
    until(lambda: base.drives(0.1, 0))
    del base.readings["proximity/center"]
    until(lambda: base.drives(0, 0))
    base.says("proximity/center has sent nothing")


@pytest.mark.slow
@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGSTOP], ids=["dies", "hangs"])
def test_the_wheels_stop_within_a_second_when_the_node(robot, until, death):
    base = robot()
    base.assign(1, base.token)
    until(lambda: len(base.commands) > 20 and base.drives(0.1, 0))
    base.process.send_signal(death)
    until(lambda: base.drives(0, 0), 1)
    if death == signal.SIGSTOP:
        base.process.send_signal(signal.SIGCONT)
        until(lambda: base.drives(0.1, 0))
        (watchdog,) = base.process.descendants()
        watchdog.kill()
        until(lambda: base.drives(0, 0))
        until(lambda: base.drives(0.1, 0))


@pytest.mark.slow
def test_a_robot_stands_while_the_planner_is_gone(drivers, node, until, write_mission, tmp_path):
    base, clock = drivers(pace=8), {"use_sim_time": True}
    base.moves = True
    mission = write_mission([{"name": "t"}], robots=1, model={"mean_run": 1e9, "timeout": 10**6})
    options = {"mission": mission, "roster": "heartbeats", "state": tmp_path / "state", **clock}
    planner = node("planner", "/fleet", lost_after=1e4, **options)
    process = node("robot", "/fleet/tb", robot="turtlebot3", sensor_timeout=1e4, **clock)
    until(lambda: len(base.commands) > 200 and base.drives(0.1, 0))
    planner.kill()
    gone = base.now
    until(lambda: base.drives(0, 0))
    assert 25 < base.now - gone < 40
    until(lambda: "no planner was heard" in process.output())
    node("planner", "/fleet", lost_after=1e4, **options)
    until(lambda: base.drives(0.1, 0))


@pytest.mark.slow
def test_a_goal_is_sent_until_nav2_has_it_and_cancelled_on_any_stop(robot, nav2, peer, until):
    base = robot()
    base.assign(1, base.token, (10.0, 0.0), others=("other",))
    base.says("Nav2 rejects the goal (9.10, 0.00)")
    nav2.active = True
    until(lambda: nav2.is_driving)
    nav2.now += 11  # It has not moved, so Nav2 aborts.
    until(lambda: nav2.endings[-1] == "abort" and nav2.is_driving)
    assert nav2.goals[:-1] == [pytest.approx((9.1, 0))] * (len(nav2.goals) - 1)

    def is_cancelled_after(action):
        until(lambda: nav2.is_driving)
        count = len(nav2.endings)
        action()
        return until(lambda: "canceled" in nav2.endings[count:] and base.drives(0, 0), 10)

    stop = peer.publisher(Bool, "/fleet/emergency_stop")
    assert is_cancelled_after(lambda: stop.publish(Bool(data=True)))
    stop.publish(Bool(data=False))
    assert is_cancelled_after(lambda: base.readings.update(scan=base.scan(math.nan)))
    base.readings["scan"] = base.scan()
    until(lambda: nav2.is_driving)
    base.readings["odom"].pose.pose.position.x = 8.5
    until(lambda: base.drives(0.1, 0))
    assert nav2.endings[-1] == "canceled" and not nav2.is_driving
    base.assign(2, base.token, (20.0, 0.0))
    assert is_cancelled_after(base.process.kill)


@pytest.mark.slow
def test_no_sample_means_no_vote_and_a_stuck_ground_sensor_is_noticed(robot, until):
    base = robot(pace=4, sensor_timeout=1e4)
    base.assign(1, base.token, explore_min=20, explore_max=20, timeout=100, sample_spacing=0.5)
    base.says("gets nowhere")
    assert base.votes and not any(vote.ballot.opinion or vote.step > 21 for vote in base.votes)
    base.moves = True
    assert until(lambda: [vote for vote in base.votes if vote.ballot.opinion])[0].samples == 1
    base.assign(2, base.token, speed=1.0)
    base.says("ground reading never changes")


@pytest.mark.slow
def test_steps_and_stamps_follow_simulated_time(robot, until):
    base = robot(pace=0.3)
    base.moves = True
    base.assign(1, base.token, explore_min=25, explore_max=25, sample_spacing=0.15)
    assert 11 <= until(lambda: [vote for vote in base.votes if vote.samples])[0].samples <= 12
    assert base.commands[-1].header.stamp.sec == pytest.approx(base.now, abs=2)


@pytest.mark.slow
def test_the_pose_on_the_map_comes_from_amcl_or_is_doubted(robot, peer, until):
    base = robot()
    base.assign(1, base.token, (0.0, 0.0))
    base.says("pose:=X,Y,YAW")
    fix = PoseWithCovarianceStamped()
    place = fix.pose.pose
    place.position.x, place.orientation.z, place.orientation.w = 0.5, 0.5**0.5, 0.5**0.5
    peer.publisher(PoseWithCovarianceStamped, "/fleet/tb/amcl_pose").publish(fix)
    until(lambda: base.beats[-1].x == 0.5 and not base.beats[-1].trouble)
    base.readings["odom"].pose.pose.position.x = 1.0
    until(lambda: (base.beats[-1].x, base.beats[-1].y) == pytest.approx((0.5, 1)))


@pytest.mark.slow
def test_a_range_on_the_ground_is_found_and_the_wrong_twist_is_logged_once(robot, until):
    base = robot(
        {"scan": LaserScan(ranges=[1.0]), "odom": Odometry(), "ground": Range(range=1.0)}, Twist
    )
    base.assign(1, base.token)
    remedy = "the base takes Twist on /fleet/tb/cmd_vel; set stamped:=false"
    until(lambda: base.beats[-1].trouble == remedy and remedy in base.process.output())
    assert {beat.trouble for beat in base.next_beats(10)} == {remedy}
    assert base.process.output().count(f": {remedy}") == 1


@pytest.mark.slow
def test_fleet_check_names_the_parameters_and_never_drives(drivers, start, node, peer, until):
    base = drivers(thymio(), Twist)
    node("markers")  # A base's, which offers /clock though nothing is simulated.
    until(lambda: peer.node.count_publishers("/clock"))

    def check(robot):
        words = ("fleet", "check", "tb", "--namespace", "/fleet", "--robot", robot, "--seconds", 4)
        process = start(sys.executable, "-m", "swarmsplit", *words, "--json")
        status, output = process.wait(60), process.output()
        findings = json.loads(output[output.index("{") :])["findings"]
        return status, " ".join(each["text"] for each in findings if each["level"] == "problem")

    assert check("thymio") == (0, "")
    peer.publisher(Clock, "/clock", latched=False)
    status, problems = check("turtlebot3")
    assert status == 1 and all(
        x in problems for x in ("scan_topic", "ground_topic", "stamped:=false", "use_sim_time")
    )
    assert not base.commands


@pytest.mark.slow
def test_the_wheels_stop_when_nav2_falls_silent_while_it_drives(robot, nav2, until):
    base, nav2.active = robot(), True
    base.assign(1, base.token, (10.0, 0.0))
    until(lambda: base.commands and base.commands[-1].twist.linear.x)
    base.readings["odom"].twist.twist.linear.x = 0.2
    count = len(base.commands)
    until(lambda: len(base.commands) > count + 40)
    assert all(command.twist.linear.x for command in base.commands[count:])
    nav2.step = lambda *_: None
    until(lambda: base.drives(0, 0), 3)


@pytest.mark.slow
def test_the_pose_on_the_map_outlasts_a_reset_of_the_odometry(robot, until):
    base = robot(odom_origin=[1.0, 2.0, math.pi / 2])
    place = base.readings["odom"].pose.pose.position
    place.x = 0.5
    until(lambda: (base.beats[-1].x, base.beats[-1].y) == pytest.approx((1, 2.5)))
    place.x = 0.0
    until(lambda: "odometry was reset" in base.process.output())
    place.x = 0.1
    until(lambda: (base.beats[-1].x, base.beats[-1].y) == pytest.approx((1, 2.6)))


@pytest.mark.slow
def test_a_users_rule_runs_on_hardware_and_a_missing_one_is_named(robot, peer, until):
    base = robot(pace=4, sensor_timeout=1e4, rule=Path(__file__).parents[3] / "examples/gossip.py")
    base.moves, teammate = True, peer.publisher(msg.Vote, "/fleet/tasks/t/votes")
    base.assign(1, base.token, others=("other",), rule="gossip(patience=0)")
    own = until(lambda: [vote.ballot for vote in base.votes if vote.ballot.numbers])[0]
    assert (own.opinion, own.numbers[0]) == (msg.Ballot.BLACK, -1)

    vote = msg.Vote(planner=1, round=1, task="t", robot="other", sequence=1, step=1, samples=1)
    vote.ballot.numbers = [1000.0, 1000.0, 0.0, 0.0]
    teammate.publish(vote)
    until(lambda: any(vote.ballot.opinion == msg.Ballot.WHITE for vote in base.votes))

    base.assign(2, base.token, rule="unheard_of")
    base.says("rule:=FILE")
    until(lambda: base.drives(0, 0))
