"""One round's plan, from the tasks as they stand and the robots that are there."""

import hashlib
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace

from swarmsplit.allocation import score
from swarmsplit.mission.agenda import Agenda, Item
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import allocate_tasks
from swarmsplit.mission.records import Plan, Team
from swarmsplit.mission.roster import Fleet
from swarmsplit.mission.seating import seat


def propose(
    mission: Mission,
    round: int,
    agenda: Agenda,
    fleet: Fleet,
    previous: Plan | None,
    limits: Mapping[str, int],
) -> Plan:
    """Return the optimal plan that moves the fewest robots from ``previous``.

    ``limits`` holds the most bodies that a task's arena has room for, where that is known.
    """
    members = {
        team.task.name: [robot for robot in team.robots if robot in fleet]
        for team in (previous.teams if previous else ())
    }
    items = _servable(list(agenda.items.values()), len(fleet))
    # Equal gains go to the earlier task, so putting the larger teams first saves moves.
    items.sort(key=lambda item: -len(members.get(item.task.name, ())))
    sizes = _sizes(mission, items, len(fleet), limits)
    robots = seat(
        fleet,
        {robot: task for task, team in members.items() for robot in team},
        {name: sizes[name] for name in agenda.items if name in sizes},
        {name: item.task.position for name, item in agenda.items.items()},
    )
    teams = tuple(
        _team(item, robots[name], fleet, trial_seed(mission.seed, round, name))
        for name, item in agenda.items.items()
        if robots.get(name)
    )
    return Plan(
        round=round,
        teams=teams,
        idle=tuple(robots[None]),
        unserved=tuple(item.task for name, item in agenda.items.items() if not robots.get(name)),
        performance=_performance(teams, mission.objective),
        objective=mission.objective,
    )


def trial_seed(seed: int, round: int, task: str) -> int:
    """Return a 63-bit seed that does not depend on the other tasks."""
    digest = hashlib.blake2b(f"{seed} {round} {task}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


def _servable(items: Sequence[Item], robots: int) -> list[Item]:
    """Return the tasks whose minimums fit, going by weight and then by order."""
    chosen = set()
    for item in sorted(items, key=lambda item: -item.task.weight):
        if item.task.min_robots <= robots:
            robots -= item.task.min_robots
            chosen.add(item.task.name)
    return [item for item in items if item.task.name in chosen]


def _sizes(
    mission: Mission, items: Sequence[Item], robots: int, limits: Mapping[str, int]
) -> dict[str, int]:
    if not items or not robots:
        return {}
    tasks = []
    for item in items:
        room = limits.get(item.task.name) if item.task.interference else None
        caps = [cap for cap in (item.task.max_robots, room) if cap]
        tasks.append(replace(item.task, curve=item.next_curve, max_robots=min(caps, default=None)))
    best = allocate_tasks(tasks, robots, epsilon=mission.epsilon, objective=mission.objective)
    return {task.name: int(size) for task, size in zip(tasks, best.teams, strict=True)}


def _team(item: Item, robots: Sequence[str], fleet: Fleet, seed: int) -> Team:
    tokens = tuple(fleet[robot].token for robot in robots)
    expected = min(float(item.task.curve.performance(len(robots))), sys.float_info.max)
    return Team(item.task, tuple(robots), expected, seed, item.edition, tokens)


def _performance(teams: Sequence[Team], objective: str) -> float:
    if not teams:
        return 0.0
    performance, _ = score(
        [team.task.curve for team in teams],
        [len(team.robots) for team in teams],
        weights=[team.task.weight for team in teams],
        objective=objective,
    )
    return float(performance)
