"""``swarmsplit replay``: publish a bag again, for RViz or a monitor."""

from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.api.replay import replay_bag
from swarmsplit.cli.option import option
from swarmsplit.printing.terminal import notices, tell, warn


def command(
    bag: Annotated[
        Path, typer.Argument(metavar="BAG", help="A run folder, a bag folder, or a file of a bag.")
    ],
    rate: Annotated[float, option("R", "The speed; 2 is twice as fast.")] = 1.0,
    start: Annotated[float, option("SECONDS", "Where in the bag to start.")] = 0.0,
    namespace: Annotated[str, option("NS", "The namespace to publish under.")] = "/replay",
    fleet: Annotated[
        Optional[str], option("NS", "The recorded namespace, if the bag has several fleets.")
    ] = None,
    wait: Annotated[float, option("SECONDS", "The longest wait for a first subscriber.")] = 5.0,
) -> None:
    """Publish a bag's plans, votes, outcomes, curves and markers again. It drives no robot."""
    try:
        count = replay_bag(bag, fleet, namespace, start, rate, wait, tell, warn)
        notices.print(f"Published {count:,} messages.")
    except KeyboardInterrupt:  # The usual way to leave a replay.
        notices.print("Stopped.")
