"""RViz alone, for a real fleet whose base is already running or is started by hand."""

from swarmsplit.bringup.launching import actions
from swarmsplit.bringup.launching.arguments import COMMON, RUN, describe

ARGUMENTS = {
    "mission": (None, "The fleet's mission file, which says where its tasks are."),
    "params_file": ("", "The base's ROS parameter file, if it names another frame."),
    "namespace": RUN["namespace"],
    **COMMON,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    mission, params_file = str(arguments.path("mission")), "".join(arguments.parameter_files())
    return [actions.rviz(arguments, mission=mission, params_file=params_file)]
