"""``swarmsplit replay``: publish a bag again, for RViz or a monitor."""

from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.cli.output import notices, tell, warn
from swarmsplit.errors import InputError
from swarmsplit.messages.names import absolute
from swarmsplit.ros.startup import check_middleware

_SLOWEST, _LONGEST_WAIT = 0.001, 3600.0


def command(
    bag: Annotated[
        Path, typer.Argument(metavar="BAG", help="A run folder, a bag folder, or a file of a bag.")
    ],
    rate: Annotated[float, typer.Option(metavar="R", help="The speed; 2 is twice as fast.")] = 1.0,
    start: Annotated[
        float, typer.Option(metavar="SECONDS", help="Where in the bag to start.")
    ] = 0.0,
    namespace: Annotated[
        str, typer.Option(metavar="NS", help="The namespace to publish under.")
    ] = "/replay",
    fleet: Annotated[
        Optional[str],
        typer.Option(metavar="NS", help="The recorded namespace, if the bag has several fleets."),
    ] = None,
    wait: Annotated[
        float, typer.Option(metavar="SECONDS", help="The longest wait for a first subscriber.")
    ] = 5.0,
) -> None:
    """Publish a bag's plans, votes, outcomes, curves and markers again. It drives no robot."""
    if not rate >= _SLOWEST:
        raise InputError(
            f"--rate is {rate:g}; give {_SLOWEST:g} or more, such as 2 for double pace"
        )
    if not 0 <= wait <= _LONGEST_WAIT:
        raise InputError(f"--wait is {wait:g}; give 0 to {_LONGEST_WAIT:g} seconds")
    try:
        namespace = absolute(namespace)
    except InputError as error:
        raise InputError(f"--namespace: {error}") from None

    try:
        from swarmsplit.bags.fleet import open_fleet
        from swarmsplit.bags.playlist import Playlist
        from swarmsplit.messages.topics import HISTORY

        playlist = Playlist(open_fleet(bag, fleet, HISTORY, warn), start)

        check_middleware()
        from swarmsplit.nodes.recorder.replay import replay

        span = f"{start:.1f} to {playlist.seconds:.1f} s"
        tell(f"Replaying {span} of {bag} under {namespace}.")
        count = replay(playlist, namespace, rate=rate, wait=wait, notify=warn)
        notices.print(f"Published {count:,} messages.")
    except KeyboardInterrupt:  # The usual way to leave a replay.
        notices.print("Stopped.")
