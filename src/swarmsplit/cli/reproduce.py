"""``swarmsplit reproduce``: the paper's tables and figures, from our own simulations."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Optional

import typer
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from swarmsplit.cli.output import JsonFlag, notices, print_json, warn
from swarmsplit.errors import InputError
from swarmsplit.report.paper import campaign
from swarmsplit.sim.sweep import Sweep
from swarmsplit.swarm.chance import SEEDS


def command(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder to write to.", show_default=False)
    ],
    quick: Annotated[
        bool, typer.Option("--quick", help="Take seconds, not minutes, for noisy figures.")
    ] = False,
    seed: Annotated[
        int, typer.Option(metavar="S", help="Decides all that is random.", min=0, max=SEEDS - 1)
    ] = 0,
    workers: Annotated[
        Optional[int],
        typer.Option(metavar="W", help="Cores to use; by default all.", min=1, max=1024),
    ] = None,
    scheduler: Annotated[
        Optional[str], typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Recompute the paper's tables and figures. Interrupted, the same command carries on."""
    from swarmsplit.cli.reproduce_table import print_findings
    from swarmsplit.report.paper import outputs, tables
    from swarmsplit.report.paper.findings import Findings
    from swarmsplit.report.paper.folder import Folder

    if scheduler is not None and workers is not None:
        raise InputError("--workers has no effect beside --scheduler; remove one of them")
    folder = Folder(out, seed, quick)
    folder.prepare(outputs.NAMES)
    effort = campaign.QUICK if quick else campaign.FULL
    sweeps = {each: campaign.sweep_of(each, effort, seed) for each in campaign.every_series()}
    try:
        with _progress_bar(sweeps) as progress:
            measured = campaign.run_campaign(
                sweeps, workers=workers, scheduler=scheduler, progress=progress, notify=_say
            )
        _say("fitting, planning and drawing")
        findings = Findings.of(measured, seed=seed, quick=quick)
        folder.write(outputs.contents(findings))
    except KeyboardInterrupt:
        _say("interrupted; run the same command again to carry on")
        raise
    campaign.forget(measured)
    if as_json:
        print_json(tables.summary(findings) | {"files": list(outputs.NAMES)})
    else:
        print_findings(findings, effort, out)
    if quick:
        warn("quick mode has few trials: its figures are noisy, and chance decides the criteria")


@contextmanager
def _progress_bar(
    sweeps: Mapping[campaign.Series, Sweep],
) -> Iterator[Callable[[campaign.Series, int, int], None]]:
    """Count the sweeps: in a bar on a terminal, and in a log with a line for each."""
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "{task.description}"
    bar = Progress(*columns, console=notices, transient=True, disable=not notices.is_terminal)
    task = bar.add_task("loading the engine (compiled once, at first use)", total=len(sweeps))
    numbers = {series: number for number, series in enumerate(sweeps)}
    done: Counter[campaign.Series] = Counter()

    def advance(series: campaign.Series, robots: int, trials: int) -> None:
        done[series] += trials
        share = done[series] / (sweeps[series].trials * len(sweeps[series].sizes))
        bar.update(task, completed=numbers[series] + share, description=", ".join(series))
        if bar.disable and trials and share == 1:
            _say(f"sweep {numbers[series] + 1} of {len(sweeps)} is done: {', '.join(series)}")

    with bar:
        yield advance


def _say(message: str) -> None:
    notices.print(message, soft_wrap=True)
