"""The topics between the simulated bodies of one process and their arenas.

A DDS message costs far more than a robot's step, so a team's senses come in one message a step,
and the process answers with one. Votes do not pass through here: they go from robot to robot.
"""

import math
from array import array
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from rclpy.subscription import Subscription
from swarmsplit_interfaces import msg

from swarmsplit.messages import encode, topics
from swarmsplit.messages.names import join, team_topic
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.site_link import SiteLink
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.ros.node import FleetNode, Scale


class Senses(NamedTuple):
    """A team's senses at one step. Robots read these, as a message's fields are slow to reach."""

    when: tuple[int, int, int] = 0, 0, 0
    """The planner, the round and the step."""
    present: Sequence[int] = ()
    blocked: Sequence[bool] = ()
    on_white: Sequence[int] = ()
    in_range: Sequence[int] = ()
    votes_cast: Sequence[int] = ()


Answer = Callable[[Senses], tuple[float, float] | None]
"""Returns a robot's move, or ``None`` if the robot cannot step yet."""


class ArenaLinks:
    """A link for each task, whose topics belong to ``node``."""

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._node, self._fleet, self._scale = node, fleet, Scale.of(node)
        self._links: dict[str, ArenaLink] = {}

    @cached_property
    def site(self) -> SiteLink:
        return SiteLink(self._node, self._fleet)

    def link(self, task: str) -> "ArenaLink":
        if task not in self._links:
            self._links[task] = ArenaLink(self._node, self._fleet, task, self._scale)
        return self._links[task]


class ArenaLink:
    """Hands one arena's senses to the robots that were added, and sends their answers back."""

    def __init__(self, node: FleetNode, fleet: str, task: str, scale: Scale) -> None:
        self._node, self._scale = node, scale
        self._topic = join(fleet, team_topic(topics.SENSES, task))
        self._publisher = node.offer(topics.DRIVES, join(fleet, team_topic(topics.DRIVES, task)))
        self._subscription: Subscription | None = None
        self._robots: dict[Assignment, Answer] = {}
        self._unanswered: set[Assignment] = set()
        self._senses, self._drives = Senses(), msg.Drives()
        self._moves: list[tuple[int, float, float]] = []

    def add(self, work: Assignment, answer: Answer) -> None:
        self._robots[work] = answer
        if self._subscription is None:
            self._subscription = self._node.listen(topics.SENSES, self._on_senses, self._topic)
        if self._is_asked(work):
            self._unanswered.add(work)
            self.retry(work)

    def remove(self, work: Assignment) -> None:
        del self._robots[work]
        self._unanswered.discard(work)

    def retry(self, work: Assignment) -> None:
        """Get a robot's answer, if it can give it now. The last one sends them all."""
        before = work.last_vote
        if work not in self._unanswered or (move := self._robots[work](self._senses)) is None:
            return
        self._unanswered.remove(work)
        self._moves.append((work.seat, *self._scale.velocities(*move)))
        if work.last_vote is not before:
            self._drives.votes.append(encode.vote(msg, work.last_vote, *work.key))
        if not self._unanswered:
            self._send()

    def _send(self) -> None:
        drives, (seats, linear, angular) = self._drives, zip(*self._moves, strict=True)
        drives.seats = array("I", seats)
        drives.linear, drives.angular = array("d", linear), array("d", angular)
        self._publisher.publish(drives)

    def _on_senses(self, senses: msg.Senses) -> None:
        seats = len(senses.present)
        if not (
            len(senses.ranges) == 3 * seats
            and len(senses.on_white) == len(senses.votes_cast) == seats
            and len(senses.in_range) in (0, seats * -(-seats // 8))
        ):
            raise Dropped(Reason.IMPOSSIBLE, "senses whose arrays do not match")
        new, old = (senses.planner, senses.round, senses.step), self._senses.when
        if new[0] == old[0] and new < old:
            raise Dropped(Reason.OTHER_ROUND, f"senses of round {senses.round}, step {senses.step}")
        if new != old:  # After a loss the arena asks again, and earlier answers stand.
            self._drives = msg.Drives(planner=senses.planner, round=senses.round, step=senses.step)
            self._moves = []
        ranges = iter(senses.ranges)
        blocked = [min(rays) < math.inf for rays in zip(ranges, ranges, ranges, strict=True)]
        self._senses = Senses(
            new, senses.present, blocked, senses.on_white, senses.in_range, senses.votes_cast
        )
        self._unanswered = {work for work in self._robots if self._is_asked(work)}
        if not self._unanswered and self._moves:  # They were held back for a robot now lost.
            self._send()
        for work in list(self._unanswered):
            self.retry(work)
        if not self._robots and senses.step > 1 and self._subscription:  # It goes on without us.
            self._node.destroy_subscription(self._subscription)
            self._subscription = None

    def _is_asked(self, work: Assignment) -> bool:
        senses = self._senses
        return bool(
            senses.when == (work.planner, work.round, work.steps + 1)
            and len(senses.present) == len(work.team.robots)
            and senses.present[work.seat]
        )
