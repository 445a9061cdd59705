"""Our engine's predicted accuracy for Thymios, beside the same rules run in Enki.

Both use a walled 2 m floor of 10 cm tiles, redrawn for each trial, and a centralized vote. Enki's
robots read its infrared sensors through the driver's conversions, and count distance by their wheel
encoders. Enki is GPL, and runs only in this script's worker processes.
"""

import argparse
import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.robot import Robot, verdict
from swarmsplit.tasks.vote.world import World

sys.path.append(str(Path(__file__).parents[1] / "rehearsal"))

# A Thymio is 11 cm wide, and its sensors, 8 cm ahead of the axle, see about 12 cm.
MODEL = RobotModel(body_radius=0.8, sensor_range=1.2, explore_min=300, explore_max=500)
WORLD, TILE, STEP = World(fill=0.56, size=(20, 20)), 0.1, 0.1
SIZES, TARGET = (1, 5, 15), 0.05


def trial(threshold, robots, seed):
    """Return whether the team was right, the share of robots that were, and their samples."""
    import enki_world

    random, floor = np.random.default_rng([robots, seed]), WORLD.floor(seed)
    places = []
    while len(places) < robots:
        place = tuple(random.uniform(0.1, 1.9, 2).tolist())
        places += [place] * all(math.dist(place, other) > 0.18 for other in places)
    poses = [(*place, random.uniform(0, math.tau)) for place in places]
    pen = enki_world.Pen(np.kron(floor.tiles, np.ones((10, 10))), poses)
    pen.world.setRandomSeed(seed)
    team = [
        Robot("centralized", MODEL, seed=seed, seat=seat, needs_evidence=True)
        for seat in range(robots)
    ]
    for _ in range(5 * MODEL.explore_max):
        pen.step(STEP)
        ballots = [robot.ballot for robot in team]
        if verdict(ballots):
            break
        for seat, (robot, body) in enumerate(zip(team, pen.thymios, strict=True)):
            nearest = enki_world.proximity(max(list(body.proximitySensorValues)[:5]))
            speed = (body.leftEncoder + body.rightEncoder) / 200
            forward, turn = robot.step(
                blocked=0 < nearest <= MODEL.sensor_range * TILE,
                on_white=body.groundSensorValues[0] >= threshold,
                heard=lambda: {i: b for i, b in enumerate(ballots) if i != seat},  # noqa: B023
                travelled=speed * STEP / TILE * (body.leftSpeed == body.rightSpeed),
            )
            enki_world.drive(body, forward * TILE / STEP, turn / STEP)
    alone = np.mean([ballot.first_opinion == floor.truth for ballot in ballots])
    return verdict(ballots) == floor.truth, alone, np.mean([robot.samples for robot in team])


def main(trials, threshold):
    ours = run_sweep(Sweep(WORLD, "centralized", SIZES, 10 * trials, True, MODEL)).tallies
    print(
        f"{'robots':>6}{'our engine':>12}{'Enki':>16}{'gap':>8}   one robot (ours, Enki), samples"
    )
    gaps = []
    with ProcessPoolExecutor() as pool:
        for robots, tally in zip(SIZES, ours, strict=True):
            found = list(pool.map(partial(trial, threshold, robots), range(trials), chunksize=10))
            right, alone, samples = np.mean(found, axis=0)
            gaps.append(right - tally.accuracy)
            error = math.sqrt(right * (1 - right) / trials)
            print(
                f"{robots:>6}{tally.accuracy:>12.3f}{right:>8.3f} ± {error:.3f}{gaps[-1]:>+8.3f}"
                f"   {tally.individual_accuracy:.3f}, {alone:.3f}, {samples:.1f}",
                flush=True,
            )
    return max(map(abs, gaps)) <= TARGET


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=400)
    about = (
        "the driver's ground.threshold; this is half way from black to white, and its own is 200"
    )
    parser.add_argument("--threshold", type=int, default=515, help=about)
    sys.exit(not main(**vars(parser.parse_args())))
