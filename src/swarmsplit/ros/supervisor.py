"""Starts a mission's processes, sees the mission through, and leaves none of them behind."""

import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

from swarmsplit.errors import RunError
from swarmsplit.ros.bringup import Process
from swarmsplit.ros.child import Child

# Seconds.
_POLL = 0.1
_START = 240.0
_SILENCE = 90.0  # A process that has started gives a sign of life four times a second.
_STALL = 600.0  # Some arena takes a step at least this often, start-up included.
_GRACE = 10.0  # From being asked to stop to being killed.


def supervise(
    processes: Sequence[Process],
    environment: dict[str, str],
    *,
    watch: Callable[[], None],
    echo: Callable[[str], None],
) -> None:
    """Run until the mission is over, calling ``watch`` often and ``echo`` with each log line.

    Raises :class:`RunError` if a process dies or hangs, and ``KeyboardInterrupt`` on a signal.
    """
    children: list[Child] = []
    with _noted_signals() as signals, ExitStack() as stack:
        stack.callback(_stop, children, echo)
        for process in processes:
            children.append(Child(process, environment))
        while not signals and not _is_over(children, echo):
            watch()
            time.sleep(_POLL)
    if signals:
        raise KeyboardInterrupt


def _is_over(children: Sequence[Child], echo: Callable[[str], None]) -> bool:
    now = time.monotonic()
    statuses = [child.status for child in children]  # First, so that last words are not missed.
    _relay(children, echo)
    for child, status in zip(children, statuses, strict=True):
        if status is None and now > (child.heard or now) + _SILENCE:
            raise RunError(f"node {child.process.name} has hung for {_SILENCE:g} s")
        if status is None and child.heard is None and now > child.advanced + _START:
            raise RunError(f"node {child.process.name} has not started in {_START:g} s")
        if status is not None and not (status == 0 and child.finished):
            raise RunError(child.obituary())
    if now > max(child.advanced for child in children) + _STALL:
        raise RunError(f"no arena has taken a step for {_STALL:g} s")
    return all(
        status == 0
        for child, status in zip(children, statuses, strict=True)
        if child.process.ends_by_itself
    )


def _stop(children: Sequence[Child], echo: Callable[[str], None]) -> None:
    try:
        for child in children:
            child.signal(signal.SIGTERM)
        deadline = time.monotonic() + _GRACE
        while any(child.status is None for child in children) and time.monotonic() < deadline:
            _relay(children, echo)
            time.sleep(_POLL / 5)
    finally:
        for child in children:
            child.close()


def _relay(children: Sequence[Child], echo: Callable[[str], None]) -> None:
    for child in children:
        for line in child.listen():
            echo(line)


@contextmanager
def _noted_signals() -> Iterator[list[int]]:
    """Turn the signals that end a run into a list, so that none cuts the clean-up short."""
    noted: list[int] = []
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Not under nohup.
        numbers.append(signal.SIGHUP)
    before = [signal.signal(number, lambda got, _: noted.append(got)) for number in numbers]
    try:
        yield noted
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
