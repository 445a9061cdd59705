"""With interference, all bodies move in step, but a robot's rules run only when they have news.

Most robots in a crowd are blocked by a wall or by whoever blocked them a step ago. One vector pass
finds those; only the rest search their neighbours. Loops first put the robots that need work on a
shortlist, without branching, because a mispredicted branch costs more than the work itself.
"""

from swarmsplit.sim.batch.neighbours import list_neighbours
from swarmsplit.sim.batch.rays import sees_robot, sees_wall, turned
from swarmsplit.sim.batch.roaming import on_white
from swarmsplit.sim.batch.state import Bodies, Crowd, Neighbours, Team
from swarmsplit.swarm.mind import observe, steps_to_sample
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.walk import AHEAD, proceed, steer

_LIST_LIFE = 16  # steps


def jostle(
    team: Team,
    bodies: Bodies,
    crowd: Crowd,
    lists: Neighbours,
    start: int,
    until: int,
    model: RobotModel,
) -> None:
    """Move all bodies from the step ``start`` to the step ``until``."""
    reach = bodies.radius + model.sensor_range
    for now in range(start, until):
        if now % _LIST_LIFE == 0:
            closing = 2 * model.speed * (_LIST_LIFE - 1)
            list_neighbours(lists, bodies, reach + bodies.radius + closing)
        _check_suspects(bodies, crowd, reach)
        _search_neighbours(bodies, crowd, lists, reach)
        _steer_woken(team, bodies, crowd, now, model)
        _move(bodies, crowd, model)


def catch_up(
    team: Team, bodies: Bodies, crowd: Crowd, seat: int, now: int, model: RobotModel
) -> None:
    """Tell a robot's rules what its body has done since they last ran, and wake them."""
    walk, steps = team.walks[seat], now - team.clock[seat]
    proceed(walk, steps)
    if walk.motion == AHEAD:
        white = on_white(bodies.tiles, bodies.x[seat], bodies.y[seat])
        observe(team.minds[seat], steps * model.speed, white, model)
    team.clock[seat] = crowd.wake[seat] = now


def _check_suspects(bodies: Bodies, crowd: Crowd, reach: float) -> None:
    height, width = bodies.tiles.shape
    for seat in range(len(bodies.x)):
        crowd.suspect_x[seat] = bodies.x[crowd.suspect[seat]]
        crowd.suspect_y[seat] = bodies.y[crowd.suspect[seat]]
    for seat in range(len(bodies.x)):
        x, y, cos, sin = bodies.x[seat], bodies.y[seat], bodies.cos[seat], bodies.sin[seat]
        dx, dy = crowd.suspect_x[seat] - x, crowd.suspect_y[seat] - y
        wall = sees_wall(x, y, cos, sin, width, height, reach)
        crowd.sees[seat] = wall | sees_robot(dx, dy, cos, sin, bodies.radius, reach)


def _search_neighbours(bodies: Bodies, crowd: Crowd, lists: Neighbours, reach: float) -> None:
    unsure = 0
    for seat in range(len(lists.counts)):
        crowd.shortlist[unsure] = seat
        unsure += 1 - crowd.sees[seat]
    for entry in range(unsure):
        seat = suspect = crowd.shortlist[entry]
        x, y, cos, sin = bodies.x[seat], bodies.y[seat], bodies.cos[seat], bodies.sin[seat]
        for index in range(lists.counts[seat]):
            other = lists.seats[seat, index]
            if sees_robot(bodies.x[other] - x, bodies.y[other] - y, cos, sin, bodies.radius, reach):
                suspect = other
        crowd.suspect[seat] = suspect
        crowd.sees[seat] = suspect != seat


def _steer_woken(team: Team, bodies: Bodies, crowd: Crowd, now: int, model: RobotModel) -> None:
    woken = 0
    for seat in range(len(team.clock)):
        crowd.shortlist[woken] = seat
        woken += (crowd.sees[seat] != crowd.blocked[seat]) | (crowd.wake[seat] == now)
    for entry in range(woken):
        seat = crowd.shortlist[entry]
        mind, walk = team.minds[seat], team.walks[seat]
        catch_up(team, bodies, crowd, seat, now, model)
        steps = steer(walk, crowd.sees[seat] != 0, model)
        if walk.motion == AHEAD and mind.exploring:
            steps = min(steps, steps_to_sample(mind, model))
        crowd.wake[seat] = now + steps
        crowd.blocked[seat] = crowd.sees[seat]
        crowd.motion[seat] = walk.motion


def _move(bodies: Bodies, crowd: Crowd, model: RobotModel) -> None:
    turn_cos, turn_sin = bodies.turns[1, 0], bodies.turns[1, 1]
    for seat in range(len(bodies.x)):
        motion, cos, sin = crowd.motion[seat], bodies.cos[seat], bodies.sin[seat]
        forward, by_cos = (model.speed, 1.0) if motion == AHEAD else (0.0, turn_cos)
        bodies.x[seat] += forward * cos
        bodies.y[seat] += forward * sin
        bodies.cos[seat], bodies.sin[seat] = turned(cos, sin, by_cos, motion * turn_sin)
