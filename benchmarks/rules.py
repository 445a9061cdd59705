"""Every rule against a bare PyBullet loop, and the paper's controllers against another release.

    python benchmarks/rules.py [OTHER/.venv/bin/python]

Teams have 29 robots. Each figure is the median of ratios between runs that follow each other.
"""

import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

from engine import against_bullet, show

from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.rules.choice import controller_names, rule_of
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.world import World

TIMED = """
import hashlib, json, sys, time
from swarmsplit.sim.sweep import Sweep
try:
    from swarmsplit.tasks.vote.world import World
except ImportError:  # An earlier release.
    from swarmsplit.swarm.world import World
for line in sys.stdin:
    controller, interference, trials = json.loads(line)
    start = time.process_time()
    batch = Sweep(World(), controller, [29], trials, interference).run(29, range(trials))
    digest = hashlib.sha256(b"".join(array.tobytes() for array in batch)).hexdigest()
    print(json.dumps([time.process_time() - start, digest]), flush=True)
"""


def against_release(python):
    # ROS's wheels put this installation's libraries there, which another must not load.
    env = {key: value for key, value in os.environ.items() if key != "LD_LIBRARY_PATH"}
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "env": env}
    with (
        subprocess.Popen([sys.executable, "-c", TIMED], **options) as ours,
        subprocess.Popen([python, "-c", TIMED], **options) as theirs,
    ):

        def run(process, *sweep):
            print(json.dumps(sweep), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        for controller in CONTROLLERS:
            for interference in (False, True):
                sweep = controller, interference, 40 if interference else 300
                pairs = [(run(ours, *sweep), run(theirs, *sweep)) for _ in range(21)]
                ratio = statistics.median(old[0] / new[0] for new, old in pairs)
                same = all(old[1] == new[1] for new, old in pairs)
                name = controller + " with interference" * interference
                yield show(name, ratio, ">=", 0.9, f"the same trials: {same}") and same


def main():
    load_rules([Path(__file__).parents[1] / "examples/gossip.py"])
    met = []
    print("Against bare PyBullet")
    for rule in [name for name in controller_names() if name not in CONTROLLERS]:
        for interference in (False, True):
            sweep = Sweep(World(), rule, [29], 30, interference)
            sweep.run(29, range(1))  # compile
            ratio, rates = against_bullet(sweep)
            met.append(show(rule + " with interference" * interference, ratio, ">=", 300, rates))

    class PlainGossip(rule_of("gossip")):
        compiled = False

    ratio, rates = against_bullet(Sweep(World(), "plain_gossip", [29], 1))
    met.append(show("gossip as plain Python", ratio, ">=", 1, rates))
    if sys.argv[1:]:
        print("Against the other release")
        met += against_release(sys.argv[1])
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
