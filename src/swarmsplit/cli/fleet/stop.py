"""``swarmsplit fleet stop``. Nothing slow is imported until the stop has gone out."""

from typing import Annotated

import typer

from swarmsplit.api import fleet
from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout
from swarmsplit.errors import RunError


def command(
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Stop all robots as in an emergency, and list those that confirm it.

    The planner holds this on disk until `fleet resume`. The exit status is 1 if a robot or the
    planner does not confirm.
    """
    stored, robots = fleet.stop(space := fleet.connect(namespace, network), timeout)

    from swarmsplit.files.wording import count, printable
    from swarmsplit.printing.terminal import print_json, say

    confirmed, silent = ([name for name in robots if robots[name] is x] for x in (True, False))
    if as_json:
        print_json({"held": bool(stored), "confirmed": confirmed, "unconfirmed": silent})
    else:
        names = printable(", ".join(confirmed))
        say(f"{count(len(confirmed), 'robot')} confirmed the stop: {names or '-'}")
    failures = []
    if silent:
        names = printable(", ".join(silent))
        failures.append(f"these robots did not confirm, and may be moving: {names}")
    if not stored:
        cause = fleet.no_planner(space) if stored is None else "the planner could not store it"
        failures.append(f"robots stay stopped, but the stop is not on disk, as {cause}")
    if failures:
        raise RunError("; also, ".join(failures))
