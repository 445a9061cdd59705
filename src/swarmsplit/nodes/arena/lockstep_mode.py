"""An arena on simulated time: it steps when every robot has answered, so load changes nothing."""

import math
import time
from array import array
from collections.abc import Collection

import numpy as np
from swarmsplit_interfaces import msg

from swarmsplit.errors import RunError
from swarmsplit.messages import decode, encode, topics
from swarmsplit.messages.names import team_topic
from swarmsplit.nodes.arena.arena_round import ArenaRound, Snapshots
from swarmsplit.nodes.arena.lockstep import Lockstep
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Scale

_ROUNDING = 1.001  # The scaling to metres and back may cost a move its last digits.


class LockstepMode:
    """Sends the team's senses, waits for every robot's answer, and publishes the team's result."""

    def __init__(self, node: FleetNode, task: str, scale: Scale, snapshots: Snapshots) -> None:
        self._node, self._scale, self._snapshots = node, scale, snapshots
        factor = node.setting(parameters.REAL_TIME_FACTOR)
        self._patience = node.setting(parameters.PATIENCE)
        self._pace = scale.seconds / factor if factor else 0.0
        self._results = node.offer(topics.RESULTS)
        self._publisher = node.offer(topics.SENSES, team_topic(topics.SENSES, task))
        node.listen(topics.DRIVES, self._on_drives, team_topic(topics.DRIVES, task))
        self._senses = msg.Senses()  # Reused: this is the lockstep's inner loop.
        self._seats: dict[str, int] = {}
        self._running: tuple[ArenaRound, Lockstep] | None = None
        self._ranges = np.empty((0, 3))
        self._asked = self._due = 0.0
        node.every(min(max(self._pace / 4, 0.002), 0.02) if factor else 1.0, self._proceed)

    def end(self) -> None:
        self._running = None

    def begin(self, current: ArenaRound) -> None:
        self._seats = {robot: seat for seat, robot in enumerate(current.team.robots)}
        lockstep = Lockstep(current.round, current.team, current.model, current.floor.truth)
        self._running, self._due = (current, lockstep), time.monotonic()
        self._ask(current, lockstep)

    def miss(self, lost: Collection[str]) -> None:
        if self._running:
            current, lockstep = self._running
            seats = {self._seats[robot] for robot in lost if robot in self._seats}
            if seats & lockstep.present:
                for seat in seats:
                    current.arena.remove(seat)
                lockstep.lose(seats)
                # Those who wait for a lost robot's last vote must be told to wait no longer.
                self._ask(current, lockstep)
                self._proceed()

    def _on_drives(self, drives: msg.Drives) -> None:
        if not (self._running and self._running[0].is_for(drives.planner, drives.round)):
            raise Dropped(Reason.OTHER_ROUND, f"drives of round {drives.round}")
        current, lockstep = self._running
        if not len(drives.seats) == len(drives.linear) == len(drives.angular):
            raise Dropped(Reason.IMPOSSIBLE, "drives whose arrays do not match")
        moves = map(self._scale.move, drives.linear, drives.angular)
        answers = dict(zip(drives.seats, moves, strict=True))
        top, half_turn = current.model.speed * _ROUNDING, math.pi * _ROUNDING
        if not all(abs(way) <= top and abs(turn) <= half_turn for way, turn in answers.values()):
            raise Dropped(Reason.IMPOSSIBLE, "a speed beyond the robot's")
        votes = {self._seats.get(vote.robot): decode.vote(vote) for vote in drives.votes}
        lockstep.answer(drives.step, answers, votes)
        self._proceed()

    def _proceed(self) -> None:
        if not self._running:
            return
        (current, lockstep), now = self._running, time.monotonic()
        if lockstep.waiting and now > self._asked + self._patience:
            silent = ", ".join(current.team.robots[seat] for seat in sorted(lockstep.waiting))
            raise RunError(f"no answer for {self._patience:g} s from {silent}")
        if lockstep.waiting or now < self._due:
            return
        self._node.progress += 1
        current.step, outcome = lockstep.step, lockstep.advance()
        if outcome or current.step == 1 or self._snapshots.is_due():
            opinions = [int(vote.ballot.opinion) for vote in lockstep.votes]
            self._snapshots.show(current, sorted(lockstep.present), opinions, self._ranges)
        if outcome:
            self._running = None
            self._results.publish(encode.outcome(msg, outcome, current.planner))
            return
        # A late step is made up for, but a long stall does not become a burst.
        self._due = max(self._due + self._pace, now - 0.1)
        current.arena.step(lockstep.forward, lockstep.turn)
        self._ask(current, lockstep)

    def _ask(self, current: ArenaRound, lockstep: Lockstep) -> None:
        self._asked = time.monotonic()
        self._ranges, on_white = current.arena.sense()
        present = bytearray(len(on_white))
        for seat in lockstep.present:
            present[seat] = 1
        senses = self._senses
        senses.planner, senses.round, senses.step = current.planner, current.round, lockstep.step
        senses.ranges = array("f", (self._ranges * self._scale.metres).astype("f").tobytes())
        senses.on_white, senses.present = array("B", on_white.tobytes()), array("B", present)
        near = np.packbits(current.arena.neighbours(), axis=1).tobytes() if current.local else b""
        senses.in_range, senses.votes_cast = array("B", near), array("I", lockstep.cast)
        self._publisher.publish(senses)
