"""``swarmsplit fleet pause`` and ``resume``."""

from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout, connect, no_planner
from swarmsplit.cli.output import say
from swarmsplit.errors import RunError


def pause(namespace: Namespace = "/", network: Network = False, timeout: Timeout = 10) -> None:
    """Make all robots stand still. The round's clock stands too, and no new round starts.

    The planner holds this on disk until `fleet resume`.
    """
    state = _call("pause", connect(namespace, network), timeout)
    say(f"The fleet is {state}. `swarmsplit fleet resume` lets it go on.")


def resume(namespace: Namespace = "/", network: Network = False, timeout: Timeout = 10) -> None:
    """End a pause or a stop, also one that came on the fleet's emergency_stop."""
    state = _call("resume", connect(namespace, network), timeout)
    if state != "running":
        raise RunError(f"the fleet is still {state}; `swarmsplit fleet status` says why")
    say("The fleet is running.")


def _call(service: str, namespace: str, timeout: float) -> str:
    from swarmsplit.nodes.viewer.console import open_console

    answer = open_console(namespace).call(service, timeout)
    if answer is None:
        raise RunError(no_planner(namespace))
    if not answer.success:
        raise RunError("the planner could not store this; see its log")
    return answer.message
