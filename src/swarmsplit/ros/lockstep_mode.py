"""An arena on simulated time: it steps when every robot has answered, so load changes nothing."""

import math
import time
from array import array
from collections.abc import Collection
from functools import partial
from typing import Any

import numpy as np

from swarmsplit.errors import RunError
from swarmsplit.mission.ballot_box import Vote
from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.lockstep import Lockstep
from swarmsplit.ros import decode, encode, topics
from swarmsplit.ros.names import token
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.settings import Scale
from swarmsplit.ros.stage import Stage, Viewers
from swarmsplit_interfaces import msg

_ROUNDING = 1.001  # The scaling to metres and back may cost a move its last digits.


class LockstepMode:
    """Sends each robot its Senses, waits for every Drive, and publishes the team's result."""

    def __init__(self, node: FleetNode, scale: Scale, viewers: Viewers) -> None:
        self._node, self._scale, self._viewers = node, scale, viewers
        factor = node.quantity(
            "real_time_factor", 0.0, "Simulated seconds a second; 0 is flat out.", zero=True
        )
        self._patience = node.quantity("patience", 120.0, "Seconds to wait for a robot's answer.")
        self._pace = scale.seconds / factor if factor else 0.0
        self._results = node.offer(topics.RESULTS)
        self._links: dict[str, tuple[Any, Any]] = {}
        self._seats: dict[str, int] = {}
        self._running: tuple[Stage, Lockstep] | None = None
        self._ranges: Any = None
        self._asked = self._due = 0.0
        node.every(min(max(self._pace / 4, 0.002), 0.02) if factor else 1.0, self._proceed)

    def clear(self, keep: Collection[str]) -> None:
        self._running = None
        for robot in set(self._links) - set(keep):
            publisher, subscription = self._links.pop(robot)
            self._node.destroy_subscription(subscription)
            self._node.destroy_publisher(publisher)

    def begin(self, stage: Stage) -> None:
        self._seats = {robot: seat for seat, robot in enumerate(stage.team.robots)}
        for robot in self._seats.keys() - self._links.keys():
            senses, drive = (f"{token(robot)}/{t.name}" for t in (topics.SENSES, topics.DRIVE))
            self._links[robot] = (
                self._node.offer(topics.SENSES, senses),
                self._node.listen(topics.DRIVE, partial(self._on_drive, robot), drive),
            )
        lockstep = Lockstep(stage.round, stage.team, stage.model, stage.floor.truth)
        self._running, self._due = (stage, lockstep), time.monotonic()
        self._ask(stage, lockstep)

    def miss(self, lost: Collection[str]) -> None:
        if self._running:
            stage, lockstep = self._running
            seats = {self._seats[robot] for robot in lost if robot in self._seats}
            if seats & lockstep.present:
                for seat in seats:
                    stage.arena.remove(seat)
                lockstep.lose(seats)
                # Those who wait for a lost robot's last vote must be told to wait no longer.
                self._ask(stage, lockstep)
                self._proceed()

    def _on_drive(self, robot: str, drive: Any) -> None:
        if not (self._running and self._running[0].is_for(drive.planner, drive.round)):
            raise Dropped(Reason.OTHER_ROUND, f"drive of {robot!r}")
        (stage, lockstep), seat = self._running, self._seats[robot]
        forward, turn = move = self._scale.move(drive.linear, drive.angular)
        if not (abs(forward) <= stage.model.speed * _ROUNDING and abs(turn) <= math.pi * _ROUNDING):
            raise Dropped(Reason.IMPOSSIBLE, f"speed of {robot!r}")
        vote = None
        if drive.votes_cast != lockstep.votes[seat].sequence:
            ballot = decode.ballot(drive.ballot)
            vote = Vote(robot, drive.votes_cast, drive.step, ballot, drive.samples)
        lockstep.answer(seat, drive.step, move, vote)
        if not lockstep.waiting:
            self._proceed()

    def _proceed(self) -> None:
        if not self._running:
            return
        (stage, lockstep), now = self._running, time.monotonic()
        if lockstep.waiting and now > self._asked + self._patience:
            silent = ", ".join(stage.team.robots[seat] for seat in sorted(lockstep.waiting))
            raise RunError(f"no answer for {self._patience:g} s from {silent}")
        if lockstep.waiting or now < self._due:
            return
        self._node.progress += 1
        stage.step, outcome = lockstep.step, lockstep.advance()
        if outcome or stage.step == 1 or self._viewers.is_due():
            opinions = [vote.ballot.opinion for vote in lockstep.votes]
            self._viewers.show(stage, sorted(lockstep.present), opinions, self._ranges)
        if outcome:
            self._running = None
            self._results.publish(encode.outcome(msg, outcome))
            return
        # A late step is made up for, but a long stall does not become a burst.
        self._due = max(self._due + self._pace, now - 0.1)
        stage.arena.step(lockstep.forward, lockstep.turn)
        self._ask(stage, lockstep)

    def _ask(self, stage: Stage, lockstep: Lockstep) -> None:
        self._asked = time.monotonic()
        self._ranges, on_white = stage.arena.sense()
        metres = (self._ranges * self._scale.metres).astype(np.float32)
        present = np.zeros(len(metres), dtype=np.uint8)
        present[list(lockstep.present)] = 1
        links = present * (1 + stage.arena.neighbours().view(np.uint8))
        np.fill_diagonal(links, msg.Senses.ABSENT)
        senses = msg.Senses(planner=stage.planner, round=stage.round, step=lockstep.step)
        senses.votes_cast = array("I", lockstep.cast)
        whites = on_white.tolist()
        for seat in lockstep.waiting:
            senses.ranges, senses.on_white = metres[seat], whites[seat]
            senses.links = array("B", links[seat].tobytes())
            self._links[stage.team.robots[seat]][0].publish(senses)
