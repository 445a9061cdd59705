"""``swarmsplit reproduce``: the paper's tables and figures, from our own simulations."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from swarmsplit.cli.output import JsonFlag, notices, print_json, tell, warn
from swarmsplit.cli.simulate import Scheduler, Seed, Workers, check_workers
from swarmsplit.paper import campaign
from swarmsplit.sim.sweep import Sweep


def command(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder to write to.", show_default=False)
    ],
    quick: Annotated[
        bool, typer.Option("--quick", help="Run few trials: fast, but the figures are noisy.")
    ] = False,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: JsonFlag = False,
) -> None:
    """Recompute the tables and figures of the paper by Atasoy Bingöl et al. that we implement.

    If it is interrupted, run the same command again to carry on.
    """
    from swarmsplit.cli.reproduce_table import print_findings
    from swarmsplit.paper import tables
    from swarmsplit.paper.findings import Findings
    from swarmsplit.paper.folder import NAMES, Folder, contents

    check_workers(workers, scheduler)
    folder = Folder(out, seed, quick)
    folder.prepare(NAMES)
    effort = campaign.QUICK if quick else campaign.FULL
    sweeps = {each: campaign.sweep_of(each, effort, seed) for each in campaign.every_series()}
    try:
        with _progress_bar(sweeps) as progress:
            measured = campaign.run_campaign(
                sweeps, workers=workers, scheduler=scheduler, progress=progress, notify=tell
            )
        tell("fitting, planning and drawing")
        findings = Findings.of(measured, seed=seed, quick=quick)
        folder.write(contents(findings))
    except KeyboardInterrupt:
        tell("interrupted; run the same command again to carry on")
        raise
    campaign.forget(measured)
    if as_json:
        print_json(tables.summary(findings) | {"files": list(NAMES)})
    else:
        print_findings(findings, effort, out)
    if quick:
        warn("quick mode has few trials: its figures are noisy, and luck decides the criteria")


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
            tell(f"sweep {numbers[series] + 1} of {len(sweeps)} is done: {', '.join(series)}")

    with bar:
        yield advance
