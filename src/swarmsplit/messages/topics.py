"""Every topic of ours, with its type and quality of service. Names are relative."""

from __future__ import annotations

import re
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from nav_msgs.msg import OccupancyGrid
    from rosgraph_msgs.msg import Clock
    from std_msgs.msg import Bool, UInt64
    from swarmsplit_interfaces import msg
    from tf2_msgs.msg import TFMessage
    from visualization_msgs.msg import MarkerArray

M = TypeVar("M")


@dataclass(frozen=True)
class Topic(Generic[M]):
    """A topic whose messages are of the class ``M``."""

    name: str
    type: str
    """Short for a message of swarmsplit_interfaces, and in full for any other."""
    kept: int
    """The messages that a publisher keeps."""
    latched: bool = True
    """Whether a late subscriber gets those (transient-local durability)."""
    reliable: bool = True


PLAN: Topic[msg.Plan] = Topic("plan", "Plan", kept=1)
NEXT_PLAN: Topic[msg.Plan] = Topic("next_plan", "Plan", kept=1)
# A short round can be over before a recorder has discovered every publisher.
CURVES: Topic[msg.Curves] = Topic("curves", "Curves", kept=100)
OUTCOMES: Topic[msg.Outcome] = Topic("outcomes", "Outcome", kept=1000)
RESULTS: Topic[msg.Outcome] = Topic("results", "Outcome", kept=10)
FLOORS: Topic[msg.Floor] = Topic("floors", "Floor", kept=10)
ARENAS: Topic[msg.ArenaState] = Topic("arenas", "ArenaState", kept=10)
# Volatile subscriptions accept any reliable publisher, as users' own nodes should not need care.
PERFORMANCE: Topic[msg.Performance] = Topic("performance", "Performance", kept=10, latched=False)
WORKLOAD: Topic[msg.Workload] = Topic("workload", "Workload", kept=100, latched=False)
# A heartbeat that has to be sent again is stale, and the next one is on its way.
HEARTBEATS: Topic[msg.Heartbeat] = Topic("heartbeats", "Heartbeat", 1, False, reliable=False)
# The planner's id, each second. Latched, so that a robot knows at once that there is such a signal.
PLANNER_ALIVE: Topic[UInt64] = Topic("planner_alive", "std_msgs/msg/UInt64", kept=1)
EMERGENCY_STOP: Topic[Bool] = Topic("emergency_stop", "std_msgs/msg/Bool", kept=1)
VOTES: Topic[msg.Vote] = Topic("tasks/{task}/votes", "Vote", kept=10)
# Latching spares the lockstep any handshake.
SENSES: Topic[msg.Senses] = Topic("tasks/{task}/senses", "Senses", kept=1)
DRIVES: Topic[msg.Drives] = Topic("tasks/{task}/drives", "Drives", kept=1)
SITE: Topic[msg.Site] = Topic("site/layout", "Site", kept=1)
SITE_MAP: Topic[OccupancyGrid] = Topic("site/map", "nav_msgs/msg/OccupancyGrid", kept=1)
SITE_STATE: Topic[msg.SiteState] = Topic("site/state", "SiteState", kept=100)
SITE_SENSES: Topic[msg.SiteSenses] = Topic("site/senses", "SiteSenses", kept=1)
SITE_DRIVES: Topic[msg.Drives] = Topic("site/drives", "Drives", kept=1)
QUEUES: Topic[msg.Queues] = Topic("site/queues", "Queues", kept=1)
# These two are said again and again, and an old one must never move a robot.
PLACE_REQUESTS: Topic[msg.PlaceRequest] = Topic("site/requests", "PlaceRequest", 1, False, False)
PLACES: Topic[msg.Places] = Topic("site/places", "Places", 1, latched=False, reliable=False)
MARKERS: Topic[MarkerArray] = Topic("markers", "visualization_msgs/msg/MarkerArray", kept=1)
FLOOR_MARKERS: Topic[MarkerArray] = Topic("floor_markers", MARKERS.type, kept=1)
CLOCK: Topic[Clock] = Topic("clock", "rosgraph_msgs/msg/Clock", kept=1, latched=False)
TF: Topic[TFMessage] = Topic("tf", "tf2_msgs/msg/TFMessage", kept=100, latched=False)

HISTORY: tuple[Topic, ...] = (PLAN, OUTCOMES, CURVES)
"""The topics that hold a run's history."""
RECORDED: tuple[Topic, ...] = (
    *(*HISTORY, NEXT_PLAN, RESULTS, FLOORS, ARENAS, PERFORMANCE, HEARTBEATS, VOTES),
    *(WORKLOAD, SITE, SITE_MAP, SITE_STATE, MARKERS, FLOOR_MARKERS, CLOCK, TF),
)
"""The topics that bags hold. None is a sensor or a command."""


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


def is_installed(topic: Topic) -> bool:
    """Whether ROS has the topic's message type. Only tf2_msgs is optional."""
    return topic is not TF or find_spec("tf2_msgs") is not None


def ros_class(topic: Topic[M]) -> type[M]:
    """Import the class that ROS has for the topic."""
    package, _, name = type_name(topic).split("/")
    return getattr(import_module(f"{package}.msg"), name)


def locate(name: str, type: str) -> Address | None:
    """Return the address of the absolute topic ``name``, or ``None`` if it is not of our kinds."""
    for topic in RECORDED:
        if type == type_name(topic):
            pattern = topic.name.format(task="[A-Za-z](?:_?[A-Za-z0-9]){0,63}")
            if found := re.fullmatch(f"(.*)/({pattern})", name):
                return Address(found[1] or "/", found[2], topic)
    return None
