"""Workers on this machine: threads for compiled code, processes for PyBullet."""

import multiprocessing
import os
import signal
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue

from swarmsplit.errors import RunError
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.tally import Tally

Pending = Callable[[], Tally]
"""Waits for a chunk of trials and returns its tally."""


class Workers(ABC):
    """Somewhere to run the chunks of one sweep."""

    count: int
    """How many chunks can run at once."""

    @abstractmethod
    def submit(self, robots: int, trials: range) -> Pending:
        """Queue a chunk."""

    @abstractmethod
    def close(self) -> None:
        """Drop the work that is left, without waiting for it."""

    def warm_up(self) -> None:
        """Return once the workers have started and loaded the engine."""
        for pending in [self.submit(1, range(0)) for _ in range(self.count)]:
            pending()


class Threads(Workers):
    """Daemon threads: compiled code cannot be interrupted, and Ctrl-C must not wait for it."""

    def __init__(self, sweep: Sweep, count: int) -> None:
        self.count = count
        self._sweep = sweep
        self._closed = False
        self._queue: SimpleQueue[tuple[Future[Tally], int, range] | None] = SimpleQueue()
        for _ in range(count):
            threading.Thread(target=self._work, daemon=True).start()

    def submit(self, robots: int, trials: range) -> Pending:
        future: Future[Tally] = Future()
        self._queue.put((future, robots, trials))
        return future.result

    def close(self) -> None:
        self._closed = True
        for _ in range(self.count):
            self._queue.put(None)

    def warm_up(self) -> None:
        self._sweep.tally(1, range(0))  # in this thread: to exit under a running compiler crashes

    def _work(self) -> None:
        while (job := self._queue.get()) and not self._closed:
            future, robots, trials = job
            try:
                future.set_result(self._sweep.tally(robots, trials))
            except Exception as error:
                future.set_exception(error)


class Processes(Workers):
    """Processes that end as soon as this one closes them or dies."""

    def __init__(self, sweep: Sweep, count: int) -> None:
        self.count = count
        self._sweep = sweep
        context = multiprocessing.get_context("spawn")
        self._far_end, self._lifeline = context.Pipe(duplex=False)
        self._pool = ProcessPoolExecutor(count, context, _hold_on, (self._far_end,))

    def submit(self, robots: int, trials: range) -> Pending:
        # A process started here inherits the blocked signal, and so leaves Ctrl-C to its parent.
        # SIGTERM waits too, as a process that is half started would end with a traceback.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            future = self._pool.submit(self._sweep.tally, robots, trials)
        except BrokenProcessPool as error:
            future = Future()
            future.set_exception(error)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

        def wait() -> Tally:
            try:
                return future.result()
            except BrokenProcessPool:
                raise RunError("a PyBullet worker died; was it killed, or out of memory?") from None

        return wait

    def close(self) -> None:
        self._lifeline.close()
        self._pool.shutdown()
        self._far_end.close()


def _hold_on(lifeline: Connection) -> None:
    def exit_when_cut() -> None:
        with suppress(EOFError):
            lifeline.recv()
        os._exit(0)

    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM})
    threading.Thread(target=exit_when_cut, daemon=True).start()
