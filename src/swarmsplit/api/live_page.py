"""Serve the live page of a fleet."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from swarmsplit.api.fleet import connect
from swarmsplit.files.text import Notify
from swarmsplit.ros import supervision
from swarmsplit.ros.signals import note_signals

_FRAME, _ENDING = 0.125, 5.0  # seconds
_SHARE = 0.15  # Of one core. A page that would take more is drawn less often.


def serve_page(namespace: str, network: bool, port: int | None, tell: Notify) -> None:
    """Serve it from this process, until a signal comes."""
    signals = note_signals()
    space = connect(namespace, network)
    os.nice(10)
    from swarmsplit.nodes.viewer.console import open_console
    from swarmsplit.report.live.page import LivePage, shell
    from swarmsplit.report.live.server import Server
    from swarmsplit.ros.process import spin

    server, console = Server(shell(), port), open_console(space)
    page, due = LivePage(console.overview, space), 0.0

    def draw() -> None:
        nonlocal due
        if server.is_watched and (now := time.monotonic()) >= due:
            spent = time.thread_time()
            server.show(page.state(now))
            due = now + (time.thread_time() - spent) / _SHARE

    console.follow_the_action()
    console.every(_FRAME, draw)
    server.show(page.state(time.monotonic()))
    tell(f"The live page is at http://127.0.0.1:{server.port}/")
    spin(lambda: [console], lambda: bool(signals))


@contextmanager
def live_page(
    wanted: bool, port: int | None, environment: dict[str, str], namespace: str, network: bool
) -> Iterator[None]:
    """Serve the page from a process of its own, which no mission waits for."""
    if not wanted:
        yield
        return
    line = [sys.executable, "-m", "swarmsplit", "fleet", "watch", "--namespace", namespace]
    line += ["--network"] * network + ["--port", str(port)] * (port is not None)
    own = {**environment, supervision.PARENT: str(os.getpid()), "PYTHONSAFEPATH": "1"}
    with subprocess.Popen(
        line, env=own, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    ) as page:
        try:
            yield
        finally:
            page.terminate()  # Killed, it would leave its shared memory behind.
            with suppress(subprocess.TimeoutExpired):
                page.wait(_ENDING)
            page.kill()
