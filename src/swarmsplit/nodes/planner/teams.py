"""One round's plan, from the tasks as they stand and the robots that are there."""

import sys
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from swarmsplit.allocation.mixed.problem import MixedProblem
from swarmsplit.allocation.mixed.solver import solve_mixed
from swarmsplit.allocation.mixed.staffing import can_fill
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.planning import problem_of
from swarmsplit.nodes.planner.queue_teams import Queues
from swarmsplit.nodes.planner.seating import Place, seat
from swarmsplit.nodes.planner.steady import steady_teams
from swarmsplit.nodes.planner.task_list import ListedTask, TaskList
from swarmsplit.records.roster import Fleet
from swarmsplit.records.rounds import Plan, Team
from swarmsplit.records.workloads import Expectation
from swarmsplit.tasks.random_numbers import trial_seed

_RETRY_EVERY = 5  # rounds


def propose(
    mission: Mission,
    round: int,
    task_list: TaskList,
    fleet: Fleet,
    previous: Plan | None,
    limits: Mapping[str, int | None],
    *,
    steady: bool = False,
    queues: Queues | None = None,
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
    listed, counts = task_list.items, Counter(robot.type for robot in fleet.values())
    queues = queues or Queues(
        mission, {n: Expectation(None, i.task.demands) for n, i in listed.items()}, 0
    )
    wanted = {name: queues.with_demand(item.task) for name, item in listed.items()}
    items = _servable([replace(item, task=wanted[name]) for name, item in listed.items()], counts)
    is_retrial = round % _RETRY_EVERY == 0 or bool(previous and previous.idle)
    owed = {name for name, task in wanted.items() if queues.needs_robot(task)}
    owed |= _written_off(mission, listed) if steady and is_retrial else set()
    if any(item.task.demands for item in items) and not any(i.task.min_robots for i in items):
        owed = owed or {next(iter(members), items[0].task.name)}  # A round needs a team.
    items = _with_a_robot(items, owed, counts)
    # Equal gains go to the earlier task, so putting the larger teams first saves moves.
    items.sort(key=lambda item: -len(members.get(item.task.name, ())))
    now = {robot: task for task, team in members.items() for robot in team}
    positions = {name: item.task.position for name, item in task_list.items.items()}
    robots: dict[Place, list[str]] = defaultdict(list)
    for kind, sizes in _sizes(mission, items, fleet, limits, members, steady, queues).items():
        alike = {name: robot for name, robot in fleet.items() if robot.type == kind}
        ordered = {name: sizes[name] for name in task_list.items if name in sizes}
        for place, seated in seat(alike, now, ordered, positions).items():
            robots[place] += seated
    teams = tuple(
        _team(
            mission, item, wanted[name], robots[name], fleet, trial_seed(mission.seed, round, name)
        )
        for name, item in task_list.items.items()
        if robots.get(name)
    )
    idle = {robot: fleet[robot].type for robot in robots[None]} | resting
    return Plan(
        round=round,
        teams=teams,
        idle=tuple(idle),
        unserved=tuple(item.task for name, item in task_list.items.items() if not robots.get(name)),
        performance=_performance(mission, [replace(t, task=wanted[t.task.name]) for t in teams]),
        objective=mission.objective,
        types=mission.type_names,
        idle_types=tuple(idle.values()) if mission.types else (),
        unit=mission.unit,
    )


def _servable(items: Sequence[ListedTask], counts: Mapping[str, int]) -> list[ListedTask]:
    """Return the tasks whose minimums fit the ``counts`` by type, going by weight, then order."""
    allowed = np.array([[item.task.allows(kind) for kind in counts] for item in items], dtype=bool)
    seats, fleet = np.zeros(len(items), np.int64), np.array(list(counts.values()), np.int64)
    for number in sorted(range(len(items)), key=lambda number: -items[number].task.weight):
        seats[number] = items[number].task.min_robots
        if not can_fill(allowed, seats, fleet):
            seats[number] = 0
    return [item for item, n in zip(items, seats, strict=True) if n == item.task.min_robots]


def _written_off(mission: Mission, listed: Mapping[str, ListedTask]) -> set[str]:
    """Return the external tasks that have learned a far lower curve. Only a team can undo that."""
    own = (task for task in mission.tasks if task.name in listed and not task.kind.votes)
    return {t.name for t in own if listed[t.name].task.capacity(1) < 0.8 * t.capacity(1)}


def _with_a_robot(
    items: list[ListedTask], owed: set[str], counts: Mapping[str, int]
) -> list[ListedTask]:
    """Give the ``owed`` tasks a minimum of one robot, as far as the fleet goes."""
    for number, item in enumerate(items):
        if item.task.name in owed and not item.task.min_robots:
            raised = [*items]
            raised[number] = replace(item, task=replace(item.task, min_robots=1))
            items = raised if len(_servable(raised, counts)) == len(items) else items
    return items


def _sizes(
    mission: Mission,
    items: Sequence[ListedTask],
    fleet: Fleet,
    limits: Mapping[str, int | None],
    members: Mapping[str, Sequence[str]],
    steady: bool,
    queues: Queues,
) -> dict[str, dict[str, int]]:
    """Return the robots by type and task, after teams of these ``members``."""
    if not items or not fleet:
        return {robot.type: {} for robot in fleet.values()}
    estimated, drawn = [], []
    for item in items:
        room = limits.get(item.task.name) if item.task.interference else None
        caps = [cap for cap in (item.task.max_robots, room) if cap]
        estimated.append(replace(item.task, max_robots=min(caps, default=None)))
        drawn.append(replace(estimated[-1], curve=item.next_curve))
    earlier = {task: Counter(fleet[robot].type for robot in team) for task, team in members.items()}
    counts = Counter(robot.type for robot in fleet.values())

    types, for_waits = mission.type_names or ("",), mission.objective == "wait"
    present = np.array([counts[kind] for kind in types])

    def posed(tasks: Sequence[Task]) -> MixedProblem:
        moves_matter = earlier and (steady or for_waits or mission.move_cost)
        return problem_of(replace(mission, tasks=tuple(tasks)), earlier if moves_matter else None)

    if for_waits:
        teams = queues.least_waiting(estimated, posed(estimated), present)
    else:
        teams = (explored := solve_mixed(posed(drawn), present)).teams
        if steady:
            best = explored if drawn == estimated else solve_mixed(posed(estimated), present)
            teams = steady_teams(best, explored, mission.learning)
    by_type = zip(types, teams.T.tolist(), strict=True)
    names = [task.name for task in drawn]
    return {kind: dict(zip(names, sizes, strict=True)) for kind, sizes in by_type}


def _team(
    mission: Mission, item: ListedTask, wanted: Task, robots: Sequence[str], fleet: Fleet, seed: int
) -> Team:
    tokens = tuple(fleet[robot].token for robot in robots)
    types = tuple(fleet[robot].type for robot in robots if mission.types)
    expected = min(wanted.expected(len(robots), types), sys.float_info.max)
    team = Team(item.task, tuple(robots), expected, seed, item.edition, tokens, types=types)
    if all(kind.sensor_error is None for kind in mission.types):
        return team
    own = {kind.name: kind.sensor_error for kind in mission.types if kind.sensor_error is not None}
    return replace(team, sensor_errors=tuple(own.get(k, mission.model.sensor_error) for k in types))


def _performance(mission: Mission, teams: Sequence[Team]) -> float:
    if not teams:
        return 0.0
    problem = problem_of(replace(mission, tasks=tuple(team.task for team in teams)))
    if problem.one_type:
        return problem.one_type.score(np.array([len(team.robots) for team in teams]))[0]
    return problem.score(np.array([[*map(team.types.count, problem.types)] for team in teams]))[0]
