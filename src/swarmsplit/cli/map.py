"""``swarmsplit map``: the floor that a robot can reach, and the stations on it."""

from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.result import check_plot, save_plot
from swarmsplit.cli.option import option
from swarmsplit.cli.output import JsonFlag, print_result
from swarmsplit.printing.terminal import note, tell, warn


def command(
    file: Annotated[
        str,
        typer.Argument(
            help="A map, a site, a mission with a site, or a shipped name such as depot."
        ),
    ],
    radius: Annotated[Optional[float], option("METRES", "The robot's, if not the site's.")] = None,
    plot: Annotated[
        Optional[Path], option("FILE", "Draw it, with axes in metres (.png, .svg or .pdf).")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the floor that a robot can reach, and name the stations that it cannot."""
    from swarmsplit.api.site_map import MapResult

    check_plot(plot)
    result = MapResult(file, radius, note)
    print_result(result, as_json)
    save_plot(result, plot, warn)
    if plot is None and not as_json:
        tell("--plot FILE draws it")
