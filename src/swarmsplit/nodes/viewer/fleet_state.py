"""All that a viewer has heard: the latest of each thing, with impossible values refused."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from swarmsplit.errors import InputError
from swarmsplit.messages import decode
from swarmsplit.messages.site import read_grid, read_layout, read_state
from swarmsplit.messages.topics import M
from swarmsplit.records.dropped import Revisions
from swarmsplit.records.rounds import Outcome, Plan
from swarmsplit.records.site import SiteLayout, SiteMap, SiteState, Waiting
from swarmsplit.tasks.vote.model import RAY_ANGLES, RobotModel
from swarmsplit.tasks.vote.opinion import Opinion

_LARGEST = 1e9  # metres or seconds
if TYPE_CHECKING:
    from nav_msgs.msg import OccupancyGrid
    from swarmsplit_interfaces import msg

_STOPPED = 3  # Heartbeat.STOPPED
_MOST = 100_000  # Names of one kind: whoever is on the network can make up more.


@dataclass(frozen=True, eq=False)
class FloorTiles:
    """One round's floor."""

    round: int
    tiles: NDArray[np.bool_]
    """By y and x; true is white."""
    tile_size: float

    @classmethod
    def of(cls, floor: msg.Floor) -> FloorTiles:
        fits = 0 < len(floor.tiles) == floor.width * floor.height
        if not (fits and 0 < floor.tile_size < _LARGEST):
            raise InputError(f"the floor of {floor.task!r} does not match its size")
        tiles = np.asarray(floor.tiles, dtype=bool).reshape(floor.height, floor.width)
        return cls(floor.round, tiles, floor.tile_size)

    @property
    def size(self) -> tuple[float, float]:
        """Metres along x and y."""
        rows, columns = self.tiles.shape
        return columns * self.tile_size, rows * self.tile_size


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An arena's robots at one step. Lengths are in metres, from the floor's lower left corner."""

    round: int
    step: int
    time: float
    robots: tuple[str, ...]
    poses: NDArray[np.float64]
    """By robot: x, y and heading."""
    opinions: NDArray[np.uint8]
    ranges: NDArray[np.float64]
    """By robot and ray; infinite where clear."""
    body_radius: float
    sensor_range: float
    radio_range: float

    @classmethod
    def of(cls, state: msg.ArenaState) -> Snapshot:
        count, columns = len(state.robots), (state.x, state.y, state.heading)
        if {*map(len, columns), len(state.opinions), len(state.ranges) / 3} != {count}:
            raise InputError(f"the arrays of arena {state.task!r} differ in length")
        poses, opinions = np.array(columns, dtype=float).T, np.asarray(state.opinions, np.uint8)
        ranges = np.array(state.ranges, dtype=float).reshape(count, len(RAY_ANGLES))
        lengths = state.body_radius, state.sensor_range
        if not (
            (np.abs(poses) < _LARGEST).all()
            and (opinions < len(Opinion)).all()
            and (ranges >= 0).all()
            and all(0 <= value < _LARGEST for value in (state.time, *lengths))
            and not math.isnan(state.radio_range)
        ):
            raise InputError(f"arena {state.task!r} has impossible values")
        about = state.round, state.step, state.time, tuple(state.robots)
        return cls(*about, poses, opinions, ranges, *lengths, state.radio_range)


@dataclass(frozen=True)
class RobotStatus:
    """What a real robot last said of itself."""

    pose: tuple[float, float, float] | None = None
    stopped: bool = False


class FleetState:
    """Takes messages in any order: DDS keeps none across topics."""

    def __init__(self) -> None:
        self.plan: Plan | None = None
        """The plan in force; at the mission's end, its last one."""
        self.finished = False
        self.model = RobotModel()
        self.floors: dict[str, FloorTiles] = {}
        self.outcomes: dict[str, Outcome] = {}
        """By task, that of the latest round that has one."""
        self.statuses: dict[str, RobotStatus] = {}
        self.site_layout: SiteLayout | None = None
        self.site_map: SiteMap | None = None
        self.site: SiteState | None = None
        self.waiting = Waiting()
        self._early_site: msg.SiteState | None = None
        self.changes = 0
        """Grows with all that may change the scene."""
        self._snapshots: dict[str, Snapshot] = {}
        self._votes: dict[str, tuple[int, int, Opinion]] = {}  # round, sequence, opinion
        self._revisions = Revisions()
        self._planner: int | None = None
        self._round_start = self._time = 0.0

    def hear_plan(self, message: msg.Plan) -> None:
        published = decode.published_plan(message)
        self._revisions.admit(published.planner, published.revision)
        is_new_mission = self._planner not in (None, published.planner)
        if is_new_mission or published.plan.round != self._round:
            self._round_start += max(self._arena_times().values(), default=0.0)
        if is_new_mission:
            for latest in (self.outcomes, self._snapshots, self._votes):
                latest.clear()
        self._planner, self.model = published.planner, published.model
        self.finished = published.finished
        if is_new_mission or not (self.finished and self.plan):
            self.plan = published.plan
        self.changes += 1

    def hear_floor(self, message: msg.Floor) -> None:
        self._note(self.floors, message.task, FloorTiles.of(message))

    def hear_arena(self, message: msg.ArenaState) -> None:
        self._note(self._snapshots, message.task, Snapshot.of(message))

    def hear_site_map(self, message: OccupancyGrid) -> None:
        self.site_map = read_grid(message)
        self.changes += 1

    def hear_site_layout(self, message: msg.Site) -> None:
        self.site_layout, self.site, self.waiting = read_layout(message), None, Waiting()
        early, self._early_site = self._early_site, None
        self.changes += 1
        if early:
            self.hear_site(early)

    def hear_site(self, message: msg.SiteState) -> None:
        if self.site_layout is None:
            self._early_site = message
            return
        self.site = read_state(message, self.site_layout)
        self.waiting.add(self.site)
        self.changes += 1

    @property
    def is_simulated(self) -> bool:
        return bool(self.floors or (self.site_layout and self.site_layout.simulated))

    def hear_outcome(self, message: msg.Outcome) -> None:
        outcome = decode.outcome(message)
        if outcome.round >= self.outcomes.get(outcome.task, outcome).round:
            self._note(self.outcomes, outcome.task, outcome)

    def hear_heartbeat(self, message: msg.Heartbeat) -> None:
        pose = (*decode.position(message), message.heading) if message.has_pose else None
        if pose and not abs(message.heading) < 1e9:
            raise InputError(f"the heading of {message.robot!r} is {message.heading}")
        self._note(self.statuses, message.robot, RobotStatus(pose, message.state == _STOPPED))

    def hear_vote(self, message: msg.Vote) -> None:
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
        snapshot, floor = self._snapshots.get(task), self.floors.get(task)
        return snapshot if snapshot and floor and snapshot.round == floor.round else None

    def time(self) -> float:
        """Return simulated seconds, which never fall.

        Each arena has its own pace. The clock follows the one that is furthest behind, and a round
        lasts as long as its slowest decision.
        """
        times = self._arena_times()
        running = [time for task, time in times.items() if not self.outcome(task)]
        in_round = min(running, default=max(times.values(), default=0.0))
        on_site = self.site.time if self.site and self.is_simulated else 0.0
        self._time = max(self._time, self._round_start + in_round, on_site)
        return self._time

    def _arena_times(self) -> dict[str, float]:
        return {t: s.time for t, s in self._snapshots.items() if s.round == self._round}

    @property
    def _round(self) -> int:
        return self.plan.round if self.plan else 0

    def _note(self, latest: dict[str, M], name: str, value: M) -> None:
        if latest.get(name) != value and (name in latest or len(latest) < _MOST):
            latest[name] = value
            self.changes += 1
