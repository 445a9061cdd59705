"""The planner and the monitor of a real fleet, whose robots announce themselves."""

from swarmsplit.ros import bringup
from swarmsplit.ros.launching.arguments import RUN, describe
from swarmsplit.ros.launching.run import Run

ARGUMENTS = {
    "mission": (None, "A mission file. If it lists robots by name, no others may join."),
    **RUN,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    run = Run(arguments, simulated=False)
    return run.start(bringup.fleet(run.folder, record=run.record))
