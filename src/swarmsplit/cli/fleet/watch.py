"""``swarmsplit fleet watch``, which ``--watch`` runs beside a mission."""

from typing import Annotated, Optional

import typer

from swarmsplit.api.live_page import serve_page
from swarmsplit.cli.fleet.connection import Namespace, Network
from swarmsplit.printing.terminal import tell

Watch = Annotated[bool, typer.Option("--watch", help="Serve a live page on this machine.")]
Port = Annotated[
    Optional[int],
    typer.Option(min=0, max=65535, help="The page's port; by default 8380, or a free one."),
]


def command(namespace: Namespace = "/", network: Network = False, port: Port = None) -> None:
    """Serve a page with the robots, the teams, the curves and any trouble, until Ctrl-C.

    The page is read-only, and only this machine can open it.
    """
    serve_page(namespace, network, port, tell)
