"""The test as a real robot's base, its sensors and its planner."""

import math
import runpy
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

pytest.importorskip("rclpy")

from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance, LaserScan
from swarmsplit_interfaces import msg

from swarmsplit import Jury
from swarmsplit.messages import encode
from swarmsplit.mission.mission import Task
from swarmsplit.records.roster import Hold
from swarmsplit.records.rounds import Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel

REHEARSAL = Path(__file__).parents[3] / "rehearsal"


def scan(elsewhere=0.0, ahead=None):
    """An LDS-01 reads 0 where there is no echo."""
    ranges = [ahead or elsewhere] + [elsewhere] * 359
    return LaserScan(angle_increment=math.radians(1), range_min=0.12, range_max=3.5, ranges=ranges)


@pytest.fixture
def drivers(peer):
    """The drivers of a robot at /fleet/tb. Its base keeps its last command; every stamp says 1970.

    With a `pace`, simulated time runs that many times as fast as real time. It `moves` on request.
    """

    def drivers(readings=None, twist=TwistStamped, pace=None):
        usual = {"scan": scan(), "odom": Odometry(), "ground": Illuminance()}
        base = SimpleNamespace(readings=readings or usual, pace=pace, now=1000.0, moves=False)
        base.scan = scan
        base.commands = peer.collect(twist, "/fleet/tb/cmd_vel", latched=False)
        sensors = {
            topic: peer.publisher(
                type(reading), f"/fleet/tb/{topic}", latched=False, reliable=False
            )
            for topic, reading in base.readings.items()
        }
        clock = pace and peer.publisher(Clock, "/clock", latched=False)

        def speeds():
            last = base.commands and getattr(base.commands[-1], "twist", base.commands[-1])
            return last and (last.linear.x, last.angular.z)

        def sense():
            base.now += (seconds := 0.025 * (base.pace or 1))
            if base.moves and speeds():
                base.readings["odom"].pose.pose.position.x += speeds()[0] * seconds
            for topic, reading in list(base.readings.items()):
                sensors[topic].publish(reading)
            if clock:
                clock.publish(Clock(clock=Time(sec=int(base.now), nanosec=int(base.now % 1 * 1e9))))

        peer.node.create_timer(0.025, sense)
        base.drives = lambda *expected: speeds() == pytest.approx(expected)
        return base

    return drivers


@pytest.fixture
def robot(drivers, node, peer, until):
    """Those drivers with a robot node, by default a TurtleBot3's, and the test as its planner."""

    def robot(readings=None, twist=TwistStamped, pace=None, **parameters):
        base = drivers(readings, twist, pace)
        usual = {"robot": "turtlebot3", "use_sim_time": bool(pace), "heartbeat_period": 0.2}
        base.process = node("robot", "/fleet/tb", **usual | parameters)
        base.beats = peer.collect(msg.Heartbeat, "/fleet/heartbeats", latched=False)
        base.votes = peer.collect(msg.Vote, "/fleet/tasks/t/votes")
        plans = peer.publisher(msg.Plan, "/fleet/plan")

        states = peer.collect(DiagnosticArray, "/diagnostics", latched=False)

        def assign(
            round, token, position=None, planner=1, others=(), rule="centralized", **settings
        ):
            task, tokens = (
                Task("t", Jury(0.6), position=position, controller=rule),
                (token, *[1] * len(others)),
            )
            team, model = Team(task, ("tb", *others), 0.6, tokens=tokens), {"mean_run": 1e9}
            model = RobotModel(**model | settings)
            base.plan = PublishedPlan(Plan(round, (team,)), planner, 100 * round, model)
            repeat()

        def repeat():
            plans.publish(encode.published_plan(msg, base.plan))

        def hold(name):
            base.plan = replace(base.plan, revision=base.plan.revision + 1, hold=Hold[name])
            repeat()

        def dropped(reason):
            figures = [v for s in states for v in s.status[0].values if reason in v.key]
            return int(figures[-1].value) if figures else 0

        def has_read_plan():
            """Wait until the node counts a copy of the last plan as one that it has had."""
            before = dropped("repeated")
            until(lambda: repeat() or dropped("repeated") > before)

        def next_beats(count):
            first = len(base.beats)
            until(lambda: len(base.beats) >= first + count)
            return base.beats[first:]

        base.hold, base.dropped, base.next_beats = hold, dropped, next_beats
        base.has_read_plan = has_read_plan

        base.token, base.assign = until(lambda: base.beats)[0].token, assign
        base.says = lambda words: until(lambda: words in base.beats[-1].trouble)
        return base

    return robot


@pytest.fixture
def stand_in(peer, until):
    """Make one of the rehearsal's stand-ins for the robot at /fleet/tb."""
    pytest.importorskip("test_msgs")

    def stand_in(file, name, *arguments):
        kind = runpy.run_path(REHEARSAL / file)[name]
        # In the executor's thread, as rclpy shows an action client to it before that is whole.
        made = peer.node.executor.create_task(kind, peer.node, "/fleet/tb", *arguments)
        return until(lambda: made.done() and made.result())

    return stand_in


@pytest.fixture
def nav2(stand_in, peer):
    """The stand-in for Nav2. It takes the robot to be at `pose`, which it never changes."""
    nav2 = stand_in("nav2.py", "Nav2")
    nav2.now, nav2.pose = 0.0, (0, 0, 0)
    peer.node.create_timer(0.05, lambda: nav2.step(nav2.now, nav2.pose, np.full(360, np.inf)))
    return nav2
