"""A bag's floors, snapshots and votes, sorted by round and task. Nothing in them is trusted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from swarmsplit.mission.records import History, Outcome, Team
from swarmsplit.swarm.opinion import Opinion

Changes = list[tuple[int, int]]
"""The steps at which a robot's opinion changed, each with its new opinion."""


@dataclass(frozen=True)
class Footage:
    """What was recorded of one team in one round."""

    round: int
    team: Team
    outcome: Outcome | None
    floor: Any
    """A Floor message, or ``None``."""
    snapshots: Sequence[Any]
    """ArenaState messages, in order of steps."""
    votes: dict[str, list[Any]]
    """Each member's Vote messages, in order of steps."""

    @property
    def steps(self) -> int:
        """How long the round lasted, or has so far."""
        ends = [int(run[-1].step) for run in (self.snapshots, *self.votes.values()) if run]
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
            for robot, opinion in zip(state.robots, state.opinions.tolist(), strict=True):
                if robot in seen and robot not in self.votes:
                    seen[robot].append((int(state.step), opinion))
        for robot in self.lost():
            shown = [int(state.step) for state in self.snapshots if robot in state.robots]
            last = max([0, *shown[-1:], *(step for step, _ in seen[robot][-1:])])
            seen[robot].append((last + 1, Opinion.NONE))
        return [_without_repeats(sightings) for sightings in seen.values()]

    def lost(self) -> set[str]:
        """Return the members that did not take part to the end."""
        if self.outcome and self.outcome.performance is None:
            return set(self.team.robots) - set(self.outcome.robots)
        return set(self.team.lost) & set(self.team.robots)


def sort_footage(
    history: History, floors: Iterable[Any], snapshots: Iterable[Any], votes: Iterable[Any]
) -> tuple[Footage, ...]:
    """Return the footage of each planned team that has any, in the order of the plans."""
    laid = {(f.round, f.task): f for f in floors if _is_sound_floor(f)}
    filmed: dict[tuple[int, str], list[Any]] = defaultdict(list)
    cast: dict[tuple[int, str], dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for state in filter(_is_sound_snapshot, snapshots):
        _follow(filmed[state.round, state.task], state)
    for vote in votes:
        if vote.ballot.opinion < len(Opinion):
            _follow(cast[vote.round, vote.task][vote.robot], vote)
    outcomes = {(outcome.round, outcome.task): outcome for outcome in history.outcomes}
    footage = []
    for plan in history.plans:
        for team in plan.teams:
            key = plan.round, team.task.name
            heard = {r: cast[key][r] for r in team.robots if r in cast[key]} if key in cast else {}
            if heard or key in filmed:
                seen = filmed.get(key, ())
                footage.append(Footage(key[0], team, outcomes.get(key), laid.get(key), seen, heard))
    return tuple(footage)


def _follow(messages: list[Any], message: Any) -> None:
    """Add a message. A resumed round starts again, and then its last attempt counts."""
    if messages and message.step < messages[-1].step:
        messages.clear()
    messages.append(message)


def _is_sound_floor(floor: Any) -> bool:
    return bool(0 < len(floor.tiles) == floor.width * floor.height and 1e-9 < floor.tile_size < 1e9)


def _is_sound_snapshot(state: Any) -> bool:
    lengths = set(map(len, (state.robots, state.x, state.y, state.heading, state.opinions)))
    return len(lengths) == 1 and max(state.opinions.tolist(), default=0) < len(Opinion)


def _without_repeats(sightings: Changes) -> Changes:
    before = [Opinion.NONE, *(opinion for _, opinion in sightings)]
    return [
        (step, int(now)) for (step, now), was in zip(sightings, before, strict=False) if now != was
    ]
