"""Without interference, a robot's path is its own: it jumps from one event on it to the next."""

from swarmsplit.tasks.vote.belief import Belief, observe, steps_to_sample
from swarmsplit.tasks.vote.engine.marking import mark_motion
from swarmsplit.tasks.vote.engine.rays import along_rays, sees_wall, turned
from swarmsplit.tasks.vote.engine.state import LONGEST_TURN, Bodies, TeamState, unsigned
from swarmsplit.tasks.vote.floors.pattern import Tiles
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.walk import AHEAD, proceed, steer


def roam(team: TeamState, bodies: Bodies, seat: int, until: int, model: RobotModel) -> None:
    """Bring one robot to the step ``until``, a whole run or turn at a time."""
    # Compiled twice, as the mere chance of a mark slows the loop by a seventh.
    if len(bodies.marks):
        _roam(team, bodies, seat, until, model, True)
    else:
        _roam(team, bodies, seat, until, model, False)


def _roam(
    team: TeamState, bodies: Bodies, seat: int, until: int, model: RobotModel, marks: bool
) -> None:
    walk, turns, reach = team.walks[seat], bodies.turns, model.sensor_range
    height, width = bodies.tiles.shape
    x, y, cos, sin = bodies.x[seat], bodies.y[seat], bodies.cos[seat], bodies.sin[seat]
    left = until - team.clock[seat]
    while left > 0:
        before = walk.motion
        steps = min(left, steer(walk, sees_wall(x, y, cos, sin, width, height, reach), model))
        if marks:
            mark_motion(bodies, until - left, seat, x, y, before, walk.motion)
        if walk.motion == AHEAD:
            free = min(_free(x, width, cos, sin, reach), _free(y, height, sin, cos, reach))
            steps = 1 + int(min(free / model.speed, steps - 1))
            _sample_run(team.beliefs[seat], bodies.tiles, x, y, cos, sin, steps, model)
            x, y = x + steps * model.speed * cos, y + steps * model.speed * sin
        else:
            most, start = min(steps, LONGEST_TURN), (cos, sin)
            for steps in range(1 if walk.avoiding else most, most + 1):
                cos, sin = turned(*start, turns[steps, 0], walk.motion * turns[steps, 1])
                if not sees_wall(x, y, cos, sin, width, height, reach):
                    break
        proceed(walk, steps)
        left -= steps
    bodies.x[seat], bodies.y[seat], bodies.cos[seat], bodies.sin[seat] = x, y, cos, sin
    team.clock[seat] = until


def on_white(tiles: Tiles, x: float, y: float) -> bool:
    """Read the ground sensor."""
    return tiles[unsigned(y), unsigned(x)]


def _free(position: float, side: float, along: float, across: float, reach: float) -> float:
    """Return how far the robot can drive before a ray reaches the wall that it nears on an axis."""
    gap = (side - position if along > 0 else position) - reach * along_rays(abs(along), across)
    return gap / max(abs(along), 1e-300)


def _sample_run(
    belief: Belief,
    tiles: Tiles,
    x: float,
    y: float,
    cos: float,
    sin: float,
    steps: int,
    model: RobotModel,
) -> None:
    done = 0
    while belief.exploring and done < steps:
        stride = min(steps_to_sample(belief, model), steps - done)
        done += stride
        white = on_white(tiles, x + done * model.speed * cos, y + done * model.speed * sin)
        observe(belief, stride * model.speed, white, model)
