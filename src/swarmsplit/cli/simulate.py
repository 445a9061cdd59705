"""``swarmsplit simulate``: a world or a site in, performance against team size out."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Optional

import typer
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

from swarmsplit.api.choices import BUILT_IN, SEEDS, Transport, Vote, all_settings, shipped_worlds
from swarmsplit.api.result import check_plot, save_plot
from swarmsplit.api.simulation.experiment import (
    SIZES,
    TRIALS,
    Experiment,
    read_sizes,
    run_study,
)
from swarmsplit.api.simulation.files import (
    Simulated,
    check_listable,
    write_sizes,
    write_tracks,
    write_trials,
)
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.cli.rule_option import RuleFiles, warn_if_unused
from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed, quoted
from swarmsplit.printing.terminal import note, notices, tell, warn

_LOG_SECONDS = 5
_WORLD_HELP = (
    f"A mission with a site, such as depot. For a vote: a world file, a picture of a floor, "
    f"or one of {listed(shipped_worlds())}."
)
_USUAL = [f"{name}={value:g}" for name, value in Vote.all_settings().items() if name != "fill"]
_SET_HELP = (
    "Change the floor's fill, the simulated robot or a rule; may be repeated. A list, as in "
    "radio_range=3,6,9, runs each value. The settings, with their defaults, are "
    f"{', '.join(_USUAL)}. "
    f"On a site they are {listed(Transport.all_settings(), 'and')}."
)


Seed = Annotated[int, option("S", "The random seed.", min=0, max=SEEDS - 1)]
Workers = Annotated[Optional[int], option("W", "Cores to use; by default all.", min=1, max=1024)]
Scheduler = Annotated[Optional[str], option("ADDRESS", "Run on this Dask cluster.")]


def command(
    world: Annotated[str, typer.Argument(help=_WORLD_HELP, show_default=False)],
    controller: Annotated[
        str,
        option(
            "NAME",
            f"How a team votes: {', '.join(BUILT_IN)}, or a rule of your own. A list with commas "
            "runs each, and 'all' runs every one.",
        ),
    ] = "centralized",
    sizes: Annotated[
        Optional[str],
        option(
            "LIST",
            "Team sizes, as in 1,5,9 or 1-29:2. By default 1-29, or on a site some up to its "
            "fleet.",
        ),
    ] = None,
    trials: Annotated[
        Optional[int],
        option("N", "Trials at each size; by default 250, or 4 on a site.", min=1, max=10**12),
    ] = None,
    task: Annotated[Optional[str], option("NAME", "On a site, the task to simulate alone.")] = None,
    teams: Annotated[
        Optional[str], option("LIST", "On a site, teams to simulate together, as in a=20,b=12.")
    ] = None,
    duration: Annotated[
        Optional[float],
        option("SECONDS", "On a site, a trial's length; by default an hour or more."),
    ] = None,
    traffic: Annotated[
        Optional[str],
        option("managed|shortest", "How robots pick their ways, if not as the site says."),
    ] = None,
    interference: Annotated[
        bool, typer.Option("--interference", help="Give robots bodies that others must avoid.")
    ] = False,
    floor_seed: Annotated[
        Optional[int], option("K", "Use one floor for all trials.", min=0, max=SEEDS - 1)
    ] = None,
    seed: Seed = 0,
    settings: Annotated[Optional[list[str]], option("NAME=VALUE", _SET_HELP, "--set")] = None,
    engine: Annotated[str, option("NAME", "batch (compiled) or bullet (PyBullet).")] = "batch",
    workers: Workers = None,
    scheduler: Scheduler = None,
    csv: Annotated[Optional[Path], option("FILE", "Write a table that `fit` reads.")] = None,
    trials_csv: Annotated[Optional[Path], option("FILE", "Write a row for each trial.")] = None,
    tracks: Annotated[
        Optional[Path],
        option("FILE", "Write where each robot went in the largest team's first trial, as CSV."),
    ] = None,
    plot: Annotated[
        Optional[Path], option("FILE", "Draw the sweep, or with --teams the map (PNG, SVG, PDF).")
    ] = None,
    as_json: JsonFlag = False,
    rules: RuleFiles = None,
) -> None:
    """Measure teams of each size: how much they deliver on a site, or how often they vote rightly.

    If it is interrupted, run the same command again to carry on.
    """
    check_workers(workers, scheduler)
    names = [name.strip() for name in controller.split(",")]
    given = _read_settings(settings or []) | ({} if duration is None else {"duration": [duration]})
    each = SIZES if sizes is None else read_sizes(sizes, "--sizes")
    of_votes, together = (
        (interference, floor_seed, engine),
        None if teams is None else _read_teams(teams),
    )
    asked = Experiment(
        world, names, given, each, trials or TRIALS, seed, *of_votes, task, together, traffic
    )
    check_plot(plot)
    _check_outputs(
        [path for path in (csv, trials_csv, tracks, plot) if path is not None], Path(world)
    )

    def use(result: Simulated) -> None:
        if csv is not None:
            write_sizes(result, csv)
        if trials_csv is not None:
            write_trials(result, trials_csv)
        if tracks is not None:
            write_tracks(result, tracks, tell)
        save_plot(result, plot, warn)
        print_result(result, as_json)

    if teams is not None:
        use(asked.together(workers, scheduler, note))
        return
    study = asked.study(note)
    warn_if_unused(rules, (sweep.controller for sweep in study.sweeps), "add --controller")
    if trials_csv is not None:
        check_listable(study)
    run_study(world, study, workers, scheduler, warn, tell=tell, progress=_bar(study.work), use=use)


def check_workers(workers: int | None, scheduler: str | None) -> None:
    if scheduler is not None and workers is not None:
        raise InputError("--workers has no effect beside --scheduler; remove one of them")


def _read_teams(text: str) -> dict[str, int]:
    pairs = re.findall(r"\s*(.+?)\s*=\s*([0-9]{1,9})\s*(?:,|$)", text)
    if not pairs or len(dict(pairs)) < len(pairs) or not re.search(r"=\s*[0-9]{1,9}[\s,]*$", text):
        raise InputError(f"--teams is {quoted(text)}; give each task once, as in a=20,b=12")
    return {name: int(size) for name, size in pairs}


def _read_settings(assignments: list[str]) -> dict[str, list[float]]:
    values, known = {}, all_settings()
    for assignment in assignments:
        name, _, value = (part.strip() for part in assignment.partition("="))
        try:  # The study refuses an unknown name.
            values[name] = [float(each) for each in value.split(",")] if name in known else []
        except ValueError:
            example = f"{name}={known[name]:g}"
            raise InputError(
                f"--set {quoted(assignment)} needs a number, as in {example}"
            ) from None
    return values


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
def _bar(total: int) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on a terminal, and in a log a line now and then."""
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
