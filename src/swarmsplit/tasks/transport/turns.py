"""Under managed traffic, the two ends of a narrow corridor take turns, as at road works.

A turn lasts while robots keep coming, but not for ever. A dead end takes one robot at a time, and a
small room at the end of a corridor is kept half empty.
"""

from typing import Any

from swarmsplit.tasks.transport.corridors import AHEAD, Corridors
from swarmsplit.tasks.transport.guidance import Ways
from swarmsplit.tasks.transport.roadmap import Graph
from swarmsplit.tasks.transport.state import NOBODY, Fleet
from swarmsplit.tasks.transport.traffic import next_waypoint

_ROWS = 2  # How often a queue is extended backwards in a tick.
_TURN = 3  # The longest wait for a turn to end, in drives through the corridor.


def take_turns(trial: Any, graph: Graph, ways: Ways, corridors: Corridors, fleet: Fleet) -> None:
    """Mark the robots that must wait before a corridor in this tick."""
    states, robots = corridors.states, fleet.robots
    for number in range(len(states)):
        state = states[number]
        state.inside[0] = state.inside[1] = state.coming[0] = state.coming[1] = 0
        state.first = NOBODY
    any_coming = False
    for index in range(len(robots)):
        robot = robots[index]
        robot.corridor = NOBODY
        if corridors.is_near[robot.at] and not robot.idle:
            count_robot(graph, ways, corridors, robot)
        if robot.corridor != NOBODY:
            state, any_coming = states[robot.corridor], True
            if not robot.side and (state.first == NOBODY or robot.rank < robots[state.first].rank):
                state.first = index
    for _ in range(_ROWS * any_coming):
        for index in range(len(robots)):
            join_queue(graph, ways, corridors, fleet, robots[index])
    for number in range(len(states)):
        set_lights(trial, corridors, fleet, states[number])
    for index in range(len(robots)):
        robot = robots[index]
        robot.held = False
        if robot.corridor != NOBODY:
            state = states[robot.corridor]
            has_room = robot.side or state.free >= state.coming[0] or state.first == index
            robot.held = not (state.is_open and state.side == robot.side and has_room)


def set_lights(trial: Any, corridors: Corridors, fleet: Fleet, state: Any) -> None:
    """Decide whose turn it is at one corridor, and whether that side may enter now."""
    state.free = state.room
    if state.coming[0]:
        for slot in range(state.pocket[0], state.pocket[1]):
            state.free -= fleet.holder[corridors.pockets[slot]] != NOBODY
    if state.free <= 0:
        state.coming[0] = 0
    own, other = state.side, 1 - state.side
    if not state.coming[other]:
        state.since = trial.tick
    is_over = trial.tick - state.since > _TURN * (state.length + AHEAD)
    if state.coming[other] and not state.inside[own] and (is_over or not state.coming[own]):
        state.side, state.since, is_over = other, trial.tick, False
    state.is_open = state.coming[state.side] and not (is_over or state.inside[1 - state.side])


def join_queue(graph: Graph, ways: Ways, corridors: Corridors, fleet: Fleet, robot: Any) -> None:
    """Let a robot line up behind one that is coming to a corridor, if it needs the same."""
    if robot.corridor != NOBODY or robot.idle or corridors.number[robot.at] != NOBODY:
        return
    there = next_waypoint(graph, ways, robot.row, robot.at)
    if there != NOBODY and fleet.holder[there] != NOBODY:
        ahead = fleet.robots[fleet.holder[there]]
        if ahead.corridor != NOBODY:
            doors, distance = corridors.states[ahead.corridor].doors, ways.distance
            if (
                distance[robot.row, doors[ahead.side, 1]]
                < distance[robot.row, doors[ahead.side, 0]]
            ):
                robot.corridor, robot.side = ahead.corridor, ahead.side


def count_robot(graph: Graph, ways: Ways, corridors: Corridors, robot: Any) -> None:
    """Count a robot as inside a corridor or as coming to one, by the side that it drives from."""
    here, number, position = int(robot.at), corridors.number, corridors.position
    there = next_waypoint(graph, ways, robot.row, here)
    if number[here] != NOBODY and there != NOBODY:
        stays = number[there] == number[here]
        goes_back = position[there] < position[here] if stays else position[here] == 0
        inside = corridors.states[number[here]].inside
        inside[1 if goes_back else 0] += 1
        return
    for _ in range(AHEAD - 1):
        if there != NOBODY and number[there] == NOBODY:
            there = next_waypoint(graph, ways, robot.row, there)
    if there != NOBODY and number[there] != NOBODY:
        robot.corridor, robot.side = number[there], min(position[there], 1)
        coming = corridors.states[number[there]].coming
        coming[robot.side] += 1
