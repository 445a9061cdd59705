"""``python -m swarmsplit.ros NAME [--ros-args ...]`` runs the executable of that name."""

import gc
import json
import os
import sys
import textwrap
from importlib import import_module

from swarmsplit.errors import InputError, exit_status
from swarmsplit.ros.parameters import BY_NODE
from swarmsplit.ros.signals import note_signals
from swarmsplit.ros.startup import check_middleware

EXECUTABLES = {
    "planner": ("planner", "Publishes the teams, round by round."),
    "monitor": ("monitor", "Stores each team's outcome, and refits the curves."),
    "arena": ("arena", "Simulates one task in PyBullet."),
    "arenas": ("arena", "Runs the arena nodes of a mission in one process."),
    "site": ("site", "Simulates a site with all its transport teams in PyBullet."),
    "stations": ("stations", "Gives real robots their turns at a site's stations."),
    "robot": ("robot", "Drives one robot: it hauls, or samples the floor and votes."),
    "robots": ("robot", "Runs the robot nodes of a mission in one process."),
    "markers": ("viewer", "Shows the fleet in RViz."),
    "recorder": ("recorder", "Records the fleet's topics in a bag."),
}
"""For each, its folder in ``nodes``, whose ``node.py`` has ``make_NAME``, and its job."""


def main() -> None:
    """Run the executable until it is done or told to stop."""
    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if {"-h", "--help"} & set(sys.argv) and (name in EXECUTABLES or name.startswith("-")):
        print(_help(name))
        return
    # Before the slow imports, so that an early Ctrl-C is as quiet as a late one.
    signals = note_signals()
    # The arrays here are small, and idle BLAS threads would spin on the lockstep's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if name not in EXECUTABLES:
        raise InputError(f"name one of {', '.join(EXECUTABLES)}")
    check_middleware()
    gc.disable()  # Modules and nodes live until exit, so collecting while they are made is waste.
    from swarmsplit.ros.process import spin

    module = import_module(f"swarmsplit.nodes.{EXECUTABLES[name][0]}.node")
    spin(getattr(module, f"make_{name}"), lambda: bool(signals))


def _help(name: str) -> str:
    usage = "Usage: python -m swarmsplit.ros {} [--ros-args -p PARAMETER:=VALUE ...]\n"
    if name not in EXECUTABLES:
        jobs = (f"  {key:10}{job}" for key, (_, job) in EXECUTABLES.items())
        return "\n".join([usage.format("NAME"), *jobs, "\nNAME --help lists its parameters."])
    folder, job = EXECUTABLES[name]
    lines = [usage.format(name), job, "\nParameters, with their defaults:"]
    for p in {p.name: p for p in (*BY_NODE[name], *BY_NODE[folder])}.values():
        choices = f" One of: {', '.join(p.choices)}." * bool(p.choices)
        lines.append(f"  {p.name}:={json.dumps(p.default)}")
        lines.append(textwrap.indent(textwrap.fill(p.description + choices, 74), " " * 6))
    return "\n".join(lines)


if __name__ == "__main__":
    sys.exit(exit_status(main))
