"""The topics that viewers see and bags hold, and how to know them under any namespace."""

import re
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from swarmsplit.ros import topics
from swarmsplit.ros.topics import Topic

MARKERS = Topic("markers", "visualization_msgs/msg/MarkerArray", kept=1)
FLOOR_MARKERS = Topic("floor_markers", "visualization_msgs/msg/MarkerArray", kept=1)
CLOCK = Topic("clock", "rosgraph_msgs/msg/Clock", kept=1, latched=False)
TF = Topic("tf", "tf2_msgs/msg/TFMessage", kept=100, latched=False)

STORY = (topics.PLAN, topics.OUTCOMES, topics.CURVES)
"""The topics from which a run's history can be told."""

RECORDED = (
    *STORY,
    topics.NEXT_PLAN,
    topics.RESULTS,
    topics.FLOORS,
    topics.ARENAS,
    topics.PERFORMANCE,
    topics.HEARTBEATS,
    topics.VOTES,
    MARKERS,
    FLOOR_MARKERS,
    CLOCK,
    TF,
)
"""Nothing here is a sensor or a command."""


@dataclass(frozen=True)
class Address:
    """Where in a fleet a recorded topic lies."""

    namespace: str
    name: str
    """Relative to the namespace."""
    topic: Topic


def type_name(topic: Topic) -> str:
    """Return the full name of the topic's message type."""
    return topic.type if "/" in topic.type else f"swarmsplit_interfaces/msg/{topic.type}"


def ros_class(topic: Topic) -> Any:
    """Import the class that ROS has for the topic. tf2_msgs is optional: TF's may be ``None``."""
    package, _, name = type_name(topic).split("/")
    try:
        return getattr(import_module(f"{package}.msg"), name)
    except ModuleNotFoundError:
        if topic is TF:
            return None
        raise


def locate(name: str, type: str) -> Address | None:
    """Return the address of the absolute topic ``name``, or ``None`` if it is not of our kinds."""
    for topic in RECORDED:
        if type == type_name(topic):
            pattern = topic.name.format(task="[A-Za-z](?:_?[A-Za-z0-9]){0,63}")
            if found := re.fullmatch(f"(.*)/({pattern})", name):
                return Address(found[1] or "/", found[2], topic)
    return None
