"""``swarmsplit fleet watch``, which ``--watch`` runs beside a mission."""

from swarmsplit.api.live_page import serve_page
from swarmsplit.cli.fleet.connection import Namespace, Network
from swarmsplit.cli.output import Port
from swarmsplit.printing.terminal import tell


def command(namespace: Namespace = "/", network: Network = False, port: Port = None) -> None:
    """Serve a page with the robots, the teams, the curves and any trouble, until Ctrl-C.

    The page is read-only, and only this machine can open it.
    """
    serve_page(namespace, network, port, tell)
