"""``swarmsplit fleet pause`` and ``resume``."""

from swarmsplit.api.fleet import connect, hold
from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout
from swarmsplit.errors import RunError
from swarmsplit.printing.terminal import say


def pause(namespace: Namespace = "/", network: Network = False, timeout: Timeout = 10) -> None:
    """Make all robots stand still. The round's clock stands too, and no new round starts.

    The planner holds this on disk until `fleet resume`.
    """
    state = hold("pause", connect(namespace, network), timeout)
    say(f"The fleet is {state}. `swarmsplit fleet resume` lets it go on.")


def resume(namespace: Namespace = "/", network: Network = False, timeout: Timeout = 10) -> None:
    """End a pause or a stop, also one that came on the fleet's emergency_stop."""
    state = hold("resume", connect(namespace, network), timeout)
    if state != "running":
        raise RunError(f"the fleet is still {state}; `swarmsplit fleet status` says why")
    say("The fleet is running.")
