"""Who moves where in one tick: priority inheritance with backtracking (Okumura and others).

A robot takes its best free waypoint. If another stands there, that one is asked to make way, and
may ask a third. Four rules are added to this:

- A robot that makes way avoids the waypoint that its asker needs next.
- A robot that cannot make way, and needs to pass its asker, has the right of way until it
  has passed. That empties dead ends.
- A robot whose place is in use queues: it asks nobody, and makes way for everybody.
- Once a robot is overdue, those with the same goal stand until it has arrived, and later all do.
"""

import math
from typing import Any

from swarmsplit.tasks.random_numbers import draw
from swarmsplit.tasks.transport.driving import drive, serve
from swarmsplit.tasks.transport.guidance import Ways
from swarmsplit.tasks.transport.roadmap import Graph
from swarmsplit.tasks.transport.spacing import Lags
from swarmsplit.tasks.transport.state import NOBODY, Fleet, Log, Work

# These are in steps: a robot's detour is counted in the ticks that it takes.
_WAITING = 1.5
_ASKING, _HINDERING, _CHANCE = 0.5, 2.5, 0.01
_RANK = 1e-6


def next_waypoint(graph: Graph, ways: Ways, row: int, here: int) -> int:
    """Return where the cheapest way to a goal leads from ``here``."""
    best, least = NOBODY, math.inf
    if ways.distance[row, here] > 0:
        for edge in range(graph.first_edge[here], graph.first_edge[here + 1]):
            if ways.cost[edge] + ways.distance[row, graph.end[edge]] < least:
                best, least = graph.end[edge], ways.cost[edge] + ways.distance[row, graph.end[edge]]
    return best


def end_right_of_way(ways: Ways, fleet: Fleet, robot: Any) -> None:
    if robot.leaving:
        other = fleet.robots[robot.passing]
        has_passed = ways.distance[other.row, robot.at] >= ways.distance[other.row, other.at]
        if has_passed or ways.distance[robot.row, robot.at] == 0:
            robot.leaving = robot.evicted = False
            robot.rank, robot.row = robot.reached, ways.row[robot.goal]


def gives_way(trial: Any, ways: Ways, fleet: Fleet, index: int) -> bool:
    """Whether a robot stands still until its turn at a corridor, or for one that is overdue."""
    robot = fleet.robots[index]
    if trial.overdue == index or robot.leaving:
        return False
    if robot.held or trial.overdue == NOBODY:
        return robot.held
    late = fleet.robots[trial.overdue]
    return robot.goal == late.goal or (
        trial.all_wait and ways.distance[late.row, robot.at] < math.inf
    )


def is_passive(trial: Any, graph: Graph, ways: Ways, fleet: Fleet, robot: Any) -> bool:
    """Whether a robot has no order, or stands in the queue for a place that is in use."""
    if robot.idle:
        return not robot.leaving
    user = fleet.holder[robot.goal]
    if robot.leaving or user == NOBODY or fleet.robots[user].loading_until < trial.soon:
        return False
    if not robot.queuing:
        ahead = fleet.holder[next_waypoint(graph, ways, robot.row, robot.at)]
        robot.queuing = ahead == user or (
            ahead != NOBODY
            and fleet.robots[ahead].queuing
            and fleet.robots[ahead].goal == robot.goal
        )
    return robot.queuing


def list_options(
    trial: Any, graph: Graph, ways: Ways, fleet: Fleet, depth: int, index: int
) -> None:
    """Put a robot at this ``depth`` of the chain, with its edges from the best to the worst."""
    robot, count = fleet.robots[index], 0
    here, distance = robot.at, ways.distance
    robot.decided = trial.tick
    asker = fleet.robots[fleet.chain[max(depth - 1, 0), 0]]
    needed = next_waypoint(graph, ways, asker.row, here) if depth else NOBODY
    is_behind = robot.queuing or robot.idle or robot.goal == asker.goal
    far, steps, chance = distance[robot.row, here], 1 / trial.step, draw(trial)
    for edge in range(graph.first_edge[here], graph.first_edge[here + 1]):
        there = graph.end[edge]
        gain = far - distance[robot.row, there]
        score = (ways.cost[edge] - gain) * steps
        if (ways.cost[edge] == math.inf) | ((depth == 0) & ((gain <= 0) | (score > _WAITING))):
            continue
        if robot.idle and not robot.leaving:
            score = 0.0
        elif depth and robot.held:  # It steps aside, and not towards the corridor.
            score = _HINDERING * (gain > 0)
        other = fleet.holder[there]
        if other != NOBODY:
            if (
                fleet.robots[other].decided == trial.tick
                or fleet.robots[other].loading_until >= trial.soon
            ):
                continue
            score += _ASKING
        if there == needed and (gain <= 0 or is_behind):
            score += _HINDERING
        if trial.turn_rate < math.inf:
            piece = graph.first_piece[edge]
            cosine = graph.pieces[piece, 2] * robot.dx + graph.pieces[piece, 3] * robot.dy
            angle = math.sqrt(max(2 - 2 * cosine, 0.0))  # Near enough, and quick.
            score += angle / trial.turn_rate * trial.speed / trial.step
        chance = chance * 17 - math.floor(chance * 17)  # The next digits of one random number.
        score += _CHANCE * chance
        slot, count = count, count + 1
        while slot and fleet.scores[slot - 1] > score:
            fleet.scores[slot] = fleet.scores[slot - 1]
            fleet.options[depth, slot] = fleet.options[depth, slot - 1]
            slot -= 1
        fleet.scores[slot], fleet.options[depth, slot] = score, edge
    fleet.chain[depth, 0], fleet.chain[depth, 1], fleet.chain[depth, 2] = index, count, 0


def advance(
    trial: Any,
    graph: Graph,
    lags: Lags,
    ways: Ways,
    work: Work,
    fleet: Fleet,
    log: Log,
    first: int,
    may_ask: bool,
) -> None:
    """Move a robot one edge nearer to its goal, and those in its way, if that can be done."""
    chain, robots, depth, joining = fleet.chain, fleet.robots, -1, first
    while joining != NOBODY or depth >= 0:
        if joining != NOBODY:
            depth += 1
            list_options(trial, graph, ways, fleet, depth, joining)
            joining = NOBODY
        if chain[depth, 2] == chain[depth, 1]:
            if depth:
                robot, asker = robots[chain[depth, 0]], robots[chain[depth - 1, 0]]
                wants_out = next_waypoint(graph, ways, robot.row, robot.at) == asker.at
                # In a room that is full, nobody may want to leave until one has reached its goal.
                if wants_out or (trial.all_wait and depth == 1):
                    robot.rank = min(robot.rank, robots[first].rank - _RANK * depth)
                    robot.leaving, robot.passing = True, chain[depth - 1, 0]
                    if first == trial.overdue and wants_out:  # Its next goal may lie in here too.
                        robot.evicted, robot.row = True, ways.row[work.tasks[robot.task].hub]
            depth -= 1
            continue
        other = fleet.holder[graph.end[fleet.options[depth, chain[depth, 2]]]]
        chain[depth, 2] += 1
        if other == NOBODY:
            for link in range(depth, -1, -1):
                index, edge = chain[link, 0], fleet.options[link, chain[link, 2] - 1]
                drive(trial, graph, lags, fleet, log, index, edge)
                serve(trial, graph, ways, work, fleet, log, index)
            return
        if may_ask and robots[other].decided != trial.tick:
            joining = other
