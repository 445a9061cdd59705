"""The robot node's end of the watchdog: a second process that stops the wheels if this one cannot.

Many bases keep their last command for ever. So the node tells the watchdog, ten times a second of
the wall clock, which of its robots may be moving. ``watchdog_process`` is the other end.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from swarmsplit.ros.node import FleetNode

_PERIOD, _RESTART, _LAST_STOPS = 0.1, 2.0, 5.0  # seconds


@cache
def shared_watchdog() -> "Watchdog":
    """Return the one watchdog of all the robots in this process."""
    return Watchdog()


class Watchdog:
    def __init__(self) -> None:
        self._bases: list[dict[str, object]] = []
        self._moving: list[Callable[[], bool]] = []
        self._process: subprocess.Popen[bytes] | None = None
        self._started = -_RESTART
        self._left = 0
        self.is_ready = False
        """No robot may move without it."""

    def add(self, node: FleetNode, base: dict[str, object], moving: Callable[[], bool]) -> None:
        """Watch one more robot, before the process spins."""
        if not self._bases:
            node.every(_PERIOD, self._keep)
        self._bases.append({**base, "space": node.get_namespace(), "sim": node.on_sim_time})
        self._moving.append(moving)

    def feed(self) -> None:
        """Say which robots may be moving. Call this also before one starts to."""
        if self._process and self._process.stdin:
            line = "".join("01"[moving()] for moving in self._moving) + "\n"
            with suppress(OSError):
                os.write(self._process.stdin.fileno(), line.encode())

    def leave(self) -> None:
        """Note that one robot is ending. After the last, the watchdog stops them all, and ends."""
        self._left += 1
        if self._left == len(self._bases) and self._process and self._process.stdin:
            self.feed()
            self._process.stdin.close()
            try:
                self._process.wait(_LAST_STOPS if self.is_ready else 0)
            except subprocess.TimeoutExpired:
                self._process.kill()

    def _keep(self) -> None:
        process = self._process
        if process and process.stdout and process.poll() is None:
            self.is_ready = self.is_ready or bool(process.stdout.read())
            self.feed()
            return
        self.is_ready = False
        if time.monotonic() >= self._started + _RESTART:
            self._start()

    def _start(self) -> None:
        self._started = time.monotonic()
        command = [sys.executable, "-m", f"{__name__}_process", json.dumps(self._bases)]
        # In a session of its own, it outlives a signal to the node's whole process group.
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            os.set_blocking(pipe.fileno(), False)
