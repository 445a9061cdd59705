"""Shut rclpy down so that the process never hangs, and leaves no shared memory behind."""

import atexit
import ctypes
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from ctypes import c_int64, c_void_p

import rclpy
from rclpy.exceptions import InvalidHandle
from rclpy.node import Node

from swarmsplit.ros.startup import own_contexts, start_rclpy

# The C++ names of rmw_fastrtps_cpp::get_domain_participant and DomainParticipant::set_listener.
_PARTICIPANT = "_ZN16rmw_fastrtps_cpp22get_domain_participantEP10rmw_node_s"
_SET_LISTENER = (
    "_ZN8eprosima7fastdds3dds17DomainParticipant12set_listenerEPNS1_25DomainParticipantListenerE"
    "NSt6chrono8durationIlSt5ratioILl1ELl1EEEE"
)
_CALLBACK_WAIT = 10  # seconds

_nodes: list[Node] = []


def destroy_at_stop(node: Node) -> None:
    """Have ``node`` destroyed by :func:`stop_rclpy`, at the latest when Python exits."""
    if not _nodes:
        atexit.register(stop_rclpy)
    _nodes.append(node)


@contextmanager
def running_rclpy(arguments: list[str]) -> Iterator[None]:
    """Start rclpy with these ROS arguments, and stop it however the block ends."""
    start_rclpy(arguments)
    try:
        yield
    finally:
        stop_rclpy()


def stop_rclpy_after(nodes: Sequence[Node]) -> None:
    """Stop rclpy if we started it, and have no nodes but these. Else it runs until Python exits."""
    if rclpy.get_default_context() in own_contexts and set(_nodes) <= set(nodes):
        stop_rclpy()


def stop_rclpy() -> None:
    """Destroy our nodes, and shut rclpy down."""
    atexit.unregister(stop_rclpy)
    if _nodes and rclpy.ok():
        with suppress(InvalidHandle):  # A user's program has destroyed it.
            stop_discovery(_nodes[0])
    while _nodes:  # rclpy's shutdown misses every other one, which leaves shared memory.
        _nodes.pop().destroy_node()
    rclpy.try_shutdown()


def stop_discovery(node: Node) -> None:
    """Stop hearing of nodes that come and go. Call this before a context's last node is destroyed.

    Destroying that node waits, without a time limit, for Fast DDS's discovery callback to return.
    In the ROS wheels the missing limit overflows, so the wait spins for ever and holds the lock
    that the callback needs. The same wait with a limit works, and rclpy has no call for it.
    """
    with suppress(OSError, AttributeError):  # Another middleware, or a Fast DDS without the wait.
        rmw_node = ctypes.CDLL("librcl.so", os.RTLD_NOLOAD).rcl_node_get_rmw_handle
        middleware = ctypes.CDLL("librmw_fastrtps_cpp.so", os.RTLD_NOLOAD)
        participant, set_listener = middleware[_PARTICIPANT], middleware[_SET_LISTENER]
        rmw_node.argtypes = participant.argtypes = [c_void_p]
        rmw_node.restype = participant.restype = c_void_p
        set_listener.argtypes = [c_void_p, c_void_p, c_int64]
        if address := participant(rmw_node(node.handle.pointer)):
            set_listener(address, None, _CALLBACK_WAIT)
