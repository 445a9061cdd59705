"""A real base, and robots that have their own software."""

import sys

import pytest

ROBOTS = """
import sys
from swarmsplit import FleetRobot

class Robot(FleetRobot):
    def work(self, job):
        print("works", self.name, flush=True)
        if self.name != sys.argv[1]:
            self.report(2)

first, *others = (Robot(name, namespace="/site") for name in sys.argv[2:])
first.run(*others)
"""


@pytest.fixture
def fleet(start):
    """Start a fleet command in /site, or run one and return its status and output."""

    def begin(*words):
        return start(sys.executable, "-m", "swarmsplit", "fleet", *words, "--namespace", "/site")

    def fleet(*words):
        process = begin(*words)
        return process.wait(60), process.output()

    def robots(*names, silent=""):
        return start(sys.executable, "-c", ROBOTS, silent, *names)

    fleet.begin, fleet.robots = begin, robots
    return fleet
