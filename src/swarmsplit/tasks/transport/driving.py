"""What a move means for one robot: when it sets off and arrives, and what it does at its goal."""

import math
from typing import Any

from swarmsplit.tasks.random_numbers import draw
from swarmsplit.tasks.transport.guidance import Ways
from swarmsplit.tasks.transport.roadmap import Graph
from swarmsplit.tasks.transport.spacing import Lags
from swarmsplit.tasks.transport.state import LOADS, NOBODY, ORDER, UNLOADS, Fleet, Log, Work


def drive(
    trial: Any, graph: Graph, lags: Lags, fleet: Fleet, log: Log, index: int, edge: int
) -> None:
    """Add an edge to a robot's moves, at the earliest time that keeps it clear of all others."""
    robot, pieces = fleet.robots[index], graph.pieces
    for piece in range(graph.first_piece[edge], graph.first_piece[edge + 1]):
        x, y, dx, dy = pieces[piece, 0], pieces[piece, 1], pieces[piece, 2], pieces[piece, 3]
        driving, cosine = pieces[piece, 4] * trial.pace, dx * robot.dx + dy * robot.dy
        turning = 0.0
        if cosine < 0.999999 and trial.turn_rate < math.inf:
            turning = math.acos(max(cosine, -1.0)) / trial.turn_rate
        start = max(max(robot.clock, trial.now) + turning, fleet.not_before[piece])
        hold_back(trial, lags, fleet, piece, start)
        if len(log.waiting) and 0 <= start < trial.duration and not robot.idle:
            log.waiting[robot.at] += max(start - turning - max(robot.clock, 0.0), 0.0)
        if len(log.marks):
            if start > robot.clock + 1e-6:
                mark(trial, log, robot, index, start, x, y)
            x, y = x + dx * pieces[piece, 4], y + dy * pieces[piece, 4]
            mark(trial, log, robot, index, start + driving, x, y)
        robot.clock, robot.dx, robot.dy = start + driving, dx, dy
    if len(log.passes) and 0 <= robot.clock < trial.duration:
        log.passes[robot.task, edge] += 1
    note(trial, log, index, edge)
    fleet.holder[robot.at], fleet.holder[graph.end[edge]] = NOBODY, index
    robot.at = graph.end[edge]


def hold_back(trial: Any, lags: Lags, fleet: Fleet, piece: int, start: float) -> None:
    """Let no later move set off so soon that it would touch a robot on this piece."""
    for k in range(lags.first[piece], lags.first[piece + 1]):
        later, earliest = lags.later[k], start + lags.metres[k] * trial.pace
        if earliest <= trial.now:
            return
        fleet.not_before[later] = max(fleet.not_before[later], earliest)


def serve(
    trial: Any, graph: Graph, ways: Ways, work: Work, fleet: Fleet, log: Log, index: int
) -> None:
    """Let a robot load or unload if it is at its goal, and give it the next."""
    robot = fleet.robots[index]
    while robot.at == robot.goal and not robot.idle:
        task = work.tasks[robot.task]
        robot.clock = max(robot.clock, trial.now)
        robot.clock += trial.unload_time if robot.loaded else trial.load_time
        robot.loading_until = robot.reached = robot.clock
        robot.rank = robot.rank if robot.evicted else robot.clock
        trial.latest = max(trial.latest, robot.clock)
        robot.loaded, robot.queuing, robot.leaving = not robot.loaded, False, robot.evicted
        task.legs += 1
        note(trial, log, index, LOADS if robot.loaded else UNLOADS)
        robot.legs = task.legs
        if len(log.marks):
            x, y = graph.places[robot.at, 0], graph.places[robot.at, 1]
            mark(trial, log, robot, index, robot.clock, x, y)
        if robot.loaded:
            aim(trial, ways, work, robot, task.targets, task.end)
            continue
        if 0 < robot.clock <= trial.duration:
            task.deliveries += 1
            task.took += robot.clock - robot.ordered
        if len(work.orders):
            robot.idle, robot.goal, robot.row = True, task.hub, ways.row[task.hub]
        else:
            aim(trial, ways, work, robot, task.sources, task.targets)
    if robot.evicted:
        robot.row = ways.row[work.tasks[robot.task].hub]


def aim(trial: Any, ways: Ways, work: Work, robot: Any, first: int, end: int) -> None:
    """Send a robot to a random one of these places, other than its own if there is a choice."""
    while True:
        robot.goal = work.places[first + int(draw(trial) * (end - first))]
        if robot.goal != robot.at or end - first == 1:
            break
    robot.row = ways.row[robot.goal]


def dispatch(trial: Any, graph: Graph, ways: Ways, work: Work, fleet: Fleet, log: Log) -> None:
    """Give the orders that have come, the oldest first, each to the nearest robot that is free."""
    while True:
        chosen, taker, oldest = NOBODY, NOBODY, trial.soon
        for number in range(len(work.tasks)):
            task = work.tasks[number]
            if work.orders[task.next_order] < oldest:
                nearest, row = math.inf, ways.row[work.places[(task.sources + task.targets) // 2]]
                for index in range(len(fleet.robots)):
                    robot = fleet.robots[index]
                    is_free = robot.idle and robot.loading_until < trial.soon
                    if (
                        is_free
                        and work.may[index, number]
                        and ways.distance[row, robot.at] < nearest
                    ):
                        chosen, taker, nearest = number, index, ways.distance[row, robot.at]
                        oldest = work.orders[task.next_order]
        if chosen == NOBODY:
            return
        task, robot = work.tasks[chosen], fleet.robots[taker]
        task.next_order, robot.legs = task.next_order + 1, task.legs
        robot.task, robot.ordered, robot.idle, robot.leaving = chosen, oldest, False, robot.evicted
        robot.reached = robot.rank = max(robot.clock, trial.now, oldest)
        robot.clock = robot.reached
        trial.latest = max(trial.latest, robot.clock)
        if 0 < robot.clock <= trial.duration:
            task.begun += 1
            task.waited += robot.clock - oldest
        aim(trial, ways, work, robot, task.sources, task.targets)
        note(trial, log, taker, ORDER)
        serve(trial, graph, ways, work, fleet, log, taker)


def note(trial: Any, log: Log, index: int, what: int) -> None:
    if trial.moves < len(log.moves):
        log.moves[trial.moves, 0], log.moves[trial.moves, 1] = index, what
        trial.moves += 1


def mark(trial: Any, log: Log, robot: Any, index: int, time: float, x: float, y: float) -> None:
    """Add a row to the tracks. Of those before time 0, a robot keeps only its latest."""
    row, marks = robot.marked, log.marks
    if row == NOBODY or (time > 0 and time > marks[row, 0] + 1e-6):
        if row != NOBODY and marks[row, 0] >= trial.duration:
            return
        row, trial.marks = min(trial.marks, len(marks) - 1), trial.marks + 1
    marks[row, 0], marks[row, 1], marks[row, 2], marks[row, 3] = time, index, x, y
    marks[row, 4], robot.marked = robot.loaded, row
