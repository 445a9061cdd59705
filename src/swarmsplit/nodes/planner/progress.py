"""What the heartbeats say of the robots: who gets nowhere, and who cannot be where it claims."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

from swarmsplit.records.roster import Fleet, Position, Presence, State
from swarmsplit.records.rounds import Plan

_CELL, _NUDGE, _SPOT = 0.25, 0.05, 0.04  # metres
_LONGEST_REST = 16  # times the patience


@dataclass
class _Member:
    """A robot's progress in one round."""

    since: float
    task: str
    votes: bool
    has_begun: bool = False
    anchor: Position | None = None
    cells: set[tuple[int, int]] = field(default_factory=set)

    def advances(self, robot: Presence) -> bool:
        if robot.state is State.IDLE and not (robot.charging or robot.waiting):
            return self.has_begun or not self.votes  # Else it has missed the plan.
        self.has_begun = True
        if robot.waiting or robot.charging:
            return True
        if robot.state is State.WORKING:  # Other work than exploring may be done on the spot.
            here = robot.position
            if self.votes and here and self.anchor and math.dist(here, self.anchor) < _NUDGE:
                return False
            self.anchor = here
            return True
        # A detour reaches new places, and driving in circles does not.
        known = len(self.cells)
        if robot.state is State.TRAVELLING:
            if robot.position is None:
                return True  # Nothing shows that it does not.
            self.cells.add(_cell(robot.position, _CELL))
        return len(self.cells) > known


class Excuses:
    """Excuses a member that makes no progress for ``patience`` seconds.

    From the end of that round it rests for as long again, and twice as long each further time in a
    row. A robot whose software is restarted may work at once.
    """

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._round = 0
        self._members: dict[str, _Member] = {}
        self._times: dict[str, int] = {}
        self._rests: dict[str, tuple[int, float]] = {}  # The robot's token, and until when.

    @property
    def resting(self) -> list[str]:
        return list(self._rests)

    def follow(self, plan: Plan, now: float) -> None:
        if plan.round != self._round:
            for robot in self._members.keys() - self._rests.keys():
                self._times.pop(robot, None)
            for robot, (token, until) in self._rests.items():
                rest = self._patience * min(2 ** (self._times[robot] - 1), _LONGEST_REST)
                self._rests[robot] = token, now + rest if until == math.inf else until
            self._round, self._members = plan.round, {}
        for team in plan.teams:
            for robot, token in zip(team.robots, team.tokens, strict=True):
                if robot not in self._members:
                    self._members[robot] = _Member(now, team.task.name, team.task.kind.votes)
                    if robot in team.excused:  # By this planner before it was restarted.
                        self._excuse(robot, token)

    def decided(self, round: int, task: str) -> None:
        """Note an outcome, after which the task's members are right to be idle."""
        for member in self._members.values():
            member.has_begun |= (round, task) == (self._round, member.task)

    def hear(self, name: str, robot: Presence, now: float) -> bool:
        """Note a heartbeat. Return whether the robot has just been excused, or has rested."""
        if name in self._rests:
            token, until = self._rests[name]
            if is_over := token != robot.token or now >= until:
                del self._rests[name]
                self._members.pop(name, None)
            return is_over
        member = self._members.get(name)
        if member and member.advances(robot):
            member.since = now
        elif member and now - member.since >= self._patience:
            self._excuse(name, robot.token)
            return True
        return False

    def applied(self, fleet: Fleet) -> Fleet:
        """Return ``fleet`` with those who rest marked as such."""
        resting = {
            name: replace(fleet[name], resting=True) for name in self._rests if name in fleet
        }
        return {**fleet, **resting}

    def _excuse(self, name: str, token: int) -> None:
        self._times[name] = self._times.get(name, 0) + 1
        self._rests[name] = token, math.inf


class StartingSpots:
    """Where each robot was before it first worked. Without a map pose, all claim the origin."""

    def __init__(self) -> None:
        self._spots: dict[tuple[str, int], tuple[int, int]] = {}
        self._settled: set[tuple[str, int]] = set()

    def hear(self, name: str, robot: Presence) -> None:
        key = name, robot.token
        if robot.state is State.WORKING and key in self._spots:
            self._settled.add(key)
        if robot.position and key not in self._settled:
            self._spots[key] = _cell(robot.position, _SPOT)

    def shared(self, fleet: Fleet) -> list[str]:
        """Return the robots of ``fleet`` that claim the same spot as another."""
        claims = defaultdict(list)
        for name, robot in fleet.items():
            claims[self._spots.get((name, robot.token))].append(name)
        return [name for spot, names in claims.items() if spot and len(names) > 1 for name in names]


def _cell(position: Position, side: float) -> tuple[int, int]:
    return round(position[0] / side), round(position[1] / side)
