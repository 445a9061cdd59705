"""A body in a lockstep arena."""

import math
from functools import partial
from typing import Any

import numpy as np
from swarmsplit_interfaces import msg

from swarmsplit.mission.duty import Duty
from swarmsplit.ros.harness import Cable, Harness
from swarmsplit.swarm.robot import Ballot


class SimulatedBody:
    """Steps once it has the plan, the step's senses, and every vote that was cast before."""

    real = False

    def __init__(self, harness: Harness) -> None:
        self._harness = harness
        self._duty: Duty | None = None
        self._cable: Cable | None = None
        self._counted: Any = None  # The last votes_cast and present whose votes had all come.
        self._ballots: dict[int, Ballot] = {}  # The others', by seat, as of that count.

    def take(self, duty: Duty | None) -> None:
        if self._cable and self._duty:
            self._cable.unplug(self._duty)
        self._duty, self._cable, self._counted = duty, None, None
        if duty:
            self._cable = self._harness.cable(duty.team.task.name)
            self._cable.plug(duty, partial(self._answer, duty))

    def heard(self) -> None:
        if self._cable and self._duty:
            self._cable.retry(self._duty)

    def state(self) -> tuple[int, str]:
        return (msg.Heartbeat.WORKING, "working") if self._duty else (msg.Heartbeat.IDLE, "idle")

    def pose(self) -> None:
        return None

    def halt(self) -> None:
        self._duty = None

    def _answer(self, duty: Duty, senses: Any) -> tuple[float, float] | None:
        """Take the step and return its move, or ``None`` while a vote is still on its way."""
        seat, cast, present = duty.seat, senses.votes_cast, senses.present
        if (cast, present) != self._counted:
            if not duty.box.has_all(cast):
                return None
            self._counted = cast, present
            others = (other for other, there in enumerate(present) if there and other != seat)
            self._ballots = {other: duty.box.ballot(other, cast[other]) for other in others}
        return duty.step(
            blocked=min(senses.ranges[3 * seat : 3 * seat + 3]) < math.inf,
            on_white=bool(senses.on_white[seat]),
            heard=partial(self._within_hearing, seat, senses),
        )

    def _within_hearing(self, seat: int, senses: Any) -> list[Ballot]:
        if not senses.in_range:
            return list(self._ballots.values())
        rows = np.asarray(senses.in_range).reshape(len(senses.present), -1)
        near = np.unpackbits(rows[seat])
        return [ballot for other, ballot in self._ballots.items() if near[other]]
