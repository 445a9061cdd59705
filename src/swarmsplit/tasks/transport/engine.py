"""One trial, tick by tick. This is compiled."""

from numpy.typing import NDArray

from swarmsplit.tasks import random_numbers
from swarmsplit.tasks.compiler import admit, entry_point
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
    trial, robots, order = trials[0], fleet.robots, fleet.order
    start, tick = trial.now, trial.step / trial.speed
    for index in range(len(robots)):
        robot = robots[index]
        task = work.tasks[robot.task]
        robot.goal, robot.row = task.hub, ways.row[task.hub]
        if not robot.idle:
            aim(trial, ways, work, robot, task.sources, task.targets)
        if len(log.marks):
            mark(
                trial,
                log,
                robot,
                index,
                start,
                graph.places[robot.at, 0],
                graph.places[robot.at, 1],
            )
        serve(trial, graph, ways, work, fleet, log, index)
    while True:
        trial.now = start + trial.tick * tick
        trial.soon, trial.tick = trial.now + tick * (1 - 1e-6), trial.tick + 1
        if len(work.orders):
            dispatch(trial, graph, ways, work, fleet, log)
        for index in range(len(robots)):
            end_right_of_way(ways, fleet, robots[index])
        last = NOBODY  # The robot with work that has gone longest without reaching a goal.
        for slot in range(len(order)):
            index = order[slot]
            if not robots[index].idle and (
                last == NOBODY or robots[index].reached < robots[last].reached
            ):
                last = index
            while slot and robots[order[slot - 1]].rank > robots[index].rank:
                order[slot] = order[slot - 1]
                slot -= 1
            order[slot] = index
        if trial.now >= trial.duration and (
            last == NOBODY or robots[last].reached > trial.duration
        ):
            return
        if last != NOBODY and (
            trial.now - trial.latest > trial.frozen_after
            or trial.now - robots[last].reached > trial.stuck_after
        ):
            trial.stalled = last
            return
        trial.overdue = NOBODY
        if last != NOBODY:
            own, age = work.tasks[robots[last].task], trial.now - robots[last].reached
            overtaken = (own.legs - robots[last].legs) / (_OVERTAKEN * own.team)
            silence = trial.now - trial.latest
            lateness = max(
                overtaken, 8 * age / trial.stuck_after, 20 * silence / trial.frozen_after
            )
            trial.overdue, trial.all_wait = last if lateness > 1 else NOBODY, lateness > 2
            trial.all_waited += tick * (trial.all_wait and 0 <= trial.now < trial.duration)
        if len(corridors.states):
            take_turns(trial, graph, ways, corridors, fleet)
        # First those that may ask others to make way, and then the queues close up.
        for may_ask in (True, False):
            for index in order:
                robot = robots[index]
                if robot.decided == trial.tick or gives_way(trial, ways, fleet, index):
                    continue
                if (
                    robot.loading_until < trial.soon
                    and may_ask
                    and is_passive(trial, graph, ways, fleet, robot)
                ):
                    continue
                if robot.clock >= trial.soon:
                    robot.decided = trial.tick
                elif robot.leaving or not robot.idle:
                    advance(trial, graph, lags, ways, work, fleet, log, index, may_ask)
