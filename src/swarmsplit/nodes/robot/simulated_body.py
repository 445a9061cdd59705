"""A body in a lockstep arena."""

from functools import partial

import numpy as np

from swarmsplit.nodes.robot.arena_links import ArenaLink, ArenaLinks, Senses
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.nodes.robot.body import Condition, Shift
from swarmsplit.records.roster import Hold, State
from swarmsplit.tasks.vote.robot import Ballot


class SimulatedBody:
    """Steps once it has the plan, the step's senses, and every vote that was cast before."""

    real, hold = False, Hold.RUNNING

    def __init__(self, links: ArenaLinks) -> None:
        self._links, self._hauls = links, False
        self._work: Assignment | None = None
        self._link: ArenaLink | None = None
        self._counted: object = None  # The last votes_cast whose votes had all come.

    def take(self, work: Assignment | None) -> None:
        if self._link and self._work:
            self._link.remove(self._work)
        self._work, self._link, self._counted = work, None, None
        if work:
            self._link = self._links.link(work.team.task.name)
            self._link.add(work, partial(self._answer, work))

    def haul(self, shift: Shift | None) -> None:
        self._hauls = bool(shift and shift.task)
        if shift and shift.task:
            self._links.site.add(shift.robot)

    def heard(self) -> None:
        if self._link and self._work:
            self._link.retry(self._work)

    def condition(self) -> Condition:
        idle = Condition(State.IDLE, "idle", hold=self.hold)
        return Condition(State.WORKING, "working") if self._work or self._hauls else idle

    def pose(self) -> None:
        return None

    def charge(self) -> None:
        return None

    def may_move(self) -> bool:
        return False

    def halt(self) -> None:
        self._work = None

    def _answer(self, work: Assignment, senses: Senses) -> tuple[float, float] | None:
        """Take the step and return its move, or ``None`` while a vote is still on its way."""
        if senses.votes_cast != self._counted:
            if not work.box.has_all(senses.votes_cast):
                return None
            self._counted = senses.votes_cast
        return work.step(
            blocked=senses.blocked[work.seat],
            on_white=bool(senses.on_white[work.seat]),
            heard=partial(_within_hearing, work, senses),
        )


def _within_hearing(work: Assignment, senses: Senses) -> dict[int, Ballot]:
    others = [seat for seat, there in enumerate(senses.present) if there and seat != work.seat]
    if senses.in_range:
        rows = np.asarray(senses.in_range).reshape(len(senses.present), -1)
        near = np.unpackbits(rows[work.seat])
        others = [seat for seat in others if near[seat]]
    return {seat: work.box.ballot(seat, senses.votes_cast[seat]) for seat in others}
