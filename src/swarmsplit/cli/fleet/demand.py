"""``swarmsplit fleet demand``."""

from typing import Annotated, Optional

import typer

from swarmsplit.api import fleet
from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout
from swarmsplit.files.wording import printable
from swarmsplit.printing.terminal import say


def command(
    task: Annotated[str, typer.Argument(help="The task's name.")],
    rate: Annotated[float, typer.Argument(min=0, help="Its arrivals, in the mission's unit.")],
    waiting: Annotated[
        Optional[int], typer.Option(min=0, metavar="N", help="The jobs that are waiting now.")
    ] = None,
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
) -> None:
    """Tell the planner how fast jobs arrive at a task. The teams follow from the next round.

    The rate holds until the next report on that task, or the next change in its schedule.
    """
    unit = fleet.demand(fleet.connect(namespace, network), task, rate, waiting, timeout)
    queue = "" if waiting is None else f", with {waiting:,} waiting"
    say(printable(f"From the next round, {task} is planned for {rate:g} {unit}{queue}."))
    say("If a robot or a program reports on this queue, its next report replaces this one.")
