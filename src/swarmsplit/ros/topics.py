"""Every topic of ours, with its type and quality of service. Names are relative."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topic:
    """A topic of a swarmsplit_interfaces message type."""

    name: str
    type: str
    kept: int
    """The messages that a publisher keeps."""
    latched: bool = True
    """Whether a late subscriber gets those (transient-local durability)."""
    reliable: bool = True


PLAN = Topic("plan", "Plan", kept=1)
NEXT_PLAN = Topic("next_plan", "Plan", kept=1)
# A short round can be over before a recorder has discovered every publisher.
CURVES = Topic("curves", "Curves", kept=100)
OUTCOMES = Topic("outcomes", "Outcome", kept=1000)
RESULTS = Topic("results", "Outcome", kept=10)
FLOORS = Topic("floors", "Floor", kept=10)
ARENAS = Topic("arenas", "ArenaState", kept=10)
# Volatile subscriptions accept any reliable publisher, as users' own nodes should not need care.
PERFORMANCE = Topic("performance", "Performance", kept=10, latched=False)
# A heartbeat that has to be sent again is stale, and the next one is on its way.
HEARTBEATS = Topic("heartbeats", "Heartbeat", kept=1, latched=False, reliable=False)
VOTES = Topic("tasks/{task}/votes", "Vote", kept=10)
# Latching spares the lockstep any handshake.
SENSES = Topic("tasks/{task}/senses", "Senses", kept=1)
DRIVES = Topic("tasks/{task}/drives", "Drives", kept=1)
