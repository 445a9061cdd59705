"""A bag played again, in a namespace that no real robot listens to."""

from swarmsplit.bringup.launching import actions
from swarmsplit.bringup.launching.arguments import COMMON, RVIZ, describe

ARGUMENTS = {
    "bag": (None, "A bag, or a run folder."),
    "rate": ("1", "How many times as fast as it was recorded."),
    "start": ("0", "The seconds into the bag at which to start."),
    "namespace": ("/replay", "The namespace to publish in."),
    **RVIZ,
    **COMMON,
}


def generate_launch_description():
    return describe(ARGUMENTS, start)


def start(arguments):
    options = [f"--{name}={arguments.text(name)}" for name in ("rate", "start", "namespace")]
    bag, viewers = str(arguments.path("bag")), []
    if arguments.flag("rviz"):
        viewers.append(actions.rviz(arguments, bag=bag))
        options.append("--wait=60")  # A short replay could be over before RViz has opened.
    return [actions.last_command(arguments, "replay", *options, "--", bag), *viewers]
