"""A warehouse of 28 carts and 12 lifters, its base and the live page: python examples/warehouse.py

While it runs, try `swarmsplit fleet status`, `pause`, `stop` and `resume` in another terminal.
Orders arrive as the mission's schedule says for this time of day.
For RViz: ros2 launch swarmsplit view.launch.py mission:=examples/warehouse.yaml
Further arguments go to `swarmsplit fleet start`, as in --out DIR or --rounds 5.
"""

import cmath
import math
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean

from sensor_msgs.msg import BatteryState

from swarmsplit import FleetRobot, load_mission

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
MISSION = Path(__file__).with_suffix(".yaml")
DEMANDS = {task.name: task.demands for task in load_mission(MISSION, notify=lambda _: None).tasks}
ORDERS = dict.fromkeys(TRUTH, 3.0)  # What is left of the orders in each zone.
TEAMS = dict.fromkeys(TRUTH, 0)


def take_orders(robot):
    """Play a second of the warehouse's management system, which knows the queues."""
    now = time.localtime()
    for zone, demand in DEMANDS.items():
        rate = demand.at(3600 * now.tm_hour + 60 * now.tm_min)
        ORDERS[zone] += random.random() < rate / 3600
        robot.report_work(zone, max(math.ceil(ORDERS[zone]) - TEAMS[zone], 0), rate)


class Vehicle(FleetRobot):
    def __init__(self, number, type):
        super().__init__(f"robot_{number}", type=type)
        self.dock = self.place = self.goal = CHARGERS + 0.35 * number
        self.pose, self.zone = (self.place.real, self.place.imag, 0.0), None
        self.round, self.picks = 0, []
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
        TEAMS[job.task], skill = len(job.team), SKILLS.get((job.task, self.type), 1)
        at_work = min(len(job.team), math.ceil(ORDERS[job.task]))
        has_order = job.team.index(self.name) < at_work
        rate = skill * TRUTH[job.task](at_work) / at_work if has_order else 0
        ORDERS[job.task] = max(ORDERS[job.task] - rate * TICK / 3600, 0)
        self.round, self.picks = job.round, [*self.picks * (job.round == self.round), rate]
        self.report(fmean(self.picks), busy=fmean(map(bool, self.picks)))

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
    out = time.strftime("runs/warehouse-%Y%m%d-%H%M%S")
    start = [sys.executable, "-m", "swarmsplit", "fleet", "start", MISSION, "--watch", "--out", out]
    start += ["--round-time", "10"]  # Short rounds give something to watch.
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
            first.node.create_timer(1.0, lambda: take_orders(first))
            if first.run(*others):
                base.wait(120)  # It is writing its report.
        except KeyboardInterrupt:
            pass
        finally:
            base.terminate()
            base.wait(120)
    sys.exit(base.returncode)
