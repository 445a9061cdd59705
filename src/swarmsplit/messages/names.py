"""ROS names for tasks and robots, whose own names may be any text."""

import hashlib
import re
import unicodedata

from swarmsplit.errors import InputError
from swarmsplit.messages.topics import VOTES, Topic

_TOKEN = re.compile(r"[A-Za-z](_?[A-Za-z0-9])*")
_LONGEST = 48


def token(name: str) -> str:
    """Return ``name`` if ROS accepts it, or else a readable stand-in that no other name has."""
    if len(name) <= _LONGEST and _TOKEN.fullmatch(name):
        return name
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    words = "_".join(re.findall(r"[A-Za-z0-9]+", plain[:32]))
    digest = hashlib.blake2b(name.encode(), digest_size=4).hexdigest()
    return f"{words if words[:1].isalpha() else 'n' + words}_{digest}"


def team_topic(topic: Topic, task: str) -> str:
    """Return the name that ``topic`` has for one team, relative to the fleet's namespace."""
    return topic.name.format(task=token(task))


def votes_topic(task: str) -> str:
    return team_topic(VOTES, task)


def arena_node(task: str) -> str:
    """Return the name of a task's arena node."""
    return f"arena_{token(task)}"


def absolute(namespace: str) -> str:
    """Return ``namespace`` with one slash at its start and none at its end, or refuse it."""
    parts = [part for part in namespace.split("/") if part]
    if len(namespace) > 100 or not all(re.fullmatch(r"[A-Za-z_]\w*", p, re.ASCII) for p in parts):
        raise InputError(
            f"{namespace!r} is not a ROS namespace: use at most 100 letters, digits, underscores "
            "and slashes, and start no part with a digit"
        )
    return "/" + "/".join(parts)


def join(namespace: str, name: str) -> str:
    """Return ``name`` within the absolute ``namespace``."""
    return f"{namespace.rstrip('/')}/{name}"
