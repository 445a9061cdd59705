"""``swarmsplit run``: plan, simulate and refit a mission, round after round."""

from contextlib import nullcontext
from enum import Enum
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli.output import JsonFlag, note, notices, print_json, results, warn
from swarmsplit.cli.run_progress import RunProgress
from swarmsplit.cli.run_table import print_results, summary
from swarmsplit.errors import InputError, RunError
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.preparation import prepare
from swarmsplit.mission.roster import MAX_FLEET
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.ros import bringup
from swarmsplit.ros.domain import loopback_environment, private_domain
from swarmsplit.ros.supervisor import supervise


class Engine(str, Enum):
    ros = "ros"
    batch = "batch"


def command(
    mission: Annotated[str, typer.Argument(help="A mission file, or a shipped name such as demo.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The run folder; never overwritten.")],
    rounds: Annotated[Optional[int], typer.Option(help="Run this many rounds in all.")] = None,
    seed: Annotated[Optional[int], typer.Option(help="Use this seed instead.")] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Carry on the run in DIR.")] = False,
    engine: Annotated[
        Engine, typer.Option(help="ROS nodes in PyBullet arenas, or the same loop compiled.")
    ] = Engine.ros,
    record: Annotated[bool, typer.Option(help="Publish markers and record a bag.")] = True,
    real_time_factor: Annotated[
        float, typer.Option(help="Simulated seconds a second; 0 is as fast as it can.")
    ] = 0.0,
    gui: Annotated[bool, typer.Option("--gui", help="Open each arena's PyBullet window.")] = False,
    domain: Annotated[
        Optional[int],
        typer.Option(min=0, max=232, help="Use this ROS domain instead of a free one."),
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", help="Show the nodes' logs.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Run a mission in simulation: plan the teams, let them vote, and refit the curves."""
    on_ros = engine is Engine.ros
    if not on_ros and (gui or real_time_factor or domain is not None):
        raise InputError("--gui, --real-time-factor and --domain go with --engine ros")
    bringup.check_view(real_time_factor, gui)
    if on_ros:
        bringup.require("rclpy", "swarmsplit_interfaces", "pybullet", *["rosbags"] * record)
    else:
        bringup.require("numba")
    loaded, folder = prepare(
        mission,
        out,
        simulated=True,
        notify=note,
        rounds=rounds,
        seed=seed,
        resume=resume,
        most_robots=bringup.MAX_SIMULATED_ROBOTS if on_ros else MAX_FLEET,
    )
    advice = f"What was done is in {out}; add --resume to carry on."
    try:
        with RunProgress(loaded, folder, verbose=verbose) as progress:
            if progress.closed >= loaded.rounds:
                warn(f"{out} has its {progress.closed} rounds already; --rounds adds more")
            if on_ros:
                processes = bringup.simulation(
                    loaded, folder, record=record, real_time_factor=real_time_factor, gui=gui
                )
                _run_on_ros([*processes, *[bringup.MARKERS] * record], domain, progress)
            else:
                from swarmsplit.mission.batch_run import run_batch

                run_batch(loaded, folder, lambda refit: progress.count(refit.round))
        # The folder has what a recorder missed: its first moments, or its last if it was killed.
        if record:
            _complete_bag(loaded, folder)
        _conclude(folder, as_json)
    except RunError as error:
        raise RunError(f"{error}\n{advice}") from None
    except KeyboardInterrupt:
        notices.print(f"Interrupted. {advice}", soft_wrap=True)
        raise


def _run_on_ros(
    processes: list[bringup.Process], domain: int | None, progress: RunProgress
) -> None:
    with private_domain() if domain is None else nullcontext(domain) as chosen:
        notices.print(f"Starting {len(processes)} processes on loopback, ROS_DOMAIN_ID={chosen}")
        supervise(processes, loopback_environment(chosen), watch=progress.look, echo=progress.log)
    progress.look()


def _complete_bag(mission: Mission, folder: RunFolder) -> None:
    if find_spec("rosbags") is None:
        warn("no bag was written, as rosbags is missing; install swarmsplit's bags extra")
    else:
        from swarmsplit.ros.bags import write_history

        write_history(folder.bag, folder.history(), mission.model)


def _conclude(folder: RunFolder, as_json: bool) -> None:
    from swarmsplit.report.page import write_report

    history = folder.history()
    report = write_report(folder.path, folder.path, warn)
    if as_json:
        print_json({**summary(history), "out": str(folder.path)})
    else:
        print_results(history)
        results.print(f"Report: {report}", soft_wrap=True)
