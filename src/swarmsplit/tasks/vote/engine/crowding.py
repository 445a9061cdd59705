"""With interference, all bodies move in step, but a robot's rules run only when they have news.

At each step, one pass on lanes tests every robot against the walls and against one suspect: the
robot that was last found nearest to its rays. While those keep it blocked, nothing else matters.
Otherwise it searches its neighbours again, but only once the second nearest could be in sight.

Robots are taken in blocks, and a set of them is an integer with a bit for each. That spares a
branch for each robot and step, which the processor would often mispredict.
"""

import math

from swarmsplit.tasks.vote.belief import observe, steps_to_sample
from swarmsplit.tasks.vote.engine.lanes import WIDTH, gather, load, lowest_bit, store
from swarmsplit.tasks.vote.engine.marking import mark_motion
from swarmsplit.tasks.vote.engine.neighbours import (
    list_neighbours,
    nearest_to_rays,
    note_positions,
    sort_into_cells,
)
from swarmsplit.tasks.vote.engine.rays import miss_squared, sees_wall, turned
from swarmsplit.tasks.vote.engine.roaming import on_white
from swarmsplit.tasks.vote.engine.state import BLOCK, Bodies, Crowd, Neighbours, TeamState, unsigned
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.walk import AHEAD, proceed, steer

# For how many steps the cells, the positions noted in them, and a neighbour list are used.
_CELL_LIFE, _NOTE_LIFE, _LIST_LIFE = 32, 4, 14


def forget(crowd: Crowd, near: Neighbours) -> None:
    """Make every robot search and steer at step 0 of a new trial."""
    for seat in range(len(near.expiry)):
        near.expiry[seat] = crowd.wake[seat] = crowd.next_miss[seat] = 0
        crowd.horizon[seat] = math.inf


def jostle(
    team: TeamState,
    bodies: Bodies,
    crowd: Crowd,
    near: Neighbours,
    start: int,
    until: int,
    model: RobotModel,
) -> None:
    """Move all bodies from the step ``start`` to the step ``until``."""
    for now in range(start, until):
        if now % _CELL_LIFE == 0:
            sort_into_cells(near, bodies)
        if now % _NOTE_LIFE == 0:
            note_positions(near, bodies)
        for block in range(len(crowd.blocked)):
            first, turning = block * BLOCK, crowd.turning[block]
            size = min(len(team.clock) - first, BLOCK)
            blocked, doubtful, due = _check(bodies, crowd, first, size, now, model)
            heedful = (due | ~turning) & (1 << size) - 1

            searching = heedful & doubtful & ~blocked
            while searching:
                lane = lowest_bit(searching)
                searching &= searching - 1
                blocked |= _search(bodies, crowd, near, unsigned(first + lane), now, model) << lane

            woken = heedful & (due | blocked ^ crowd.blocked[block])
            turning &= ~woken
            while woken:
                lane = lowest_bit(woken)
                woken &= woken - 1
                seat = unsigned(first + lane)
                catch_up(team, bodies, crowd, seat, now, model)
                walk, before = team.walks[seat], team.walks[seat].motion
                _steer(team, crowd, seat, blocked >> lane & 1 == 1, now, model)
                mark_motion(bodies, now, seat, bodies.x[seat], bodies.y[seat], before, walk.motion)
                turning |= (walk.turn > 0) << lane
            crowd.blocked[block], crowd.turning[block] = blocked, turning
        _move(bodies, crowd, len(team.clock), model)


def catch_up(
    team: TeamState, bodies: Bodies, crowd: Crowd, seat: int, now: int, model: RobotModel
) -> None:
    """Tell a robot's rules what its body has done since they last ran, and wake them."""
    walk, steps = team.walks[seat], now - team.clock[seat]
    proceed(walk, steps)
    if walk.motion == AHEAD:
        white = on_white(bodies.tiles, bodies.x[seat], bodies.y[seat])
        observe(team.beliefs[seat], steps * model.speed, white, model)
    team.clock[seat] = crowd.wake[seat] = now


def _check(
    bodies: Bodies, crowd: Crowd, first: int, size: int, now: int, model: RobotModel
) -> tuple[int, int, int]:
    """Return who sees a wall or their suspect, who might see another robot, and who is due."""
    height, width = bodies.tiles.shape
    radius, reach = bodies.radius, bodies.radius + model.sensor_range
    blocked = doubtful = due = 0
    for lane in range(0, size, WIDTH):
        seat = first + lane
        x, y = load(bodies.x, seat), load(bodies.y, seat)
        cos, sin = load(bodies.cos, seat), load(bodies.sin, seat)
        dx = gather(bodies.x, crowd.suspect, seat) - x
        dy = gather(bodies.y, crowd.suspect, seat) - y
        sees_suspect = miss_squared(dx, dy, cos, sin, radius, reach) < radius * radius
        blocked |= (sees_suspect | sees_wall(x, y, cos, sin, width, height, reach)) << lane
        horizon = load(crowd.horizon, seat)
        doubtful |= (load(crowd.next_miss, seat) < horizon * horizon) << lane
        due |= (load(crowd.wake, seat) < now + 1) << lane
    return blocked, doubtful, due


def _search(
    bodies: Bodies, crowd: Crowd, near: Neighbours, seat: int, now: int, model: RobotModel
) -> bool:
    """Find a robot's new suspect, and return whether it sees that."""
    radius, reach, closing = bodies.radius, bodies.radius + model.sensor_range, 2 * model.speed
    if near.expiry[seat] <= now:
        near.expiry[seat] = now + _LIST_LIFE
        distance = reach + radius + closing * _LIST_LIFE + model.speed * (now % _NOTE_LIFE)
        list_neighbours(near, bodies, seat, distance, model.speed * (now % _CELL_LIFE))
    crowd.suspect[seat], miss, next_miss = nearest_to_rays(near, bodies, seat, reach)
    unlisted = radius + closing * (near.expiry[seat] - now)  # the nearest that any other can be
    crowd.next_miss[seat], crowd.horizon[seat] = min(next_miss, unlisted * unlisted), radius
    return miss < radius * radius


def _steer(
    team: TeamState, crowd: Crowd, seat: int, blocked: bool, now: int, model: RobotModel
) -> None:
    belief, walk = team.beliefs[seat], team.walks[seat]
    steps = steer(walk, blocked, model)
    if walk.motion == AHEAD and belief.exploring:
        steps = min(steps, steps_to_sample(belief, model))
    crowd.wake[seat], crowd.motion[seat] = now + steps, walk.motion


def _move(bodies: Bodies, crowd: Crowd, robots: int, model: RobotModel) -> None:
    turn_cos, turn_sin = bodies.turns[1, 0], bodies.turns[1, 1]
    sweep = (bodies.radius + model.sensor_range) * math.radians(model.turn_rate)
    for seat in range(0, robots, WIDTH):
        motion, cos, sin = load(crowd.motion, seat), load(bodies.cos, seat), load(bodies.sin, seat)
        ahead = 1.0 - abs(motion)
        forward = ahead * model.speed
        store(bodies.x, seat, load(bodies.x, seat) + forward * cos)
        store(bodies.y, seat, load(bodies.y, seat) + forward * sin)
        cos, sin = turned(cos, sin, max(ahead, turn_cos), motion * turn_sin)
        store(bodies.cos, seat, cos)
        store(bodies.sin, seat, sin)
        # A ray's tip moves by at most `forward` or `sweep`, and another robot by at most `speed`.
        closer = max(forward, abs(motion) * sweep) + model.speed
        store(crowd.horizon, seat, load(crowd.horizon, seat) + closer)
