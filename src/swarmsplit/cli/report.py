"""``swarmsplit report``: one HTML page and CSV tables, from a run folder or a bag."""

import os.path
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.runs import is_run_folder, load_run
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag
from swarmsplit.errors import InputError
from swarmsplit.printing.terminal import print_json, say, warn


def command(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="DIR_OR_BAG", help="A run folder, a bag folder, or a file of a bag."
        ),
    ],
    out: Annotated[
        Optional[Path], option("DIR", "Where to write; a run folder is its own default.")
    ] = None,
    namespace: Annotated[
        Optional[str],
        option(
            "NS", "The recorded namespace, if the bag has several fleets.", "--fleet", "--namespace"
        ),
    ] = None,
    whole: Annotated[
        bool, typer.Option("--all", help="Of a run without an end, take all rounds, not the last.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write report.html, outcomes.csv, plans.csv and curves.csv, replacing only those."""
    if out is None and not is_run_folder(source):
        if not os.path.lexists(source):
            raise InputError(f"{source}: does not exist; name a run folder or a bag")
        raise InputError(f"{source}: is not a run folder; for a bag, name a folder with --out DIR")
    run = load_run(source, namespace=namespace, whole=whole, notify=warn)
    page = run.write_report(out or source)
    if as_json:
        print_json(run.to_dict())
    else:
        say(f"Report: {page}\nTables: {', '.join(run.to_dict()['tables'])}")
