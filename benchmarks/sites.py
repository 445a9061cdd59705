"""Transport: the cost of a plan against `run demo`, and how the engine grows.

python benchmarks/sites.py [FOLDER]

FOLDER holds other people's maps, under their own names: Nav2's depot.yaml, and TurtleBot's
willow-2010-02-18-0.10.yaml. Without it, the plan is for our own depot. Times are processor seconds
and memory is the peak, each of fresh processes. Exit status 1 on a miss.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml
from engine import show
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
CART = {"radius": 0.3, "speed": 1.0, "turn_rate": 90, "load_time": 10, "unload_time": 10}
ANYWHERE = {"area": [0, 0, 1000, 1000]}
NAV2_STATIONS = {
    "inbound": [[2, 10], [2, 12], [2, 14]],
    "outbound": [[2, 2], [2, 4]],
    "racks": {"area": [14, 1, 28, 7]},
    "shelves": {"area": [16, 8, 26, 14]},
    "packing": [[28.5, 8], [28.5, 9.5], [28.5, 13]],
}
NAV2_TASKS = [
    ("inbound", "racks"),
    ("inbound", "shelves"),
    ("racks", "packing"),
    ("packing", "outbound"),
]
# Started from a process of its own, as a child's peak memory counts that of its parent.
METER = (
    "import resource, subprocess, sys; done = subprocess.run(sys.argv[1:], capture_output=True); "
    "print(done.returncode, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024); "
    "sys.stdout.write(done.stdout.decode())"
)


def measure(*arguments, status=0):
    """Return the seconds, the megabytes and the output of a command, with no curves cached."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as cache:
        line = [
            sys.executable,
            "-c",
            METER,
            sys.executable,
            "-m",
            "swarmsplit",
            *map(str, arguments),
        ]
        environment = {**os.environ, "XDG_CACHE_HOME": cache}
        done = subprocess.run(line, env=environment, capture_output=True, text=True, timeout=900)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    head, _, output = done.stdout.partition("\n")
    assert int(head.split()[0]) == status, arguments
    return sum(after[:2]) - sum(before[:2]), float(head.split()[1]), output


def mission(path, map, robots, stations, ends):
    tasks = [{"name": f"task {n}", "from": a, "to": b} for n, (a, b) in enumerate(ends)]
    site = {"map": str(map), "vehicle": CART, "stations": stations}
    path.write_text(json.dumps({"robots": robots, "site": site, "tasks": tasks}))
    return path


def hall(folder, metres):
    """Return a mission in a square hall with rows of racks, in which robots go anywhere."""
    y, x = np.ogrid[: 20 * metres, : 20 * metres]
    is_rack = (y % 100 >= 40) & (y % 100 < 60) & (x % 200 >= 60)
    Image.fromarray(~is_rack).save(folder / f"{metres}.png")
    keys = yaml.safe_load((ROOT / "maps/depot.yaml").read_text()) | {"image": f"{metres}.png"}
    (map := folder / f"{metres}.yaml").write_text(json.dumps(keys))
    return mission(folder / f"{metres}.json", map, 50, {"all": ANYWHERE}, [("all", "all")])


def growth(name, small, large):
    """Compare whole commands, and the engine alone by its robot-steps a second."""
    found = []
    for path, robots in (small, large):
        flags = "--sizes", robots, "--trials", 16, "--duration", 3600, "--workers", 1, "--json"
        seconds, memory, output = measure("simulate", path, *flags)
        document = json.loads(output)
        found.append((seconds, memory, document["robot_steps"] / document["seconds"] / 1e6))
    (seconds, memory, _), (more, larger, _) = found
    rates = "{:.1f} and {:.1f} million robot-steps a second".format(*(rate for *_, rate in found))
    return [
        show(
            f"{name}: time", more / seconds, "<=", 12, f"{seconds:.1f} s and {more:.1f} s; {rates}"
        ),
        show(f"{name}: memory", larger / memory, "<=", 10, f"{memory:.0f} MB and {larger:.0f} MB"),
    ]


def main(folder, maps):
    measure("simulate", "depot", "--teams", "putaway=2")  # Compile.
    depot = ["depot", "--robots", 50]
    if maps:
        depot = [mission(folder / "depot.json", maps / "depot.yaml", 50, NAV2_STATIONS, NAV2_TASKS)]
    plan, demo = measure("plan", *depot)[0], measure("run", "demo", "--out", folder / "demo")[0]
    met = [
        show(
            "a plan for 50 robots, against run demo",
            plan / demo,
            "<=",
            1,
            f"{plan:.0f} s and {demo:.0f} s",
        )
    ]
    small, large = hall(folder, 30), hall(folder, 95)
    met += growth("ten times the robots", (large, 50), (large, 500))
    met += growth("ten times the area", (small, 50), (large, 50))
    refusal, start = measure("plan", hall(folder, 250), status=2)[0], measure("--version")[0]
    met.append(
        show(
            "refusing a large map, against --version", refusal / start, "<=", 2, f"{refusal:.1f} s"
        )
    )
    if maps:
        stations = {"south": {"area": [0, 0, 60, 25]}, "north": {"area": [0, 25, 60, 60]}}
        ends = [("south", "north"), ("north", "north")]
        willow = mission(
            folder / "willow.json", maps / "willow-2010-02-18-0.10.yaml", 50, stations, ends
        )
        seconds, memory, _ = measure("plan", willow)
        met.append(
            show(
                "a plan on the Willow map, against 2 GB",
                memory / 2048,
                "<=",
                1,
                f"{memory:.0f} MB, {seconds:.0f} s",
            )
        )
    return all(met)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not main(Path(temporary), Path(sys.argv[1]).resolve() if sys.argv[1:] else None))
