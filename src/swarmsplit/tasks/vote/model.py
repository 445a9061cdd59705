"""The robot model: every number that the rules and the arenas depend on."""

import math
from dataclasses import dataclass, fields
from numbers import Real

from swarmsplit.errors import SettingError

RAY_ANGLES = (-math.pi / 4, 0.0, math.pi / 4)
"""The three proximity rays, right to left, in radians from the heading."""

_LARGEST = 10**9
_SMALLEST = 1e-6
_SHARES = ("avoid_left", "sensor_error", "message_loss", "faulty")
_MAY_BE_ZERO = ("radio_range", "max_turn", *_SHARES)
_CEILINGS = {"turn_rate": 45, "max_turn": 180, "tick_interval": 60, **dict.fromkeys(_SHARES, 1)}


@dataclass(frozen=True)
class RobotModel:
    """A robot in the paper's units: a floor tile is one unit wide, and time runs in steps.

    The first five settings are the paper's; those up to ``timeout`` are calibrated against its
    results.
    """

    speed: float = 0.1
    """Units a step."""
    turn_rate: float = 3.0
    """Degrees a step."""
    sensor_range: float = 4.5
    """The length of a proximity ray, in units."""
    radio_range: float = 7.5
    """How far a local vote carries, in units between centres."""
    sample_spacing: float = 1.0
    """The distance driven between two samples of the floor, in units."""
    body_radius: float = 1.7
    """In units, with interference. Without, a robot is a point."""
    mean_run: float = 100.0
    """The mean length of a straight run, in steps."""
    max_turn: float = 180.0
    """The largest turn between two runs, in degrees either way."""
    avoid_left: float = 1.0
    """The probability that a robot turns left, not right, from an obstacle."""
    explore_min: int = 600
    """The shortest exploration, in steps."""
    explore_max: int = 1800
    """The longest exploration, in steps."""
    vote_interval: int = 1800
    """The steps between two votes of a decentralized robot."""
    polls_per_vote: int = 6
    """How often in that time it listens. It votes on all that it heard."""
    timeout: int = 100_000
    """The steps after which a team that has not agreed gives up."""
    sensor_error: float = 0.0
    """The chance that a sample of the floor is flipped."""
    message_loss: float = 0.0
    """The chance that a robot misses a neighbour's vote, each time that it listens."""
    faulty: float = 0.0
    """The share of robots that insist on the wrong colour."""
    tick_interval: int = 10
    """The steps between two ticks of a ``Rule``."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = _checked(field.name, getattr(self, field.name), whole=field.type is int)
            object.__setattr__(self, field.name, value)
        if self.explore_min > self.explore_max:
            raise SettingError(
                "explore_min", f"is {self.explore_min}, above explore_max ({self.explore_max})"
            )
        # Driving along a wall, only a slanted ray points at it.
        needed = (self.body_radius + self.speed) / math.sin(RAY_ANGLES[-1]) - self.body_radius
        if self.sensor_range < needed:
            raise SettingError(
                "sensor_range",
                f"is {self.sensor_range:g}; at this speed and body_radius a robot would hit a wall "
                f"before it saw it, so use at least {math.ceil(needed * 100) / 100:g}",
            )

    def radius(self, interference: bool) -> float:
        """Return the radius that the body has in an arena with or without interference."""
        return self.body_radius if interference else 0.0


def _checked(name: str, value: float, *, whole: bool) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise SettingError(name, f"is {value!r}; it must be a number")
    low = 0 if name in _MAY_BE_ZERO else 1 if whole else _SMALLEST
    high = _CEILINGS.get(name, _LARGEST)
    if not low <= value <= high:
        raise SettingError(name, f"is {value}; it must lie between {low:g} and {high:,}")
    if whole and value != int(value):
        raise SettingError(name, f"is {value}; it must be a whole number")
    return int(value) if whole else float(value)
