"""The random walk: straight runs, turns in place between them, and turning from obstacles."""

import math
from dataclasses import dataclass

from swarmsplit.tasks.random_numbers import WALKS, branch, draw
from swarmsplit.tasks.vote.model import RobotModel

RIGHT, AHEAD, LEFT = -1, 0, 1
"""The three motions. Each is the sign of its turn."""

FOREVER = 2**62


@dataclass(slots=True)
class Walk:
    """Where a robot is in its walk. Opinions have no effect on it."""

    seed: int = 0
    draws: int = 0
    motion: int = AHEAD
    turn: int = 0
    """Steps left of the turn that comes before the run."""
    run: int = 0
    """Steps left of the straight run."""
    avoiding: bool = False


def start_walk(walk: Walk, seed: int, seat: int, model: RobotModel) -> None:
    """Start a blank walk on its first run in the trial with this seed."""
    walk.seed = branch(branch(seed, WALKS), seat)
    walk.run = _run_length(walk, model)


def steer(walk: Walk, blocked: bool, model: RobotModel) -> int:
    """Choose the motion, and return how many steps it lasts unless ``blocked`` changes."""
    if walk.run == 0:
        degrees = (2 * draw(walk) - 1) * model.max_turn
        walk.motion = LEFT if degrees > 0 else RIGHT
        walk.turn = int(abs(degrees) / model.turn_rate + 0.5)
        walk.run = _run_length(walk, model)
    if walk.turn > 0:
        return walk.turn
    if blocked and not walk.avoiding:
        walk.motion = LEFT if draw(walk) < model.avoid_left else RIGHT
    walk.avoiding = blocked
    if blocked:
        return FOREVER
    walk.motion = AHEAD
    return walk.run


def proceed(walk: Walk, steps: int) -> None:
    """Spend ``steps`` on the chosen motion: no more than ``steer`` allowed."""
    if walk.turn > 0:
        walk.turn -= steps
    elif not walk.avoiding:
        walk.run -= steps


def _run_length(walk: Walk, model: RobotModel) -> int:
    return max(1, int(0.5 - model.mean_run * math.log(1 - draw(walk))))
