"""A warehouse of 28 carts and 12 lifters, its base and the live page: python examples/warehouse.py

While it runs, try `swarmsplit fleet status`, `pause`, `stop` and `resume` in another terminal.
For RViz: ros2 launch swarmsplit view.launch.py mission:=examples/warehouse.yaml
Further arguments go to `swarmsplit fleet start`, as in --out DIR or --rounds 5.
"""

import cmath
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

from sensor_msgs.msg import BatteryState

from swarmsplit import FleetRobot

TYPES = ["cart"] * 28 + ["lifter"] * 12
SPEED, TICK = 2.0, 0.1  # metres a second, and seconds between two calls of work
CHARGERS = complex(10, 0.5)
# A team's true picks per hour. The planner knows only the noisy measurements in zones.csv.
TRUTH = {
    "receiving": lambda n: 30 * n / (1 + 0.05 * (n - 1) + 0.004 * n * (n - 1)),
    "aisles": lambda n: 22 * n / (1 + (n / 17) ** 6),
    "packing": lambda n: 36 * n / (1 + 0.14 * (n - 1) + 0.003 * n * (n - 1)),
    "cold store": lambda n: 26 * n / (1 + 0.06 * (n - 1) + 0.02 * n * (n - 1)),
    "shipping": lambda n: 19 * n / (1 + 0.02 * (n - 1) + 0.001 * n * (n - 1)),
}
SKILLS = {("aisles", "lifter"): 0.6, ("shipping", "cart"): 0.7}


class Vehicle(FleetRobot):
    def __init__(self, number, type):
        super().__init__(f"robot_{number}", type=type)
        self.dock = self.place = self.goal = CHARGERS + 0.35 * number
        self.pose, self.zone = (self.place.real, self.place.imag, 0.0), None
        self.energy = random.uniform(0.25, 1)
        self.battery = self.node.create_publisher(BatteryState, f"{self.name}/battery_state", 1)
        self.node.create_timer(
            1.0, lambda: self.battery.publish(BatteryState(percentage=self.energy))
        )

    def work(self, job):
        if job.task != self.zone or self.has_reached(self.goal):
            (x, y), (width, height), self.zone = job.position, job.area, job.task
            self.goal = complex(
                random.uniform(-0.45, 0.45) * width + x, random.uniform(-0.45, 0.45) * height + y
            )
        self.energy = max(self.energy - TICK / 1200, 0)
        team, skill = len(job.team), SKILLS.get((job.task, self.type), 1)
        self.report(skill * TRUTH[job.task](team) / team * random.gauss(1, 0.1))

    def charge(self):
        if self.has_reached(self.dock):
            self.energy = min(self.energy + TICK / 40, 1)

    def has_reached(self, goal):
        """Drive towards `goal`, and say whether the robot is there."""
        way, heading = cmath.polar(goal - self.place)
        self.place += cmath.rect(min(way, SPEED * TICK), heading)
        self.pose = self.place.real, self.place.imag, heading
        return way <= SPEED * TICK


if __name__ == "__main__":
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    mission, out = (
        Path(__file__).with_suffix(".yaml"),
        time.strftime("runs/warehouse-%Y%m%d-%H%M%S"),
    )
    start = [sys.executable, "-m", "swarmsplit", "fleet", "start", mission, "--watch", "--out", out]
    for ending in signal.SIGTERM, signal.SIGHUP:  # Like Ctrl-C, so that the base is always ended.
        if signal.getsignal(ending) != signal.SIG_IGN:  # nohup
            signal.signal(ending, signal.default_int_handler)
    # In a session of its own, the base hears of that only once, from this program.
    with subprocess.Popen([*start, *sys.argv[1:]], start_new_session=True) as base:
        try:
            first, *others = (Vehicle(number, type) for number, type in enumerate(TYPES, 1))
            first.node.create_timer(
                1.0, lambda: base.poll() is None or signal.raise_signal(signal.SIGTERM)
            )
            if first.run(*others):
                base.wait(120)  # It is writing its report.
        except KeyboardInterrupt:
            pass
        finally:
            base.terminate()
            base.wait(120)
    sys.exit(base.returncode)
