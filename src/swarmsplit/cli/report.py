"""``swarmsplit report``: one HTML page and CSV tables, from a run folder or a bag."""

import os.path
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli.output import JsonFlag, print_json, results, warn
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
    as_json: JsonFlag = False,
) -> None:
    """Write report.html, outcomes.csv, plans.csv and curves.csv, replacing only those."""
    from swarmsplit.mission.run_folder import RunFolder
    from swarmsplit.report.page import make_report

    if out is None and not RunFolder.holds_run(source):
        if not os.path.lexists(source):
            raise InputError(f"{source}: does not exist; name a run folder or a bag")
        raise InputError(f"{source}: is no run folder; for a bag, name a folder with --out DIR")
    report = make_report(source, out or source, warn, fleet=namespace)
    if as_json:
        print_json(
            {
                "report": str(report.page),
                "tables": list(map(str, report.tables)),
                "rounds": len(report.run.history.refits),
                "outcomes": len(report.run.history.outcomes),
                "notes": report.run.notes,
            }
        )
    else:
        results.print(f"Report: {report.page}", soft_wrap=True)
        results.print(f"Tables: {', '.join(map(str, report.tables))}", soft_wrap=True)
