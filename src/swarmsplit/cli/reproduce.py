"""``swarmsplit reproduce``: the paper's tables and figures, from our own simulations."""

from pathlib import Path
from typing import Annotated

import typer

from swarmsplit.cli.output import JsonFlag
from swarmsplit.cli.simulate import Scheduler, Seed, Workers, check_workers
from swarmsplit.printing.terminal import print_json, tell, warn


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
    from swarmsplit.api.reproduction import reproduce
    from swarmsplit.printing.reproduction import findings_document, print_findings, progress_bar

    check_workers(workers, scheduler)
    try:
        findings = reproduce(out, quick, seed, workers, scheduler, progress_bar, tell)
    except KeyboardInterrupt:
        tell("interrupted; run the same command again to carry on")
        raise
    if as_json:
        print_json(findings_document(findings))
    else:
        print_findings(findings, out)
    if quick:
        warn("quick mode has few trials: its figures are noisy, and luck decides the criteria")
