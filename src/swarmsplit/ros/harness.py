"""The wiring between the simulated bodies of one process and their arenas.

A DDS message costs far more than a robot's step, so a team's senses come in one message a step,
and the process answers with one. Votes do not pass through here: they go from robot to robot.
"""

from collections.abc import Callable
from typing import Any

from swarmsplit_interfaces import msg

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.duty import Duty
from swarmsplit.ros import encode, topics
from swarmsplit.ros.names import join, team_topic
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.settings import Scale

Answer = Callable[[Any], tuple[float, float] | None]
"""Takes Senses, and returns a robot's move, or ``None`` if the robot cannot step yet."""


class Harness:
    """A cable for each task, whose topics belong to ``node``."""

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._node, self._fleet, self._scale = node, fleet, Scale.of(node)
        self._cables: dict[str, Cable] = {}

    def cable(self, task: str) -> "Cable":
        if task not in self._cables:
            self._cables[task] = Cable(self._node, self._fleet, task, self._scale)
        return self._cables[task]


class Cable:
    """Hands one arena's senses to the robots plugged in, and sends their answers back."""

    def __init__(self, node: FleetNode, fleet: str, task: str, scale: Scale) -> None:
        self._node, self._scale = node, scale
        self._topic = join(fleet, team_topic(topics.SENSES, task))
        self._publisher = node.offer(topics.DRIVES, join(fleet, team_topic(topics.DRIVES, task)))
        self._subscription: Any = None
        self._plugged: dict[Duty, Answer] = {}
        self._owing: set[Duty] = set()
        self._senses = msg.Senses()
        self._drives = msg.Drives()

    def plug(self, duty: Duty, answer: Answer) -> None:
        self._plugged[duty] = answer
        if self._subscription is None:
            self._subscription = self._node.listen(topics.SENSES, self._on_senses, self._topic)
        if self._is_asked(duty):
            self._owing.add(duty)
            self.retry(duty)

    def unplug(self, duty: Duty) -> None:
        del self._plugged[duty]
        self._owing.discard(duty)

    def retry(self, duty: Duty) -> None:
        """Get the answer that ``duty`` owes, if it can give it now. The last one sends them all."""
        before = duty.last_vote
        if duty not in self._owing or (move := self._plugged[duty](self._senses)) is None:
            return
        self._owing.remove(duty)
        drives, (linear, angular) = self._drives, self._scale.velocities(*move)
        drives.seats.append(duty.seat)
        drives.linear.append(linear)
        drives.angular.append(angular)
        if duty.last_vote is not before:
            drives.votes.append(encode.vote(msg, duty, duty.last_vote))
        if not self._owing:
            self._publisher.publish(drives)

    def _on_senses(self, senses: Any) -> None:
        seats = len(senses.present)
        if not (
            len(senses.ranges) == 3 * seats
            and len(senses.on_white) == len(senses.votes_cast) == seats
            and len(senses.in_range) in (0, seats * -(-seats // 8))
        ):
            raise Dropped(Reason.IMPOSSIBLE, "senses whose arrays do not match")
        new, old = ((s.planner, s.round, s.step) for s in (senses, self._senses))
        if new[0] == old[0] and new < old:
            raise Dropped(Reason.OTHER_ROUND, f"senses of round {senses.round}, step {senses.step}")
        if new != old:  # After a loss the arena asks again, and earlier answers stand.
            self._drives = msg.Drives(planner=senses.planner, round=senses.round, step=senses.step)
        self._senses = senses
        self._owing = {duty for duty in self._plugged if self._is_asked(duty)}
        if not self._owing and self._drives.seats:  # They were held back for a robot now lost.
            self._publisher.publish(self._drives)
        for duty in list(self._owing):
            self.retry(duty)
        if not self._plugged and senses.step > 1 and self._subscription:  # It goes on without us.
            self._node.destroy_subscription(self._subscription)
            self._subscription = None

    def _is_asked(self, duty: Duty) -> bool:
        senses = self._senses
        return bool(
            (senses.planner, senses.round, senses.step)
            == (duty.planner, duty.round, duty.steps + 1)
            and len(senses.present) == len(duty.team.robots)
            and senses.present[duty.seat]
        )
