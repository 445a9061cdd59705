"""A mission of 150 robots in 8 arenas on ROS: its memory, and its speed against bare PyBullet.

Memory is the peak of the summed resident sets of all processes, which counts shared libraries once
for each. The run records a bag, as runs do by default. Exit status 1 on a miss.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from bare_bullet import robot_steps_per_second

MEMORY, SPEED, PATIENCE = 2.5e9, 1 / 8, 1800
# The paper's eight floors with its accuracies, and all three controllers.
FLOORS = {
    "checkerboard_51": (0.5361, "centralized"),
    "checkerboard_52": (0.6017, "centralized"),
    "checkerboard_53": (0.6603, "decentralized"),
    "checkerboard_54": (0.7454, "iterative"),
    "checkerboard_55": (0.8069, "decentralized"),
    "striped_52": (0.5698, "centralized"),
    "rectangles_52": (0.5402, "centralized"),
    "halved_52": (0.5177, "centralized"),
}


TASKS = [
    {"name": world, "world": world, "controller": rule, "curve": {"type": "jury", "p": p}}
    for world, (p, rule) in FLOORS.items()
]


def run(folder: Path, mission: dict, python: str = sys.executable) -> tuple[dict, int, int]:
    """Return the run's summary, its peak memory and its number of processes."""
    (folder / "mission.json").write_text(json.dumps(mission))
    command = [python, "-m", "swarmsplit", "run", "mission.json", "--out", "run", "--json"]
    peak, most, deadline = 0, 0, time.monotonic() + PATIENCE
    # ROS's wheels put this installation's libraries there, which another must not load.
    own = "LD_LIBRARY_PATH", "_ROS_WHEELS_BOOTSTRAP_COMPLETE"
    env = {key: value for key, value in os.environ.items() if key not in own}
    with psutil.Popen(command, cwd=folder, env=env, stdout=subprocess.PIPE) as process:
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                most = max(most, len(family))
            time.sleep(0.5)
        if process.poll() != 0:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
            sys.exit("the run failed")
        return json.load(process.stdout), peak, most


def main() -> int:
    before = robot_steps_per_second()
    with tempfile.TemporaryDirectory() as folder:
        summary, peak, processes = run(Path(folder), {"robots": 150, "seed": 1, "tasks": TASKS})
    bare = max(before, robot_steps_per_second())
    speed = summary["robot_steps"] / summary["seconds"]
    print(f"{summary['robot_steps']:,} robot-steps in {summary['seconds']:.1f} s")
    print(f"{speed:,.0f} a second on ROS; bare PyBullet {bare:,.0f}")
    checks = {
        f"speed 1/{bare / speed:.1f} of bare, target >= 1/8": speed / bare >= SPEED,
        f"memory {peak / 1e9:.2f} GB in {processes} processes, target < 2.5 GB": peak < MEMORY,
    }
    for text, met in checks.items():
        print(f"  {text}: {'met' if met else 'MISSED'}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
