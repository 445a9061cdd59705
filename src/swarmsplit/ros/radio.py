"""A robot's link to its teammates: the vote topic of whichever team it is in."""

from collections import deque
from collections.abc import Callable
from typing import Any

from swarmsplit_interfaces import msg

from swarmsplit.mission.ballot_box import Vote
from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.duty import Duty
from swarmsplit.ros import decode, encode, topics
from swarmsplit.ros.names import join, votes_topic
from swarmsplit.ros.node import FleetNode


class Radio:
    """Sends a duty's votes, and puts those of the team into its ballot box."""

    def __init__(self, node: FleetNode, fleet: str, heard: Callable[[], None]) -> None:
        self._node = node
        self._fleet = fleet
        self._heard = heard
        self._duty: Duty | None = None
        self._task: str | None = None
        self._publisher: Any = None
        self._subscription: Any = None
        # A teammate may get the next plan first, and vote before this robot has it.
        self._early: deque[Any] = deque(maxlen=10_000)

    def tune(self, duty: Duty | None) -> None:
        """Serve ``duty`` from now on. The link stays up for as long as the task is the same."""
        self._duty, early = duty, list(self._early)
        self._early.clear()
        task = duty.team.task.name if duty else None
        if task == self._task:
            for message in early:
                self._node.guarded(self._on_vote)(message)
            return
        if self._task is not None:
            self._node.destroy_subscription(self._subscription)
            self._node.destroy_publisher(self._publisher)
        self._task = task
        if task is not None:
            topic = join(self._fleet, votes_topic(task))
            self._publisher = self._node.offer(topics.VOTES, topic)
            self._subscription = self._node.listen(topics.VOTES, self._on_vote, topic)

    def send(self, vote: Vote) -> None:
        if duty := self._duty:
            self._publisher.publish(encode.vote(msg, duty, vote))

    def _on_vote(self, message: Any) -> None:
        duty, vote = self._duty, decode.vote(message)
        ahead = message.round - duty.round if duty and message.planner == duty.planner else None
        if ahead == 1:
            self._early.append(message)
        elif duty is None or ahead != 0:
            raise Dropped(Reason.OTHER_ROUND, f"vote of {message.robot!r}")
        elif message.task != self._task:
            raise Dropped(Reason.UNKNOWN, f"vote on {message.task!r}")
        else:
            duty.box.put(vote)
            self._heard()
