"""A robot with software of its own, which only follows the planner's assignments.

    python examples/follower.py NAME [--ros-args -r __ns:=/fleet]

It sends heartbeats and reads the plan. The first member of a team reports the team's result.
"""

import os
import secrets
import sys

import rclpy
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from swarmsplit_interfaces.msg import Heartbeat, Performance, Plan


def forage(team_size):
    """Stands in for your robots' work: the items that a team of this size brings home."""
    return 10.0 * team_size**0.5


class Follower(Node):
    def __init__(self, name):
        super().__init__(f"follower_{os.getpid()}")
        self.beat = Heartbeat(robot=name, token=secrets.randbits(63) + 1)
        self.report, self.finished = None, False
        self.heartbeats = self.create_publisher(Heartbeat, "heartbeats", qos_profile_sensor_data)
        self.reports = self.create_publisher(Performance, "performance", 10)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self.create_subscription(Plan, "plan", self.on_plan, latched)
        self.create_timer(1.0, self.on_timer)

    def on_plan(self, plan):
        self.report, self.finished = None, plan.finished
        for team in plan.teams:
            # The token shows that this plan is meant for this process, and is no recording.
            if (self.beat.robot, self.beat.token) in zip(team.robots, team.tokens, strict=True):
                self.get_logger().info(f"round {plan.round}: my task is {team.task.name}")
                present = [robot for robot in team.robots if robot not in team.lost]
                if present[:1] == [self.beat.robot]:
                    self.report = Performance(round=plan.round, task=team.task.name)
                    self.report.team_size = len(present)
                    self.report.performance = forage(len(present))

    def on_timer(self):
        self.heartbeats.publish(self.beat)
        if self.report:  # Repeating it is harmless, and outlasts a restart of the monitor.
            self.reports.publish(self.report)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    rclpy.init()
    follower = Follower(sys.argv[1])
    try:
        while not follower.finished:
            rclpy.spin_once(follower, timeout_sec=1.0)
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
