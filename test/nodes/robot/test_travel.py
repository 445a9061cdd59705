"""Goals that Nav2 cannot reach, and a Nav2 that dies."""

import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

NAV2 = """
import runpy, sys, numpy, rclpy
rclpy.init()
node = rclpy.create_node("bt_navigator")
nav2 = runpy.run_path(sys.argv[1])["Nav2"](node, "/fleet/tb")
nav2.active = True
node.create_timer(0.05, lambda: nav2.step(0, (0, 0, 0), numpy.full(360, numpy.inf)))
rclpy.spin(node)
"""


def test_other_places_are_tried_when_the_goal_lies_on_a_shelf(robot, nav2, until):
    base, nav2.active = robot(), True
    nav2.is_free = lambda x, y: abs(y) > 1  # A shelf runs through the area, and covers most of it.
    base.assign(1, base.token, (10.0, 0.0))
    base.says("Nav2 took the goal (10.00, 0.00)")
    assert "rejects" not in base.beats[-1].trouble
    until(lambda: base.commands and base.commands[-1].twist.linear.x)
    assert len(set(nav2.goals)) == len(nav2.goals) <= 5
    assert all(abs(x - 10) < 1.8 and abs(y) < 1.8 for x, y in nav2.goals)
    base.readings["odom"].twist.twist.linear.x = 0.2
    until(lambda: not base.beats[-1].trouble)


def test_goals_that_were_rejected_earlier_do_not_hide_a_shelf(robot, nav2):
    base, nav2.is_free = robot(), lambda x, y: False
    base.assign(1, base.token, (10.0, 0.0))
    base.says("Nav2 rejects the goal")
    nav2.active = True
    base.says("Nav2 took the goal (10.00, 0.00)")


def test_a_killed_nav2_is_reported_long_before_dds_misses_it(robot, start, peer, until):
    pytest.importorskip("test_msgs")
    command = sys.executable, "-c", NAV2, Path(__file__).parents[3] / "rehearsal/nav2.py"
    base, nav2 = robot(), start(*command)
    until(lambda: peer.node.count_subscribers("/fleet/tb/goal_pose"))
    base.assign(1, base.token, (10.0, 0.0))
    until(lambda: base.commands and base.commands[-1].twist.linear.x)
    speed = base.readings["odom"].twist.twist.linear
    speed.x = 0.2
    until(lambda: not any(beat.trouble for beat in base.next_beats(15)), 30)

    nav2.kill()
    base.says("Nav2 has stopped answering, with the goal (10.00, 0.00) not reached")
    assert peer.node.count_publishers("/fleet/tb/navigate_to_pose/_action/status") == 1
    until(lambda: base.drives(0, 0))
    speed.x, commands = 0.0, len(base.commands)
    start(*command)
    until(lambda: any(command.twist.linear.x for command in base.commands[commands:]))
    speed.x = 0.2
    until(lambda: not base.beats[-1].trouble)
