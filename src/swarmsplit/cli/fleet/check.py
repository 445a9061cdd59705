"""``swarmsplit fleet check``: are one robot's topics as the robot node needs them?"""

from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api import fleet
from swarmsplit.cli.fleet.connection import Network, parameter_files
from swarmsplit.cli.output import JsonFlag
from swarmsplit.printing.terminal import print_json, say, tell


def command(
    name: Annotated[
        Optional[str], typer.Argument(help="The robot's name, unless --namespace is its own.")
    ] = None,
    namespace: Annotated[
        str, typer.Option(metavar="NS", help="The robot's ROS namespace, or with NAME the fleet's.")
    ] = "/",
    robot: Annotated[
        Optional[str],
        typer.Option(metavar="KIND", help="Its profile: turtlebot3, turtlebot4, thymio or epuck."),
    ] = None,
    pose: Annotated[
        Optional[str], typer.Option(metavar="X,Y,YAW", help="Where it was switched on.")
    ] = None,
    params_file: Annotated[
        Optional[Path], typer.Option(metavar="FILE", help="The robot node's parameter file.")
    ] = None,
    parameters: Annotated[
        Optional[list[str]],
        typer.Option("--param", "-p", metavar="NAME:=VALUE", help="One of its parameters."),
    ] = None,
    seconds: Annotated[float, typer.Option(min=1, max=600, help="How long to listen.")] = 5.0,
    hauls: Annotated[
        bool,
        typer.Option("--hauls", help="It works on a site: it needs Nav2, and no ground sensor."),
    ] = False,
    network: Network = False,
    as_json: JsonFlag = False,
) -> None:
    """Listen to one robot's topics, and say what is wrong and which parameter mends it.

    It never drives the robot. The exit status is 1 if there is a problem.
    """
    space = fleet.robot_namespace(fleet.connect(namespace, network), name)
    given = [*[f"robot:={robot}"] * bool(robot), *(parameters or ())]
    files = parameter_files(params_file)
    tell(f"Listening to {space} for {seconds:g} s.")
    findings = fleet.check_robot(space, pose, given, files, seconds, hauls)
    if as_json:
        print_json({"namespace": space, "findings": [finding._asdict() for finding in findings]})
    else:
        for level, text in findings:
            say(f"{level:8} {text}")
    if any(finding.level == "problem" for finding in findings):
        raise typer.Exit(1)
