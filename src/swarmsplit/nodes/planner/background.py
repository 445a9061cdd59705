"""Solves run in threads of their own, so that a slow one never delays a stop."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

T = TypeVar("T")


def in_background(solve: Callable[[], T]) -> "Future[T]":
    """Start ``solve``, which must change nothing. Unlike a pool's, its thread delays no exit."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(solve())
        except Exception as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future
