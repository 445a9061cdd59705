"""A robot's link to its teammates: the vote topic of whichever team it is in."""

from collections import deque
from collections.abc import Callable
from typing import Any

from rclpy.publisher import Publisher
from swarmsplit_interfaces import msg

from swarmsplit.messages import decode, encode
from swarmsplit.messages.names import join, votes_topic
from swarmsplit.messages.topics import VOTES
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.shared_topics import SharedTopics
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.votes import Vote
from swarmsplit.ros.node import FleetNode


class Radio:
    """Sends an assignment's votes, and puts those of the team into its ballot box."""

    def __init__(
        self, node: FleetNode | SharedTopics, fleet: str, heard: Callable[[], None]
    ) -> None:
        self._node = node
        self._fleet = fleet
        self._heard = heard
        self._work: Assignment | None = None
        self._task: str | None = None
        self._ends: tuple[Publisher[msg.Vote], Any] | None = None
        # A teammate may get the next plan first, and vote before this robot has it.
        self._early: deque[msg.Vote] = deque(maxlen=10_000)

    def tune(self, work: Assignment | None) -> None:
        """Serve ``work`` from now on. The link stays up for as long as the task is the same."""
        self._work, early = work, list(self._early)
        self._early.clear()
        task = work.team.task.name if work else None
        if task == self._task:
            for message in early:
                self._node.guarded(self._on_vote)(message)
            return
        if self._ends:
            self._node.destroy_publisher(self._ends[0])
            self._node.destroy_subscription(self._ends[1])
        self._task, self._ends = task, None
        if task is not None:
            node, name = self._node, join(self._fleet, votes_topic(task))
            self._ends = node.offer(VOTES, name), node.listen(VOTES, self._on_vote, name)

    def send(self, vote: Vote) -> None:
        if self._work and self._ends:
            self._ends[0].publish(encode.vote(msg, vote, *self._work.key))

    def _on_vote(self, message: msg.Vote) -> None:
        work, vote = self._work, decode.vote(message)
        ahead = message.round - work.round if work and message.planner == work.planner else None
        if ahead == 1:
            self._early.append(message)
        elif work is None or ahead != 0:
            raise Dropped(Reason.OTHER_ROUND, f"vote of {message.robot!r}")
        elif message.task != self._task:
            raise Dropped(Reason.UNKNOWN, f"vote on {message.task!r}")
        else:
            work.box.put(vote)
            self._heard()
