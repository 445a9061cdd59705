"""A FleetRobot that uses all that the class offers: python follower.py NAME [--ros-args ...]"""

import sys

from swarmsplit import FleetRobot, Job


class Forager(FleetRobot):
    worked = halted = False

    def work(self, job: Job):
        task, round, team, position, area = job
        assert job == Job(task=task, round=round, team=team, position=position, area=area)
        assert self.name in job.team and job.round >= 1 and job.task
        self.worked, self.halted = True, False
        # The first member reports for all, so that the sum is exact.
        self.report(performance=10 * len(team) ** 0.5 if self.name == team[0] else 0.0)

    def charge(self):
        self.node.get_logger().info("charging")

    def halt(self):
        self.halted = True


robot = Forager(sys.argv[1], namespace=None, type=None)
robot.pose = (float(ord(robot.name[0])), 2.0, 0.5)
robot.node.get_logger().info(f"{robot.name} is of the type {robot.type!r}")
finished = robot.run()
sys.exit(0 if finished and robot.worked and robot.halted else 1)
