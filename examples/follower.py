"""A robot with its own software: python examples/follower.py NAME [--ros-args -r __ns:=/fleet]"""

import sys

from swarmsplit import FleetRobot


class Forager(FleetRobot):
    def work(self, job):
        # Drive and forage here. This stand-in only says what it brings home in a team of this size.
        self.report(10.0 / len(job.team) ** 0.5)

    def halt(self):
        # Stop the wheels here. It is called for every stop and pause, and when the task changes.
        print(f"{self.name} stands still", flush=True)


if __name__ == "__main__":
    Forager(sys.argv[1]).run() if sys.argv[1:] else sys.exit(__doc__)
