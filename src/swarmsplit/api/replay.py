"""Publish a bag again."""

from pathlib import Path

from swarmsplit.api.fleet import checked_namespace
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.messages.topics import HISTORY
from swarmsplit.ros.startup import check_middleware

_SLOWEST, _LONGEST_WAIT = 0.001, 3600.0


def replay_bag(
    bag: Path,
    fleet: str | None,
    namespace: str,
    start: float,
    rate: float,
    wait: float,
    tell: Notify,
    warn: Notify,
) -> int:
    """Return the number of messages published."""
    if not rate >= _SLOWEST:
        raise InputError(
            f"--rate is {rate:g}; give {_SLOWEST:g} or more, such as 2 for double pace"
        )
    if not 0 <= wait <= _LONGEST_WAIT:
        raise InputError(f"--wait is {wait:g}; give 0 to {_LONGEST_WAIT:g} seconds")
    namespace = checked_namespace(namespace)
    from swarmsplit.bags.fleet import open_fleet
    from swarmsplit.bags.playlist import Playlist

    playlist = Playlist(open_fleet(bag, fleet, HISTORY, warn), start)
    check_middleware()
    from swarmsplit.nodes.recorder.replay import replay

    tell(f"Replaying {start:.1f} to {playlist.seconds:.1f} s of {bag} under {namespace}.")
    return replay(playlist, namespace, rate=rate, wait=wait, notify=warn)
