"""One short round of 1,000 robot nodes in 40 arenas, as a whole command, against another release.

    python benchmarks/large_fleet.py OTHER/.venv/bin/python

Memory is the peak of the summed resident sets of all processes.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from mission import run

TARGET = 2.5
TASK = {"world": "checkerboard_55", "curve": {"type": "jury", "p": 0.55}}
MISSION = {
    "robots": 1000,
    "model": {"explore_min": 300, "explore_max": 400},
    "tasks": [{"name": f"task {number}", **TASK} for number in range(40)],
}


def measure(python):
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        summary, peak, _ = run(Path(folder), MISSION, python)
        seconds, outcomes = time.monotonic() - start, Path(folder, "run/outcomes.jsonl").read_text()
    print(f"{seconds:.1f} s in all, {summary['seconds']:.1f} s in the round, {peak / 1e9:.2f} GB")
    return seconds, [json.loads(line) for line in outcomes.splitlines()]


if __name__ == "__main__":
    ours, outcomes = measure(sys.executable)
    if sys.argv[1:]:
        theirs, same = measure(sys.argv[1])
        print(f"{theirs / ours:.2f} times as fast; the same outcomes: {outcomes == same}")
        sys.exit(theirs / ours < TARGET or outcomes != same)
