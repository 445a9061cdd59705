"""A ROS domain of one's own on this machine, and an environment that stays inside it."""

import os
import random
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from swarmsplit.errors import RunError

# Up to 101, a domain's ports lie below those that Linux hands out at random. 0 is everyone's.
_DOMAINS = range(1, 102)
# DDS gives domain d the ports from 7400 + 250·d. Participant i listens at 10 + 2·i among them.
_FIRST_PORT, _PORTS = 7400, 250
_PARTICIPANTS = range(10, 74, 2)
_CLAIM = 249  # A port that no participant on loopback reaches; binding it claims the domain.

_NETWORK_SETTINGS = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "FASTDDS_ENVIRONMENT_FILE",
    "ROS2_EASY_MODE",
    "CYCLONEDDS_URI",
)


@contextmanager
def private_domain() -> Iterator[int]:
    """Hold a domain that no other run holds and no ROS node on this machine is using."""
    for domain in random.SystemRandom().sample(_DOMAINS, len(_DOMAINS)):
        first = _FIRST_PORT + _PORTS * domain
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as claim:
            if _binds(claim, first + _CLAIM) and all(_is_free(first + p) for p in _PARTICIPANTS):
                yield domain
                return
    raise RunError("no ROS domain is free on this machine; end some runs, or choose a --domain")


def environment(network: bool) -> dict[str, str]:
    """Return the environment of nodes that may talk to the ``network``, or stay on loopback."""
    subnet = {**os.environ, "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET"}
    return subnet if network else loopback_environment()


def loopback_environment(domain: int | None = None) -> dict[str, str]:
    """Return this process's environment, with every setting that leads off the machine undone."""
    environment = {key: value for key, value in os.environ.items() if key not in _NETWORK_SETTINGS}
    environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    environment["SKIP_DEFAULT_XML_FILE"] = "1"  # Fast DDS looks for one in the working folder.
    return environment if domain is None else {**environment, "ROS_DOMAIN_ID": str(domain)}


def _is_free(port: int) -> bool:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        return _binds(probe, port)


def _binds(candidate: socket.socket, port: int) -> bool:
    try:
        candidate.bind(("127.0.0.1", port))
    except OSError:
        return False
    return True
