"""All that a viewer has heard, reduced to the latest of each thing."""

from dataclasses import dataclass
from typing import Any

from swarmsplit.errors import InputError
from swarmsplit.mission.records import Outcome, Plan
from swarmsplit.mission.revisions import Revisions
from swarmsplit.ros import decode
from swarmsplit.ros.scene.sights import Ground, Snapshot
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.opinion import Opinion

_STOPPED = 3  # Heartbeat.STOPPED
_MOST = 100_000  # Names of one kind: whoever is on the network can make up more.


@dataclass(frozen=True)
class Sighting:
    """What a real robot last said of itself."""

    pose: tuple[float, float, float] | None = None
    stopped: bool = False


class Situation:
    """Takes messages in any order: DDS keeps none across topics."""

    def __init__(self) -> None:
        self.plan: Plan | None = None
        """The plan in force; at the mission's end, its last one."""
        self.finished = False
        self.model = RobotModel()
        self.grounds: dict[str, Ground] = {}
        self.outcomes: dict[str, Outcome] = {}
        """By task, that of the latest round that has one."""
        self.sightings: dict[str, Sighting] = {}
        self.changes = 0
        """Grows with all that may change the scene."""
        self._snapshots: dict[str, Snapshot] = {}
        self._votes: dict[str, tuple[int, int, Opinion]] = {}  # round, sequence, opinion
        self._revisions = Revisions()
        self._planner: int | None = None
        self._round = 0  # Of the newest snapshot.
        self._round_start = self._round_length = self._time = 0.0

    def hear_plan(self, message: Any) -> None:
        bulletin = decode.bulletin(message)
        self._revisions.admit(bulletin.planner, bulletin.revision)
        if self._planner not in (None, bulletin.planner):
            self.outcomes.clear()
            self._votes.clear()
        self._planner, self.model = bulletin.planner, bulletin.model
        self.finished = bulletin.finished
        if not (self.finished and self.plan):
            self.plan = bulletin.plan
        self.changes += 1

    def hear_floor(self, message: Any) -> None:
        self._note(self.grounds, message.task, Ground.of(message))

    def hear_arena(self, message: Any) -> None:
        snapshot, before = Snapshot.of(message), self._snapshots.get(message.task)
        self._note(self._snapshots, message.task, snapshot)
        starts_over = before and (snapshot.round, snapshot.step) < (before.round, before.step)
        if snapshot.round > self._round or (starts_over and snapshot.round < self._round):
            self._round_start += self._round_length
            self._round, self._round_length = snapshot.round, 0.0
        if snapshot.round == self._round:
            self._round_length = max(self._round_length, snapshot.time)

    def hear_outcome(self, message: Any) -> None:
        outcome = decode.outcome(message)
        if outcome.round >= self.outcomes.get(outcome.task, outcome).round:
            self._note(self.outcomes, outcome.task, outcome)

    def hear_heartbeat(self, message: Any) -> None:
        pose = (*decode.position(message), message.heading) if message.has_pose else None
        if pose and not abs(message.heading) < 1e9:
            raise InputError(f"the heading of {message.robot!r} is {message.heading}")
        self._note(self.sightings, message.robot, Sighting(pose, message.state == _STOPPED))

    def hear_vote(self, message: Any) -> None:
        vote = decode.vote(message)
        latest = message.round, vote.sequence, vote.ballot.opinion
        if message.planner == self._planner and latest >= self._votes.get(vote.robot, latest):
            self._note(self._votes, vote.robot, latest)

    def opinion(self, robot: str) -> Opinion:
        """Return what a real robot has voted in this round."""
        round, _, opinion = self._votes.get(robot, (0, 0, Opinion.NONE))
        return opinion if self.plan and round == self.plan.round else Opinion.NONE

    def snapshot(self, task: str) -> Snapshot | None:
        """Return the arena's latest snapshot, if it belongs on the floor that is known."""
        snapshot, ground = self._snapshots.get(task), self.grounds.get(task)
        return snapshot if snapshot and ground and snapshot.round == ground.round else None

    def time(self) -> float:
        """Return simulated seconds, which never fall.

        Each arena has its own pace. The clock follows the one that is furthest behind, and a round
        lasts as long as its slowest decision.
        """
        running = [
            snapshot.time
            for task, snapshot in self._snapshots.items()
            if snapshot.round == self._round
            and not (task in self.outcomes and self.outcomes[task].round >= self._round)
        ]
        self._time = max(self._time, self._round_start + min(running, default=self._round_length))
        return self._time

    def _note(self, latest: dict[str, Any], name: str, value: Any) -> None:
        if latest.get(name) != value and (name in latest or len(latest) < _MOST):
            latest[name] = value
            self.changes += 1
