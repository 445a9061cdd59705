"""The shipped parameters of a kind of robot, chosen by the parameter ``robot``."""

import re

import yaml

from swarmsplit.files.paths import shipped
from swarmsplit.files.wording import listed, suggestion
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

PROFILES = ("turtlebot3", "turtlebot4", "thymio", "epuck")


def load_profile(node: FleetNode) -> None:
    """Make the profile's values the defaults of the parameters that are declared from now on."""
    name = re.sub(r"[-_ ]", "", node.setting(parameters.PROFILE).lower())
    if name and name not in PROFILES:
        raise node.wrong("robot", f"choose from {listed(PROFILES)}{suggestion(name, PROFILES)}")
    if name:
        text = (shipped("config") / f"{name}.yaml").read_text(encoding="utf-8")
        node.profile = yaml.safe_load(text)["/**"]["ros__parameters"]
