"""What ``run`` and ``fleet start`` share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Optional

from typer import Option

from swarmsplit.api.missions import Prepared
from swarmsplit.errors import RunError
from swarmsplit.printing.terminal import say, tell, warn

Out = Annotated[Path, Option(metavar="DIR", help="The run folder; never overwritten.")]
Rounds = Annotated[Optional[int], Option(help="Run this many rounds in all.")]
Resume = Annotated[bool, Option("--resume", help="Carry on the run in DIR.")]
Record = Annotated[bool, Option(help="Publish markers and record a bag.")]
Verbose = Annotated[bool, Option("--verbose", help="Show the nodes' logs.")]
Watch = Annotated[bool, Option("--watch", help="Serve a live page on this machine.")]


@contextmanager
def resumable(run: Prepared, out: Path, halted: str = "", *, report: bool) -> Iterator[None]:
    """Say how to carry on after a failure or an interrupt."""
    advice = f"What was done is in {out}; add --resume to carry on."
    try:
        yield
    except RunError as error:
        raise RunError(f"{error}\n{advice}") from None
    except KeyboardInterrupt:
        tell(f"Interrupted. {halted}{advice}")
        if report and (page := run.report_so_far(warn)):
            say(f"Report: {page}")
        raise
