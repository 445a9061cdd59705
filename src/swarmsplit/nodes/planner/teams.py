"""One round's plan, from the tasks as they stand and the robots that are there."""

import hashlib
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from swarmsplit.allocation import score
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.solver import solve
from swarmsplit.curves.curve import Curve, Ints
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import pose_tasks
from swarmsplit.nodes.planner.steady import steady_sizes
from swarmsplit.nodes.planner.task_list import ListedTask, TaskList
from swarmsplit.records.roster import Fleet, Position
from swarmsplit.records.rounds import Plan, Team


def propose(
    mission: Mission,
    round: int,
    task_list: TaskList,
    fleet: Fleet,
    previous: Plan | None,
    limits: Mapping[str, int],
    *,
    steady: bool = False,
) -> Plan:
    """Return the optimal plan, or a ``steady`` one, that moves the fewest robots from ``previous``.

    ``limits`` holds the most bodies that a task's arena has room for, where that is known.
    """
    resting = [name for name, robot in fleet.items() if not robot.available]
    fleet = {name: robot for name, robot in fleet.items() if robot.available}
    members = {
        team.task.name: [robot for robot in team.robots if robot in fleet]
        for team in (previous.teams if previous else ())
    }
    items = _servable(list(task_list.items.values()), len(fleet))
    # Equal gains go to the earlier task, so putting the larger teams first saves moves.
    items.sort(key=lambda item: -len(members.get(item.task.name, ())))
    now = [len(members.get(item.task.name, ())) for item in items] if steady else None
    sizes = _sizes(mission, items, len(fleet), limits, now)
    robots = seat(
        fleet,
        {robot: task for task, team in members.items() for robot in team},
        {name: sizes[name] for name in task_list.items if name in sizes},
        {name: item.task.position for name, item in task_list.items.items()},
    )
    teams = tuple(
        _team(item, robots[name], fleet, trial_seed(mission.seed, round, name))
        for name, item in task_list.items.items()
        if robots.get(name)
    )
    return Plan(
        round=round,
        teams=teams,
        idle=(*robots[None], *resting),
        unserved=tuple(item.task for name, item in task_list.items.items() if not robots.get(name)),
        performance=_performance(teams, mission.objective),
        objective=mission.objective,
    )


def trial_seed(seed: int, round: int, task: str) -> int:
    """Return a 63-bit seed that does not depend on the other tasks."""
    digest = hashlib.blake2b(f"{seed} {round} {task}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


def _servable(items: Sequence[ListedTask], robots: int) -> list[ListedTask]:
    """Return the tasks whose minimums fit, going by weight and then by order."""
    chosen = set()
    for item in sorted(items, key=lambda item: -item.task.weight):
        if item.task.min_robots <= robots:
            robots -= item.task.min_robots
            chosen.add(item.task.name)
    return [item for item in items if item.task.name in chosen]


def _sizes(
    mission: Mission,
    items: Sequence[ListedTask],
    robots: int,
    limits: Mapping[str, int],
    now: Sequence[int] | None,
) -> dict[str, int]:
    if not items or not robots:
        return {}

    def solved(curves: Sequence[Curve]) -> tuple[Problem, Ints]:
        tasks = []
        for item, curve in zip(items, curves, strict=True):
            room = limits.get(item.task.name) if item.task.interference else None
            caps = [cap for cap in (item.task.max_robots, room) if cap]
            tasks.append(replace(item.task, curve=curve, max_robots=min(caps, default=None)))
        problem = pose_tasks(tasks, epsilon=mission.epsilon, objective=mission.objective)
        return problem, np.array(solve(problem, robots).teams)

    explored = solved([item.next_curve for item in items])
    sizes = explored[1]
    if now is not None:
        explores = any(item.next_curve != item.task.curve for item in items)
        best = solved([item.task.curve for item in items]) if explores else explored
        sizes = steady_sizes(best, explored, np.array(now), mission.learning)
    return {item.task.name: int(size) for item, size in zip(items, sizes, strict=True)}


def _team(item: ListedTask, robots: Sequence[str], fleet: Fleet, seed: int) -> Team:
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


Place = str | None
"""A task's name, or ``None`` for the idle pool."""

_UNKNOWN = (np.nan, np.nan)


def seat(
    fleet: Fleet,
    now: Mapping[str, str],
    sizes: Mapping[str, int],
    positions: Mapping[str, Position | None],
) -> dict[Place, list[str]]:
    """Return the robots of each task in ``sizes`` and of the idle pool, in the fleet's order.

    ``now`` says which task each robot has so far, and ``positions`` where the tasks are.
    """
    wanted: Counter[Place] = Counter()
    wanted.update(sizes)
    wanted[None] = len(fleet) - sum(sizes.values())
    have = Counter(now.get(robot) for robot in fleet)
    # Only a place with too many gives up robots, and only its surplus: no plan moves fewer.
    surplus, vacancies = have - wanted, list((wanted - have).elements())
    candidates = [robot for robot in fleet if now.get(robot) in surplus]
    places = {robot: now.get(robot) for robot in fleet}
    if any(fleet[robot].position for robot in candidates) and any(positions.values()):
        stays = list(Counter({place: wanted[place] for place in surplus}).elements())
        places |= _nearest(candidates, stays, vacancies, fleet, places, positions)
    else:
        free = iter(vacancies)
        for robot in candidates:
            if surplus[places[robot]]:
                surplus[places[robot]] -= 1
                places[robot] = next(free)
    teams: dict[Place, list[str]] = {place: [] for place in (*sizes, None)}
    for robot, place in places.items():
        teams[place].append(robot)
    return teams


def _nearest(
    robots: Sequence[str],
    stays: Sequence[Place],
    vacancies: Sequence[Place],
    fleet: Fleet,
    places: Mapping[str, Place],
    positions: Mapping[str, Position | None],
) -> dict[str, Place]:
    """Give each of ``robots`` one of ``stays``, in its own place, or a vacancy; least way wins."""
    here = np.array([fleet[robot].position or _UNKNOWN for robot in robots])
    there = np.array([positions.get(place or "") or _UNKNOWN for place in vacancies]).reshape(-1, 2)
    way = np.hypot(here[:, :1] - there[:, 0], here[:, 1:] - there[:, 1])
    # A robot of unknown position counts as far; a vacancy of unknown position suits all alike.
    way[np.isnan(way)] = np.nanmax(way, initial=0.0) + 1
    number = {place: index for index, place in enumerate({places[robot] for robot in robots})}
    own = np.equal.outer([number[places[r]] for r in robots], [number[place] for place in stays])
    rows, columns = linear_sum_assignment(np.hstack([np.where(own, 0.0, np.inf), way]))
    seats = [*stays, *vacancies]
    return {robots[row]: seats[column] for row, column in zip(rows, columns, strict=True)}
