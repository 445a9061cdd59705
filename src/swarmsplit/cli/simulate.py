"""``swarmsplit simulate``: a world in, accuracy against team size out."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Annotated, Any, Optional

import typer
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from swarmsplit.cli.output import JsonFlag, note, notices, print_json, tell, warn
from swarmsplit.cli.sweep_table import print_sweep, sweep_csv, sweep_document
from swarmsplit.errors import InputError
from swarmsplit.files.durable import write_whole
from swarmsplit.files.wording import listed, quoted, suggestion
from swarmsplit.mission.world_file import load_world, shipped_worlds
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.swarm.controllers import CONTROLLERS
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.placement import MAX_TEAM
from swarmsplit.swarm.random_numbers import SEEDS

_LOG_SECONDS = 5
_RANGE = re.compile(r"(\d{1,18})(?: *[-–] *(\d{1,18})(?: *: *(\d{1,18}))?)?")
_WORLD_HELP = f"A world file, a picture of a floor, or one of {listed(shipped_worlds())}."
_SET_HELP = "Change the simulated robot; may be repeated. The settings and their defaults are " + (
    ", ".join(f"{field.name}={field.default:g}" for field in fields(RobotModel)) + "."
)


def _option(metavar: str, help: str, *names: str, **limits: Any) -> object:
    return typer.Option(*names, metavar=metavar, help=help, **limits)


Seed = Annotated[int, _option("S", "The random seed.", min=0, max=SEEDS - 1)]
Workers = Annotated[Optional[int], _option("W", "Cores to use; by default all.", min=1, max=1024)]
Scheduler = Annotated[Optional[str], _option("ADDRESS", "Run on this Dask cluster.")]


def command(
    world: Annotated[str, typer.Argument(help=_WORLD_HELP, show_default=False)],
    controller: Annotated[
        str, _option("NAME", f"How a team votes: {listed(CONTROLLERS)}.")
    ] = "centralized",
    sizes: Annotated[str, _option("LIST", "Team sizes, as in 1-29, 1,5,9 or 1-29:2.")] = "1-29",
    trials: Annotated[int, _option("N", "Trials at each size.", min=1, max=10**12)] = 250,
    interference: Annotated[
        bool, typer.Option("--interference", help="Give robots bodies that others must avoid.")
    ] = False,
    floor_seed: Annotated[
        Optional[int], _option("K", "Use one floor for all trials.", min=0, max=SEEDS - 1)
    ] = None,
    seed: Seed = 0,
    settings: Annotated[Optional[list[str]], _option("NAME=VALUE", _SET_HELP, "--set")] = None,
    engine: Annotated[str, _option("NAME", "batch (compiled) or bullet (PyBullet).")] = "batch",
    workers: Workers = None,
    scheduler: Scheduler = None,
    csv: Annotated[Optional[Path], _option("FILE", "Write a table that `fit` reads.")] = None,
    plot: Annotated[Optional[Path], _option("FILE", "Draw the sweep (PNG, SVG, PDF).")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Measure how often teams of each size find the main colour of a black and white floor.

    If it is interrupted, run the same command again to carry on.
    """
    check_workers(workers, scheduler)
    arena = load_world(world, notify=note)
    if floor_seed is not None:
        arena = replace(arena, seed=floor_seed)
    model = _read_model(settings or [])
    sweep = Sweep(arena, controller, _read_sizes(sizes), trials, interference, model, seed, engine)
    title = f"{world}, {controller}{', with interference' * interference}"
    if plot is not None:
        from swarmsplit.report.style import check_figure_path, save_figure
        from swarmsplit.report.sweep_plot import plot_sweep

        check_figure_path(plot)
    _check_outputs([path for path in (csv, plot) if path is not None], Path(world))

    checkpoint = Checkpoint(sweep, warn)
    with _progress_bar(sweep) as progress:
        result = run_sweep(
            sweep,
            workers=workers,
            scheduler=scheduler,
            checkpoint=checkpoint,
            progress=progress,
            notify=tell,
        )
    if csv is not None:
        write_whole(csv, sweep_csv(result))
    if plot is not None:
        save_figure(plot_sweep(result, title, interference=interference), plot, warn)
    if as_json:
        print_json(sweep_document(world, sweep, result))
    else:
        print_sweep(title, result)
    if timeouts := sum(tally.timeouts for tally in result.tallies):
        warn(f"{timeouts:,} trials timed out after {model.timeout:,} steps, and count as wrong")
    checkpoint.discard()


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if scheduler is not None and workers is not None:
        raise InputError("--workers has no effect beside --scheduler; remove one of them")


def _read_sizes(text: str) -> list[int]:
    sizes: set[int] = set()
    for part in text.split(","):
        match = _RANGE.fullmatch(part.strip())
        if match is None:
            raise InputError(f"--sizes is {quoted(text)}; write it like 1-29, 1,5,9 or 1-29:2")
        first, last, stride = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if not 1 <= first <= last <= MAX_TEAM or stride == 0:
            raise InputError(
                f"--sizes has {quoted(part)}; sizes count upwards, from 1 to at most {MAX_TEAM:,}"
            )
        sizes.update(range(first, last + 1, stride))
    return sorted(sizes)


def _read_model(assignments: list[str]) -> RobotModel:
    names = [field.name for field in fields(RobotModel)]
    values: dict[str, Any] = {}
    for assignment in assignments:
        name, _, value = (part.strip() for part in assignment.partition("="))
        if name not in names:
            raise InputError(
                f"--set has no setting {quoted(name)}{suggestion(name, names)}; "
                f"choose from {listed(names)}"
            )
        try:
            values[name] = float(value)
        except ValueError:
            example = f"{name}={getattr(RobotModel, name):g}"
            raise InputError(
                f"--set {quoted(assignment)} needs a number, as in {example}"
            ) from None
    return RobotModel(**values)


def _check_outputs(paths: list[Path], world: Path) -> None:
    taken = {os.path.realpath(world)} if os.path.isfile(world) else set()  # noqa: PTH113
    for path in paths:
        if os.path.realpath(path) in taken:
            raise InputError(f"{path}: is already the world or another output; choose another name")
        taken.add(os.path.realpath(path))
        try:
            if path.exists() and not path.is_file():
                raise InputError(f"{path}: is not a plain file; give the name of one")
            with tempfile.TemporaryFile(dir=path.parent):
                pass
        except OSError as error:
            raise InputError(f"{path}: cannot write: {error.strerror}") from None


@contextmanager
def _progress_bar(sweep: Sweep) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on a terminal, and in a log a line now and then."""
    total = sweep.trials * sum(sweep.sizes)  # a trial costs about as much as it has robots
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn()
    bar = Progress(
        *columns,
        TimeRemainingColumn(),
        console=notices,
        transient=True,
        redirect_stdout=False,
        disable=not notices.is_terminal,
    )
    bar.add_task("loading the engine (compiled once, at first use)", total=None)
    (task,) = bar.tasks
    if bar.disable:
        tell(task.description)
    logged = time.monotonic()

    def advance(robots: int, trials: int) -> None:
        nonlocal logged
        bar.update(task.id, description=f"teams of {robots}", total=total, advance=robots * trials)
        if bar.disable and time.monotonic() > logged + _LOG_SECONDS:
            logged = time.monotonic()
            tell(f"simulated {task.percentage:.0f}%")

    try:
        with bar:
            yield advance
    except KeyboardInterrupt:
        tell("interrupted; run the same command again to carry on")
        raise
