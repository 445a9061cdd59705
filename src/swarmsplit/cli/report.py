"""``swarmsplit report``: one HTML page and CSV tables, from a run folder or a bag."""

import os.path
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli.output import JsonFlag, print_json, say, warn
from swarmsplit.errors import InputError


def command(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="DIR_OR_BAG", help="A run folder, a bag folder, or a file of a bag."
        ),
    ],
    out: Annotated[
        Optional[Path],
        typer.Option(metavar="DIR", help="Where to write; a run folder is its own default."),
    ] = None,
    namespace: Annotated[
        Optional[str],
        typer.Option(
            "--fleet",
            "--namespace",
            metavar="NS",
            help="The recorded namespace, if the bag has several fleets.",
        ),
    ] = None,
    whole: Annotated[
        bool, typer.Option("--all", help="Of a run without an end, take all rounds, not the last.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write report.html, outcomes.csv, plans.csv and curves.csv, replacing only those."""
    from swarmsplit.records.run_folder import RunFolder
    from swarmsplit.report.page.exports import EXPORTS
    from swarmsplit.report.page.source import read_run
    from swarmsplit.report.page.writer import write_report

    if out is None and not RunFolder.holds_run(source):
        if not os.path.lexists(source):
            raise InputError(f"{source}: does not exist; name a run folder or a bag")
        raise InputError(f"{source}: is not a run folder; for a bag, name a folder with --out DIR")
    run = read_run(source, warn, namespace, whole=whole)
    page = write_report(run, out or source)
    tables = [str(page.with_name(name)) for name in EXPORTS]
    if as_json:
        counts = {"rounds": len(run.history.refits), "outcomes": len(run.history.outcomes)}
        print_json({"report": str(page), "tables": tables, **counts, "notes": run.notes})
    else:
        say(f"Report: {page}\nTables: {', '.join(tables)}")
