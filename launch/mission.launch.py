"""A whole mission in PyBullet arenas: the same processes as `swarmsplit run`."""

from swarmsplit.ros import bringup
from swarmsplit.ros.launching.arguments import RUN, describe
from swarmsplit.ros.launching.run import Run

ARGUMENTS = {
    "mission": ("demo", "A mission file, or the name of a shipped one."),
    "real_time_factor": ("0", "Simulated seconds a second; 0 is as fast as it can."),
    "gui": ("false", "Open each arena's PyBullet window."),
    **RUN,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    pace, gui = arguments.number("real_time_factor", float) or 0.0, arguments.flag("gui")
    bringup.check_view(pace, gui)
    run = Run(arguments, simulated=True)
    processes = bringup.simulation(
        run.mission, run.folder, record=run.record, real_time_factor=pace, gui=gui
    )
    return run.start(processes)
