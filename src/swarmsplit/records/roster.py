"""Which robots the planner can count on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum

from swarmsplit.files.wording import in_numeric_order
from swarmsplit.records.dropped import Dropped, Reason

MAX_FLEET = 10_000
_LONGEST_NAME = 1_000
_REMEMBERED = 600.0  # Seconds for which a lost robot may still be out there.

Position = tuple[float, float]


class State(IntEnum):
    """What a robot is doing, as its heartbeat numbers it."""

    IDLE = 0
    TRAVELLING = 1
    WORKING = 2
    STOPPED = 3


class Hold(IntEnum):
    """Whether an operator keeps the fleet from working."""

    RUNNING = 0
    PAUSED = 1
    STOPPED = 2


@dataclass(frozen=True)
class Presence:
    """What is known of a robot that is there."""

    token: int = 0
    position: Position | None = None
    state: State = State.IDLE
    waiting: bool = False
    """Whether it stands still on purpose."""
    trouble: str = ""
    hold: Hold = Hold.RUNNING
    """The hold that it obeys."""
    charging: bool = False
    resting: bool = False
    """Whether the planner has excused it."""
    type: str = ""
    """The type that it announces, until the planner puts that of the mission here."""
    untyped: bool = False
    """Whether the mission has types, and this robot is of none of them."""
    battery: float | None = None
    """The share of its charge that is left."""

    @property
    def available(self) -> bool:
        """Whether it may be in a team."""
        return not (self.charging or self.resting or self.untyped)


Fleet = Mapping[str, Presence]
"""The robots that are there, by name, in the order in which they are handed out."""


class Roster:
    """The robots heard within the last ``patience`` seconds. ``allowed``, if any, may join."""

    def __init__(self, allowed: Collection[str], patience: float) -> None:
        self._allowed = frozenset(allowed)
        self._patience = patience
        self._present: dict[str, Presence] = {}
        self._heard: dict[str, float] = {}
        self.missed: dict[str, float] = {}
        """The robots that were lost lately, and when."""

    def __len__(self) -> int:
        return len(self._present)

    def hear(self, robot: str, presence: Presence, now: float) -> bool:
        """Note a heartbeat. Return whether the robot is new, or changes its type or charging."""
        known = self._present.get(robot)
        if known is None:
            if not 0 < len(robot) <= _LONGEST_NAME:
                raise Dropped(Reason.IMPOSSIBLE, f"a robot's name of {len(robot)} characters")
            if (self._allowed and robot not in self._allowed) or len(self) >= MAX_FLEET:
                raise Dropped(Reason.UNKNOWN, f"heartbeat of {robot!r}")
        elif known.token != presence.token:
            # A restarted robot gets its name back once its former self has been missed.
            raise Dropped(Reason.REPEATED, f"a second robot calls itself {robot!r}")
        self._present[robot], self._heard[robot] = presence, now
        self.missed.pop(robot, None)
        return known is None or (known.charging, known.type) != (presence.charging, presence.type)

    def expire(self, now: float) -> list[str]:
        """Forget the robots that have fallen silent, and return their names."""
        silent = [robot for robot, heard in self._heard.items() if now - heard > self._patience]
        for robot in silent:
            del self._present[robot], self._heard[robot]
        self.missed = {robot: at for robot, at in self.missed.items() if now - at < _REMEMBERED}
        self.missed |= dict.fromkeys(silent, now)
        return silent

    def fleet(self) -> Fleet:
        """Return the robots present, with ``robot_2`` before ``robot_10``."""
        return {name: self._present[name] for name in sorted(self._present, key=in_numeric_order)}
