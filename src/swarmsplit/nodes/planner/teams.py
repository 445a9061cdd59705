"""One round's plan, from the tasks as they stand and the robots that are there."""

import hashlib
import sys
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from swarmsplit.allocation.mixed.staffing import can_fill
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.solver import solve
from swarmsplit.curves.curve import Ints
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.planning import pose_mission, pose_tasks
from swarmsplit.nodes.planner.by_type import Sizes, sizes_by_type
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
    limits: Mapping[str, int | None],
    *,
    steady: bool = False,
) -> Plan:
    """Return the optimal plan, or a ``steady`` one, that moves the fewest robots from ``previous``.

    ``limits`` holds the most bodies that a task's arena has room for, where that is known.
    """
    resting = {name: robot.type for name, robot in fleet.items() if not robot.available}
    fleet = {name: robot for name, robot in fleet.items() if robot.available}
    members = {
        team.task.name: [robot for robot in team.robots if robot in fleet]
        for team in (previous.teams if previous else ())
    }
    items = _servable(list(task_list.items.values()), Counter(r.type for r in fleet.values()))
    # Equal gains go to the earlier task, so putting the larger teams first saves moves.
    items.sort(key=lambda item: -len(members.get(item.task.name, ())))
    now = {robot: task for task, team in members.items() for robot in team}
    positions = {name: item.task.position for name, item in task_list.items.items()}
    robots: dict[Place, list[str]] = defaultdict(list)
    for kind, sizes in _sizes(mission, items, fleet, limits, members, steady).items():
        alike = {name: robot for name, robot in fleet.items() if robot.type == kind}
        wanted = {name: sizes[name] for name in task_list.items if name in sizes}
        for place, seated in seat(alike, now, wanted, positions).items():
            robots[place] += seated
    teams = tuple(
        _team(mission, item, robots[name], fleet, trial_seed(mission.seed, round, name))
        for name, item in task_list.items.items()
        if robots.get(name)
    )
    idle = {robot: fleet[robot].type for robot in robots[None]} | resting
    return Plan(
        round=round,
        teams=teams,
        idle=tuple(idle),
        unserved=tuple(item.task for name, item in task_list.items.items() if not robots.get(name)),
        performance=_performance(mission, teams),
        objective=mission.objective,
        types=mission.type_names,
        idle_types=tuple(idle.values()) if mission.types else (),
    )


def trial_seed(seed: int, round: int, task: str) -> int:
    """Return a 63-bit seed that does not depend on the other tasks."""
    digest = hashlib.blake2b(f"{seed} {round} {task}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


def _servable(items: Sequence[ListedTask], counts: Mapping[str, int]) -> list[ListedTask]:
    """Return the tasks whose minimums fit the ``counts`` by type, going by weight, then order."""
    allowed = np.array([[item.task.allows(kind) for kind in counts] for item in items], dtype=bool)
    seats, fleet = np.zeros(len(items), np.int64), np.array(list(counts.values()), np.int64)
    for number in sorted(range(len(items)), key=lambda number: -items[number].task.weight):
        seats[number] = items[number].task.min_robots
        if not can_fill(allowed, seats, fleet):
            seats[number] = 0
    return [item for item, n in zip(items, seats, strict=True) if n == item.task.min_robots]


def _sizes(
    mission: Mission,
    items: Sequence[ListedTask],
    fleet: Fleet,
    limits: Mapping[str, int | None],
    members: Mapping[str, Sequence[str]],
    steady: bool,
) -> Sizes:
    if not items or not fleet:
        return {robot.type: {} for robot in fleet.values()}
    estimated, drawn = [], []
    for item in items:
        room = limits.get(item.task.name) if item.task.interference else None
        caps = [cap for cap in (item.task.max_robots, room) if cap]
        estimated.append(replace(item.task, max_robots=min(caps, default=None)))
        drawn.append(replace(estimated[-1], curve=item.next_curve))
    if mission.types or mission.move_cost:
        return sizes_by_type(mission, (estimated, drawn), fleet, members, steady=steady)

    def solved(tasks: Sequence[Task]) -> tuple[Problem, Ints]:
        problem = pose_tasks(tasks, epsilon=mission.epsilon, objective=mission.objective)
        return problem, np.array(solve(problem, len(fleet)).teams)

    explored = solved(drawn)
    sizes = explored[1]
    if steady:
        now = np.array([len(members.get(task.name, ())) for task in drawn])
        best = explored if drawn == estimated else solved(estimated)
        sizes = steady_sizes(best, explored, now, mission.learning)
    return {"": {task.name: int(size) for task, size in zip(drawn, sizes, strict=True)}}


def _team(
    mission: Mission, item: ListedTask, robots: Sequence[str], fleet: Fleet, seed: int
) -> Team:
    tokens = tuple(fleet[robot].token for robot in robots)
    types = tuple(fleet[robot].type for robot in robots if mission.types)
    expected = min(item.task.expected(len(robots), types), sys.float_info.max)
    team = Team(item.task, tuple(robots), expected, seed, item.edition, tokens, types=types)
    if all(kind.sensor_error is None for kind in mission.types):
        return team
    own = {kind.name: kind.sensor_error for kind in mission.types if kind.sensor_error is not None}
    return replace(team, sensor_errors=tuple(own.get(k, mission.model.sensor_error) for k in types))


def _performance(mission: Mission, teams: Sequence[Team]) -> float:
    if not teams:
        return 0.0
    tasks = tuple(team.task for team in teams)
    if mission.types:
        counts = [[team.types.count(kind) for kind in mission.type_names] for team in teams]
        return pose_mission(replace(mission, tasks=tasks)).score(np.array(counts))[0]
    sizes = np.array([len(team.robots) for team in teams])
    return pose_tasks(tasks, objective=mission.objective).score(sizes)[0]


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
