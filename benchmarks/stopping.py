"""How soon a robot halts: after a true on emergency_stop, after `fleet stop`, and after Ctrl-C."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from swarmsplit.bringup.domain import loopback_environment, private_domain

REPEATS = 7
MISSION = """
robots: 1
round_time: 3600
tasks: [{name: haul, curve: {type: linear, lambda: 0}, controller: external}]
"""
COMMAND = [sys.executable, "-m", "swarmsplit", "fleet"]


def measure(folder):
    import rclpy
    from std_msgs.msg import Bool

    from swarmsplit import FleetRobot

    class Robot(FleetRobot):
        is_moving = False

        def work(self, job):
            self.is_moving = True

        def halt(self):
            self.is_moving = False

    def wait(is_over):
        began = time.monotonic()
        while not is_over():
            if time.monotonic() > began + 60:
                raise TimeoutError
            rclpy.spin_once(robot.node, timeout_sec=0.002)

    def halting(cause):
        wait(lambda: robot.is_moving)
        began = time.monotonic()
        started = cause()
        wait(lambda: not robot.is_moving)
        return time.monotonic() - began, started

    def launch(*words):
        quiet = subprocess.DEVNULL
        return subprocess.Popen([*COMMAND, *words], stdout=quiet, stderr=quiet)

    def finish(process):
        wait(lambda: process.poll() is not None)

    (folder / "mission.yaml").write_text(MISSION)
    robot, seconds = Robot("robot"), {"the topic": [], "fleet stop": [], "Ctrl-C of the base": []}
    button = robot.node.create_publisher(Bool, "emergency_stop", 1)
    start = "start", folder / "mission.yaml", "--out", folder / "run", "--no-record"
    for repeat in range(REPEATS):
        base = launch(*start, *["--resume"] * bool(repeat))
        try:
            seconds["the topic"].append(halting(lambda: button.publish(Bool(data=True)))[0])
            finish(launch("resume"))
            taken, stop = halting(lambda: launch("stop"))
            seconds["fleet stop"].append(taken)
            finish(stop)
            finish(launch("resume"))
            interrupt = lambda base=base: base.send_signal(signal.SIGINT)  # noqa: E731
            seconds["Ctrl-C of the base"].append(halting(interrupt)[0])
            finish(base)
        finally:
            base.kill()
    return seconds


if __name__ == "__main__":
    with private_domain() as domain, tempfile.TemporaryDirectory() as scratch:
        chosen = loopback_environment(domain)
        os.environ.clear()
        os.environ.update(chosen)
        for cause, times in measure(Path(scratch)).items():
            print(f"{cause:20} median {median(times):.3f} s, longest {max(times):.3f} s")
