"""``swarmsplit fleet start``: the base of a real fleet, as ``fleet.launch.py`` starts it."""

import os
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.fleet import connect
from swarmsplit.api.live_page import live_page
from swarmsplit.api.missions import Prepared
from swarmsplit.cli.fleet.connection import Namespace, Network, parameter_files
from swarmsplit.cli.output import Port
from swarmsplit.cli.rule_option import RuleFiles, warn_if_unused
from swarmsplit.cli.running import Out, Record, Resume, Rounds, Verbose, Watch, resumable
from swarmsplit.printing.run import RunProgress
from swarmsplit.printing.terminal import note, say, tell, warn


def command(
    mission: Annotated[str, typer.Argument(help="A mission file.")],
    out: Out,
    resume: Resume = False,
    rounds: Rounds = None,
    round_time: Annotated[
        Optional[float], typer.Option(metavar="SECONDS", help="Replace the mission's round_time.")
    ] = None,
    namespace: Namespace = "/",
    network: Network = False,
    record: Record = True,
    max_bag_size: Annotated[
        Optional[float],
        typer.Option(metavar="MB", help="Delete the bag's oldest files beyond this."),
    ] = None,
    use_sim_time: Annotated[
        bool, typer.Option("--use-sim-time", help="Follow a simulator's /clock.")
    ] = False,
    params_file: Annotated[
        Optional[Path], typer.Option(metavar="FILE", help="A ROS parameter file for the nodes.")
    ] = None,
    watch: Watch = False,
    port: Port = None,
    verbose: Verbose = False,
    rules: RuleFiles = None,
) -> None:
    """Run the planner, the monitor and a recorder for robots that announce themselves."""
    space, files = connect(namespace, network), parameter_files(params_file)
    chosen = dict(os.environ)
    asked = {"source": mission, "out": out, "rounds": rounds, "resume": resume}
    run = Prepared.fleet(space, record, max_bag_size, notify=note, round_time=round_time, **asked)
    warn_if_unused(rules, (task.controller for task in run.mission.tasks))
    with resumable(run, out, "The robots were told to stand still. ", report=True):
        with (
            RunProgress(run.mission, run.folder, verbose=verbose) as progress,
            live_page(watch, port, chosen, space, network),
        ):
            tell(f"The base is starting in {space}, and waits for robots. Ctrl-C ends it.")
            how = {"environment": chosen, "watch": progress.look, "echo": progress.log}
            run.run_base(max_bag_size, use_sim_time, files, namespace=space, **how)
            progress.look()
        say(f"Report: {run.finish(warn)[1]}")
