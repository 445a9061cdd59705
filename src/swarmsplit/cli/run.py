"""``swarmsplit run``: plan, simulate and refit a mission, round after round."""

import sys
from enum import Enum
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.live_page import live_page
from swarmsplit.api.missions import Prepared, own_domain
from swarmsplit.cli.output import JsonFlag, Port
from swarmsplit.cli.rule_option import RuleFiles, warn_if_unused
from swarmsplit.cli.running import Out, Record, Resume, Rounds, Verbose, Watch, resumable
from swarmsplit.errors import InputError
from swarmsplit.printing.run import RunProgress, print_results, summary
from swarmsplit.printing.terminal import note, print_json, say, tell, warn


class Engine(str, Enum):
    ros = "ros"
    batch = "batch"


def command(
    mission: Annotated[str, typer.Argument(help="A mission file, or a shipped name such as demo.")],
    out: Out,
    rounds: Rounds = None,
    seed: Annotated[Optional[int], typer.Option(help="Replace the mission's seed.")] = None,
    resume: Resume = False,
    engine: Annotated[
        Engine, typer.Option(help="ros: nodes and PyBullet arenas. batch: quick, without ROS.")
    ] = Engine.ros,
    record: Record = True,
    real_time_factor: Annotated[
        float, typer.Option(help="Simulated seconds per second; 0 sets no limit.")
    ] = 0.0,
    gui: Annotated[bool, typer.Option("--gui", help="Open each arena's PyBullet window.")] = False,
    domain: Annotated[
        Optional[int],
        typer.Option(min=0, max=232, help="Use this ROS domain instead of a free one."),
    ] = None,
    watch: Watch = False,
    port: Port = None,
    verbose: Verbose = False,
    as_json: JsonFlag = False,
    rules: RuleFiles = None,
) -> None:
    """Run a mission in simulation: plan the teams, let them work, and refit the curves.

    With --engine batch, external tasks are rehearsed on their own curves, with random orders.
    """
    on_ros = engine is Engine.ros
    if not on_ros and (gui or watch or real_time_factor or domain is not None):
        raise InputError("--gui, --watch, --real-time-factor and --domain go with --engine ros")
    asked = {"source": mission, "out": out, "rounds": rounds, "seed": seed, "resume": resume}
    run = Prepared.simulation(on_ros, record, real_time_factor, gui, notify=note, **asked)
    warn_if_unused(rules, (task.controller for task in run.mission.tasks))
    with resumable(run, out, report=run.mission.is_endless):
        with RunProgress(run.mission, run.folder, verbose=verbose) as progress:
            if progress.closed >= run.mission.rounds:
                warn(f"{out} has its {progress.closed} rounds already; --rounds adds more")
            if on_ros:
                with own_domain(domain, note) as chosen, live_page(watch, port, chosen, "/", False):
                    tell(f"Starting the nodes on loopback, ROS_DOMAIN_ID={chosen['ROS_DOMAIN_ID']}")
                    how = {"environment": chosen, "watch": progress.look, "echo": progress.log}
                    run.run_in_arenas(real_time_factor, gui, rules or (), **how)
                progress.look()
            else:
                run.run_in_batch(progress.count)
        history, report = run.finish(warn)
    if as_json:
        print_json({**summary(history), "out": str(run.folder.path)})
    else:
        print_results(history)
        say(f"Report: {report}")


def main() -> None:
    """End a run that a launch file started, whose folder is the argument."""
    say(f"Report: {Prepared.open(Path(sys.argv[1])).finish(warn)[1]}")
