"""Workers on a Dask cluster. The scheduler runs the chunks of a lost worker again."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress

from distributed import Client, Future, KilledWorker
from distributed.comm.addressing import get_address_host_port

from swarmsplit.errors import InputError, RunError
from swarmsplit.sim.sweep import Sweep
from swarmsplit.sim.workers import Pending, Workers
from swarmsplit.tasks.source import source_digest
from swarmsplit.tasks.tally import Tally

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 900
"""How long a cluster may be without workers, as while jobs wait in a queue."""


class Cluster(Workers):
    """The workers of the scheduler at ``address``, however many come and go."""

    def __init__(self, sweep: Sweep, address: str, notify: Callable[[str], None]) -> None:
        self._address = address
        self._notify = notify
        self._sweep = sweep
        self._counted = -float("inf")
        try:
            get_address_host_port(address)
        except (ValueError, NotImplementedError):
            raise InputError(f"scheduler is {address!r}; write it as tcp://HOST:PORT") from None
        # Dask logs tracebacks for what is reported below in one line.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, RuntimeError, asyncio.TimeoutError):
            raise RunError(
                f"no Dask scheduler answers at {address}; check that `dask scheduler` runs there"
            ) from None

    def warm_up(self) -> None:
        with self._translated_errors():
            self._count_workers()
        super().warm_up()

    def submit(self, robots: int, trials: range) -> Pending:
        with self._translated_errors():
            future = self._client.submit(
                _tally, source_digest(), self._sweep, robots, trials, pure=False
            )
        return lambda: self._wait(future)

    def close(self) -> None:
        with suppress(OSError, asyncio.TimeoutError):
            self._client.close(timeout=CONNECT_SECONDS)

    def _wait(self, future: Future) -> Tally:
        with self._translated_errors():
            while True:
                if time.monotonic() > self._counted + 1:
                    self._count_workers()
                with suppress(TimeoutError, asyncio.TimeoutError):
                    return future.result(timeout=1)

    def _count_workers(self) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        if not self._threads():
            self._notify(f"{self._address} has no workers; waiting up to {PATIENCE_SECONDS} s")
        while not (threads := self._threads()):
            if time.monotonic() > deadline:
                raise RunError(f"{self._address} has no workers; start some with `dask worker`")
            time.sleep(0.2)
        self.count, self._counted = threads, time.monotonic()

    def _threads(self) -> int:
        if self._client.status != "running":
            raise ConnectionError
        return sum(self._client.nthreads(callback_timeout=CONNECT_SECONDS).values())

    @contextmanager
    def _translated_errors(self) -> Iterator[None]:
        try:
            yield
        except (InputError, RunError):
            raise
        except KilledWorker:
            raise RunError("one chunk of trials killed several workers; see their logs") from None
        except Exception as error:
            lost = isinstance(error, OSError | CancelledError | asyncio.TimeoutError)
            if lost or self._client.status != "running":
                raise RunError(f"lost the Dask scheduler at {self._address}") from None
            raise RunError(
                f"the cluster failed ({type(error).__name__}: {error}); the scheduler and every "
                "worker need this swarmsplit, with its sim and cluster extras"
            ) from None


def _tally(digest: str, sweep: Sweep, robots: int, trials: range) -> Tally:
    if digest != source_digest():
        raise RunError("a worker has another version of swarmsplit; install the same on all")
    return sweep.tally(robots, trials)
