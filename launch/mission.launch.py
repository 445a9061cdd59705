"""A whole mission in PyBullet arenas: the same processes as `swarmsplit run`."""

from swarmsplit.bringup.launching.arguments import RUN, describe
from swarmsplit.bringup.launching.run import LaunchedRun

ARGUMENTS = {
    "mission": ("demo", "A mission file, or the name of a shipped one."),
    "real_time_factor": ("0", "Simulated seconds for each real second; 0 is as fast as possible."),
    "gui": ("false", "Open each arena's PyBullet window."),
    **RUN,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    pace, gui = arguments.number("real_time_factor", float) or 0.0, arguments.flag("gui")
    return LaunchedRun(arguments, {"real_time_factor": pace, "gui": gui}).start()
