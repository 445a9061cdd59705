"""``swarmsplit fleet start``: the base of a real fleet, as ``fleet.launch.py`` starts it."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.bringup import processes
from swarmsplit.bringup.domain import environment
from swarmsplit.bringup.preparation import check_bag_size, prepare, require
from swarmsplit.bringup.supervisor import supervise
from swarmsplit.cli.fleet.connection import Namespace, Network, connect
from swarmsplit.cli.fleet.watch import Port, Watch, live_page
from swarmsplit.cli.output import note, say, tell
from swarmsplit.cli.rule_option import RuleFiles
from swarmsplit.cli.run_output import RunProgress, finish, report_so_far
from swarmsplit.errors import InputError, RunError
from swarmsplit.ros.vacancy import check_vacant


def command(
    mission: Annotated[str, typer.Argument(help="A mission file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The run folder; never overwritten.")],
    resume: Annotated[bool, typer.Option("--resume", help="Carry on the run in DIR.")] = False,
    rounds: Annotated[Optional[int], typer.Option(help="Run this many rounds in all.")] = None,
    namespace: Namespace = "/",
    network: Network = False,
    record: Annotated[bool, typer.Option(help="Publish markers and record a bag.")] = True,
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
    verbose: Annotated[bool, typer.Option("--verbose", help="Show the nodes' logs.")] = False,
    rules: RuleFiles = None,
) -> None:
    """Run the planner, the monitor and a recorder for robots that announce themselves."""
    space, cap = connect(namespace, network), check_bag_size(max_bag_size)
    if params_file and not params_file.is_file():
        raise InputError(f"--params-file: {params_file}: no such file")
    require("rclpy", "swarmsplit_interfaces", *["rosbags"] * record)
    check_vacant(space)
    loaded, folder = prepare(
        mission, out, simulated=False, notify=note, rounds=rounds, resume=resume
    )
    wanted = [
        *processes.fleet(folder, record=record, max_bag_size=cap),
        *[processes.MARKERS] * record,
    ]
    shared = {"use_sim_time": True} if use_sim_time else {}
    files = (str(params_file),) if params_file else ()
    wanted = [replace(p, parameters={**p.parameters, **shared}, files=files) for p in wanted]
    advice = f"What was done is in {out}; add --resume to carry on."
    chosen = environment(network)
    try:
        with (
            RunProgress(loaded, folder, verbose=verbose) as progress,
            live_page(watch, port, chosen, space, network),
        ):
            tell(f"The base is starting in {space}, and waits for robots. Ctrl-C ends it.")
            supervise(
                wanted,
                chosen,
                watch=progress.look,
                echo=progress.log,
                namespace=space,
                restarts=processes.RESTARTS,
            )
            progress.look()
        say(f"Report: {finish(folder, loaded, record)[1]}")
    except RunError as error:
        raise RunError(f"{error}\n{advice}") from None
    except KeyboardInterrupt:
        tell(f"Interrupted. The robots were told to stand still. {advice}")
        report_so_far(folder)
        raise
