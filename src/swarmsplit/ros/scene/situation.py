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
        self._round_start = self._time = 0.0

    def hear_plan(self, message: Any) -> None:
        bulletin = decode.bulletin(message)
        self._revisions.admit(bulletin.planner, bulletin.revision)
        is_new_mission = self._planner not in (None, bulletin.planner)
        if is_new_mission or bulletin.plan.round != self._round:
            self._round_start += max(self._arena_times().values(), default=0.0)
        if is_new_mission:
            for latest in (self.outcomes, self._snapshots, self._votes):
                latest.clear()
        self._planner, self.model = bulletin.planner, bulletin.model
        self.finished = bulletin.finished
        if is_new_mission or not (self.finished and self.plan):
            self.plan = bulletin.plan
        self.changes += 1

    def hear_floor(self, message: Any) -> None:
        self._note(self.grounds, message.task, Ground.of(message))

    def hear_arena(self, message: Any) -> None:
        self._note(self._snapshots, message.task, Snapshot.of(message))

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
        return opinion if round == self._round else Opinion.NONE

    def outcome(self, task: str) -> Outcome | None:
        """Return the task's outcome in this round."""
        outcome = self.outcomes.get(task)
        return outcome if outcome and outcome.round == self._round else None

    def snapshot(self, task: str) -> Snapshot | None:
        """Return the arena's latest snapshot, if it belongs on the floor that is known."""
        snapshot, ground = self._snapshots.get(task), self.grounds.get(task)
        return snapshot if snapshot and ground and snapshot.round == ground.round else None

    def time(self) -> float:
        """Return simulated seconds, which never fall.

        Each arena has its own pace. The clock follows the one that is furthest behind, and a round
        lasts as long as its slowest decision.
        """
        times = self._arena_times()
        running = [time for task, time in times.items() if not self.outcome(task)]
        in_round = min(running, default=max(times.values(), default=0.0))
        self._time = max(self._time, self._round_start + in_round)
        return self._time

    def _arena_times(self) -> dict[str, float]:
        return {t: s.time for t, s in self._snapshots.items() if s.round == self._round}

    @property
    def _round(self) -> int:
        return self.plan.round if self.plan else 0

    def _note(self, latest: dict[str, Any], name: str, value: Any) -> None:
        if latest.get(name) != value and (name in latest or len(latest) < _MOST):
            latest[name] = value
            self.changes += 1
