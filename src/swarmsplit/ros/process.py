"""The life of one process: make its nodes, spin them until they are done or told to stop."""

import os
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future

from swarmsplit.errors import InputError
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.pulse import FINISHED, Pulse
from swarmsplit.ros.shared_memory import clear_empty_ports

_TICK = 0.1  # Seconds between looks at whether to stop.


def spin(make: Callable[[], Sequence[FleetNode]], stopping: Callable[[], bool]) -> None:
    """Run the nodes that ``make`` returns until all are done, or ``stopping`` says so."""
    # ROS's own default is the whole subnet; for us, leaving this machine is a choice.
    os.environ.setdefault("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    clear_empty_ports()
    try:
        # Our own signal handling keeps the context alive, so that a robot can stop its wheels.
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    except RuntimeError as error:
        raise InputError(f"ROS refuses these arguments or settings: {error}") from None
    with ExitStack() as stack:
        stack.callback(rclpy.try_shutdown)
        nodes, executor, pulse = make(), _executor(), Pulse()
        ended: Any = Future()
        stack.callback(executor.shutdown)
        for node in nodes:
            stack.callback(node.finish)
            executor.add_node(node)

        def look() -> None:
            supervised = pulse.beat(time.monotonic(), sum(node.progress for node in nodes))
            over = all(node.done for node in nodes) or any(node.failure for node in nodes)
            if (over or stopping() or not supervised) and not ended.done():
                ended.set_result(None)

        nodes[0].create_timer(_TICK, look, clock=nodes[0].steady)
        while not ended.done():
            # Without a time-out, the events executor of rclpy 9.1.2 never fires a timer.
            executor.spin_until_future_complete(ended, timeout_sec=1.0)
        for node in nodes:
            if node.failure:
                raise node.failure
        if all(node.done for node in nodes):
            pulse.send(FINISHED)


def _executor() -> Any:
    """Return the events executor, several times as quick with many nodes, where rclpy has it."""
    if os.environ.get("SWARMSPLIT_EXECUTOR") != "plain":
        try:
            from rclpy.experimental import EventsExecutor

            return EventsExecutor()
        except ImportError:
            pass
    return SingleThreadedExecutor()
