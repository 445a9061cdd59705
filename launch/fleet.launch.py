"""The planner and the monitor of a real fleet, whose robots announce themselves."""

from swarmsplit.bringup.launching.arguments import CLOCK, RUN, describe
from swarmsplit.bringup.launching.run import LaunchedRun

ARGUMENTS = {
    "mission": (None, "A mission file. If it lists robots by name, no others may join."),
    "max_bag_size": ("", "Megabytes, beyond which the bag's oldest files are deleted."),
    **RUN,
    **CLOCK,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    return LaunchedRun(arguments).start()
