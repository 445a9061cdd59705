"""What becomes of a round's teams as robots fall silent, get stuck, or leave to charge."""

import math
from dataclasses import replace

from swarmsplit.records.roster import Fleet
from swarmsplit.records.rounds import Plan, Team


def with_absences(plan: Plan, fleet: Fleet) -> Plan:
    """Return ``plan`` with its absent members marked, and the newcomers idle.

    A vote is among fixed members, but in any other task an idle robot takes a leaver's seat,
    if the task allows its type.
    """
    teams = [_marked(team, fleet) for team in plan.teams]
    seated = {robot for team in teams for robot in team.robots}
    spare = [name for name, robot in fleet.items() if robot.available and name not in seated]
    for number, team in enumerate(teams):
        for leaver in () if team.task.kind.votes else team.absent:
            # A member whose software was restarted may take its own seat again.
            is_back = leaver in fleet and fleet[leaver].available and leaver not in team.excused
            able = [r for r in (*[leaver] * is_back, *spare) if team.task.allows(fleet[r].type)]
            if able:
                robot = (
                    leaver if able[0] == leaver else min(able, key=lambda r: _way(fleet, r, team))
                )
                spare = [other for other in spare if other != robot]
                teams[number] = _marked(_seated(teams[number], leaver, robot, fleet), fleet)
    working = {robot for team in teams for robot in team.present}
    idle = tuple(robot for robot in fleet if robot not in working)
    types = tuple(fleet[robot].type for robot in idle if plan.types)
    return replace(plan, teams=tuple(teams), idle=idle, idle_types=types)


def _marked(team: Team, fleet: Fleet) -> Team:
    lost, excused, away, types = [], [], [], team.type_of
    for name, token in zip(team.robots, team.tokens, strict=True):
        # Under another token, the robot's software has restarted and knows nothing of this round.
        robot = fleet[name] if name in fleet and fleet[name].token == token else None
        robot = robot if robot and robot.type == types.get(name, "") else None
        has_left = name in team.away and (not robot or team.task.kind.votes)
        if has_left or (robot and robot.charging):
            away.append(name)
        elif name in team.excused or (robot and robot.resting):
            excused.append(name)
            lost.append(name)
        elif robot is None:
            lost.append(name)
    return replace(team, lost=tuple(lost), excused=tuple(excused), away=tuple(away))


def _seated(team: Team, leaver: str, robot: str, fleet: Fleet) -> Team:
    seat, robots, tokens = team.robots.index(leaver), list(team.robots), list(team.tokens)
    robots[seat], tokens[seat] = robot, fleet[robot].token
    types = tuple(fleet[robot].type if n == seat else kind for n, kind in enumerate(team.types))
    return replace(team, robots=tuple(robots), tokens=tuple(tokens), types=types)


def _way(fleet: Fleet, robot: str, team: Team) -> float:
    here, there = fleet[robot].position, team.task.position
    return math.dist(here, there) if here and there else math.inf
