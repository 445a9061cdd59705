"""One trial, tick by tick. This is compiled."""

import math
from typing import Any

from numpy.typing import NDArray

from swarmsplit.tasks import random_numbers
from swarmsplit.tasks.compiler import admit, entry_point, inlined
from swarmsplit.tasks.transport import driving, traffic, turns
from swarmsplit.tasks.transport.corridors import Corridors
from swarmsplit.tasks.transport.driving import aim, dispatch, mark, serve
from swarmsplit.tasks.transport.guidance import Ways
from swarmsplit.tasks.transport.roadmap import Graph
from swarmsplit.tasks.transport.spacing import Lags
from swarmsplit.tasks.transport.state import NOBODY, Fleet, Log, Work
from swarmsplit.tasks.transport.traffic import advance, end_right_of_way, gives_way, is_passive
from swarmsplit.tasks.transport.turns import take_turns

admit(random_numbers, driving, traffic, turns)

_OVERTAKEN = 5  # A robot is overdue once its team has reached so many goals for each member.


@entry_point
def run_trial(
    trials: NDArray,
    graph: Graph,
    lags: Lags,
    ways: Ways,
    corridors: Corridors,
    work: Work,
    fleet: Fleet,
    log: Log,
) -> None:
    """Run past the end, until each robot has reached one more goal or one is found to be stuck."""
    trial, robots = trials[0], fleet.robots
    start, tick = trial.start, trial.step * trial.pace
    for index in range(0 if trial.tick else len(robots)):
        robot = robots[index]
        task, x, y = work.tasks[robot.task], graph.places[robot.at, 0], graph.places[robot.at, 1]
        robot.goal, robot.row = task.hub, ways.row[task.hub]
        if not robot.idle:
            aim(trial, ways, work, robot, task.sources, task.targets)
        if len(log.marks):
            mark(trial, log, robot, index, start, x, y)
        serve(trial, graph, ways, work, fleet, log, index)
    while trial.tick < trial.last_tick or not trial.last_tick:
        trial.now = start + trial.tick * tick
        trial.soon, trial.tick = trial.now + tick * (1 - 1e-6), trial.tick + 1
        if len(work.orders):
            dispatch(trial, graph, ways, work, fleet, log)
        last = _rank(ways, fleet)
        if trial.now >= trial.duration and (
            last == NOBODY or robots[last].reached > trial.duration
        ):
            return
        _watch(trial, work, fleet, last)
        if trial.stalled != NOBODY:
            return
        if len(corridors.states):
            take_turns(trial, graph, ways, corridors, fleet)
        _move(trial, graph, lags, ways, work, fleet, log)


@inlined
def _rank(ways: Ways, fleet: Fleet) -> int:
    """Sort the robots. Return the one with work that has gone longest without reaching a goal."""
    robots, order, last, earliest = fleet.robots, fleet.order, NOBODY, math.inf
    for slot in range(len(order)):
        index = order[slot]
        robot = robots[index]
        end_right_of_way(ways, fleet, robot)
        if robot.reached < earliest and not robot.idle:
            last, earliest = index, robot.reached
        while slot and robots[order[slot - 1]].rank > robot.rank:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = index
    return last


@inlined
def _watch(trial: Any, work: Work, fleet: Fleet, last: int) -> None:
    """Find whether that robot is overdue, or stuck."""
    trial.overdue, trial.all_wait = NOBODY, False
    if last == NOBODY:
        return
    robot = fleet.robots[last]
    stuck = (trial.now - robot.reached) / trial.stuck_after
    frozen = (trial.now - trial.latest) / trial.frozen_after
    if max(stuck, frozen) > 1:
        trial.stalled = last
    task = work.tasks[robot.task]
    lateness = max((task.legs - robot.legs) / (_OVERTAKEN * task.team), 8 * stuck, 20 * frozen)
    trial.overdue, trial.all_wait = last if lateness > 1 else NOBODY, lateness > 2
    if trial.all_wait and 0 <= trial.now < trial.duration:
        trial.all_waited += trial.step * trial.pace


@inlined
def _move(
    trial: Any, graph: Graph, lags: Lags, ways: Ways, work: Work, fleet: Fleet, log: Log
) -> None:
    """First those move that may ask others to make way, and then the queues close up."""
    any_passive = False
    for may_ask in (True, False):
        for slot in range(len(fleet.order) if may_ask or any_passive else 0):
            index = fleet.order[slot]
            robot = fleet.robots[index]
            if robot.decided == trial.tick or gives_way(trial, ways, fleet, index):
                continue
            is_loading = robot.loading_until >= trial.soon
            if may_ask and not is_loading and is_passive(trial, graph, ways, fleet, robot):
                any_passive = True
            elif robot.clock >= trial.soon:
                robot.decided = trial.tick
            elif robot.leaving or not robot.idle:
                advance(trial, graph, lags, ways, work, fleet, log, index, may_ask)
