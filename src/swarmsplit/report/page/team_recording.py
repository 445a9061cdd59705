"""A bag's floors, snapshots and votes, sorted by round and task. Nothing in them is trusted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from swarmsplit.records.rounds import History, Outcome, Team
from swarmsplit.tasks.vote.opinion import Opinion

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

    from swarmsplit.bags import Recording

Changes = list[tuple[int, int]]
"""The steps at which a robot's opinion changed, each with its new opinion."""


@dataclass(frozen=True)
class TeamRecording:
    """What was recorded of one team in one round."""

    round: int
    team: Team
    outcome: Outcome | None
    floor: msg.Floor | None
    snapshots: Sequence[msg.ArenaState]
    votes: dict[str, list[msg.Vote]]
    """By member. These and the snapshots are in order of steps."""
    types: Sequence[str] = ()
    """Those of the fleet."""

    @property
    def steps(self) -> int:
        """How long the round lasted, or has so far."""
        ends = [v[-1].step for v in self.votes.values()] + [s.step for s in self.snapshots[-1:]]
        return max(1, self.outcome.steps if self.outcome else 0, *ends)

    @property
    def has_poses(self) -> bool:
        located = (vote.has_pose for votes in self.votes.values() for vote in votes)
        return bool(self.snapshots) or any(located)

    def changes(self) -> list[Changes]:
        """Return each seat's changes of opinion. A lost robot's ends when it was last seen."""
        seen: dict[str, Changes] = {robot: [] for robot in self.team.robots}
        for robot, votes in self.votes.items():
            seen[robot] += [(int(vote.step), int(vote.ballot.opinion)) for vote in votes]
        # Snapshots fill in where votes were not recorded, or never sent, as by a lone robot.
        for state in self.snapshots if len(self.votes) < len(seen) else ():
            for robot, opinion in zip(state.robots, map(int, state.opinions), strict=True):
                if robot in seen and robot not in self.votes:
                    seen[robot].append((int(state.step), opinion))
        for robot in self.lost():
            shown = [int(state.step) for state in self.snapshots if robot in state.robots]
            last = max([0, *shown[-1:], *(step for step, _ in seen[robot][-1:])])
            seen[robot].append((last + 1, Opinion.NONE))
        return [_without_repeats(opinions) for opinions in seen.values()]

    def lost(self) -> set[str]:
        """Return the members that did not take part to the end."""
        if self.outcome and self.outcome.performance is None:
            return set(self.team.robots) - set(self.outcome.robots)
        return set(self.team.absent) & set(self.team.robots)


def sort_recordings(history: History, bag: Recording) -> tuple[TeamRecording, ...]:
    """Return the recording of each planned team that has any, in the order of the plans."""
    laid = {(f.round, f.task): f for f in bag.floors if _is_sound_floor(f)}
    states: dict[tuple[int, str], list[msg.ArenaState]] = defaultdict(list)
    cast: dict[tuple[int, str], dict[str, list[msg.Vote]]] = defaultdict(dict)
    for state in filter(_is_sound_snapshot, bag.arenas):
        _follow(states[state.round, state.task], state)
    for vote in bag.votes:
        if vote.ballot.opinion < len(Opinion):
            _follow(cast[vote.round, vote.task].setdefault(vote.robot, []), vote)
    outcomes = {(outcome.round, outcome.task): outcome for outcome in history.outcomes}
    recordings = []
    for plan in history.plans:
        for team in plan.teams:
            key = plan.round, team.task.name
            heard = {r: cast[key][r] for r in team.robots if r in cast[key]} if key in cast else {}
            if heard or key in states:
                parts = outcomes.get(key), laid.get(key), states.get(key, ()), heard
                recordings.append(TeamRecording(plan.round, team, *parts, plan.types))
    return tuple(recordings)


def _follow(messages: list, message: msg.ArenaState | msg.Vote) -> None:
    """Add a message. A resumed round starts again, and then its last attempt counts."""
    if messages and message.step < messages[-1].step:
        messages.clear()
    messages.append(message)


def _is_sound_floor(floor: msg.Floor) -> bool:
    return bool(0 < len(floor.tiles) == floor.width * floor.height and 1e-9 < floor.tile_size < 1e9)


def _is_sound_snapshot(state: msg.ArenaState) -> bool:
    lengths = {len(state.robots), len(state.opinions), *map(len, (state.x, state.y, state.heading))}
    return len(lengths) == 1 and max(state.opinions, default=0) < len(Opinion)


def _without_repeats(seen: Changes) -> Changes:
    before = [Opinion.NONE, *(opinion for _, opinion in seen)]
    return [(step, int(now)) for (step, now), was in zip(seen, before, strict=False) if now != was]
