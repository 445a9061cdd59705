"""Many trials of one team size, in one call to compiled code."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from swarmsplit.errors import InputError
from swarmsplit.tasks import random_numbers
from swarmsplit.tasks.compiler import admit, entry_point, switch
from swarmsplit.tasks.tracks import MOST_ROWS, check_length
from swarmsplit.tasks.vote import belief, placement, walk
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.engine import crowding, marking, neighbours, rays, roaming, state, voting
from swarmsplit.tasks.vote.engine.rule_errors import PLAIN
from swarmsplit.tasks.vote.engine.rule_link import link_rule, plain_link
from swarmsplit.tasks.vote.engine.state import (
    Bodies,
    Crowd,
    Floats,
    Integers,
    Neighbours,
    Records,
    RuleLink,
    TeamState,
)
from swarmsplit.tasks.vote.floors import PATTERNS
from swarmsplit.tasks.vote.floors.pattern import Tiles
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import BLACK, WHITE
from swarmsplit.tasks.vote.placement import Poses
from swarmsplit.tasks.vote.tally import Batch
from swarmsplit.tasks.vote.tracks import Marks
from swarmsplit.tasks.vote.world import World

admit(random_numbers, belief, walk, placement, marking, rays, roaming, neighbours, crowding, voting)

_RANDOM_PATTERNS = [name for name, pattern in PATTERNS.items() if pattern.random]
_paint = switch([PATTERNS[name].paint for name in _RANDOM_PATTERNS])
_KEEP_FLOOR = -1


class _Ending(NamedTuple):
    """The results of some trials, and the state in which the last one left the engine."""

    batch: Batch
    model: state.Settings
    team: TeamState
    bodies: Bodies
    crowd: Crowd
    near: Neighbours
    start: Poses


def run_trials(
    world: World,
    controller: str,
    robots: int,
    interference: bool,
    model: RobotModel,
    seeds: Integers,
    sensor_errors: Sequence[float] = (),
) -> Batch:
    """Run one trial for each seed. The caller has checked that the team fits."""
    return _run(world, controller, robots, interference, model, seeds, sensor_errors).batch


def mark_trial(
    world: World, controller: str, robots: int, interference: bool, model: RobotModel, seed: int
) -> Marks:
    """Run the trial with this seed, and return the marks of its tracks."""
    end = _run(world, controller, robots, interference, model, np.array([seed]), (), MOST_ROWS)
    steps, bodies = int(end.batch.steps[0]), end.bodies
    _bring_up(end.team, bodies, end.crowd, end.near, int(end.team.clock.max()), steps, end.model)
    check_length(bodies.marked[0] + 2 * robots)
    for seat in range(robots):
        marking.mark(bodies, 0, seat, end.start[seat, 0], end.start[seat, 1], math.nan)
        marking.mark(bodies, steps, seat, bodies.x[seat], bodies.y[seat], math.nan)
    return bodies.marks[: bodies.marked[0]]


def _run(
    world: World,
    controller: str,
    robots: int,
    interference: bool,
    model: RobotModel,
    seeds: Integers,
    sensor_errors: Sequence[float],
    marks: int = 0,
) -> _Ending:
    if world.redrawn:
        tiles, pattern = np.empty(world.size[::-1], np.bool_), _RANDOM_PATTERNS.index(world.pattern)
    else:
        tiles, pattern = _fixed_tiles(world), _KEEP_FLOOR
    batch, team = Batch.blank(len(seeds), robots), state.new_team(robots)
    errors = np.full(robots, sensor_errors or model.sensor_error, float)
    end = _Ending(
        batch,
        state.Settings(**vars(model) | {"sensor_error": float(errors.max())}),
        team,
        state.new_bodies(tiles, robots, model.radius(interference), model, marks),
        state.new_crowd(robots),
        state.new_neighbours(*world.size, robots if interference else 0),
        np.empty((robots, 3)),
    )
    arguments = (
        batch,
        np.ascontiguousarray(seeds, np.int64),
        (pattern, world.white_tiles, WHITE if world.truth == BLACK else BLACK),
        list(CONTROLLERS).index(controller) if controller in CONTROLLERS else 0,
        end.model,
        team,
        end.bodies,
        end.crowd,
        end.near,
        np.zeros(3, state.POLL),
        end.start,
        errors,
    )
    with link_rule(controller, team.beliefs) as link:
        if _run_trials(*arguments, link):
            return end
    with plain_link(controller, team.beliefs) as link:  # This raises an error with the line.
        _run_trials(*arguments, link)
    raise InputError(f"{controller} fails when it is compiled, but not as plain Python; {PLAIN}")


@lru_cache(maxsize=32)
def _fixed_tiles(world: World) -> Tiles:
    return np.ascontiguousarray(world.floor(0).tiles)


@entry_point
def _run_trials(
    batch: Batch,
    seeds: Integers,
    floor: tuple[int, int, int],
    controller: int,
    model: RobotModel,
    team: TeamState,
    bodies: Bodies,
    crowd: Crowd,
    near: Neighbours,
    polls: Records,
    poses: Poses,
    sensor_errors: Floats,
    link: RuleLink,
) -> bool:
    robots, (height, width), (pattern, white, wrong) = len(poses), bodies.tiles.shape, floor
    for trial in range(len(seeds)):
        seed = seeds[trial]
        if pattern != _KEEP_FLOOR:
            _paint(pattern, bodies.tiles, white, random_numbers.branch(seed, random_numbers.FLOOR))
        placement.place(poses, width, height, bodies.radius, seed)
        for seat in range(robots):
            bodies.x[seat], bodies.y[seat] = poses[seat, 0], poses[seat, 1]
            bodies.cos[seat], bodies.sin[seat] = math.cos(poses[seat, 2]), math.sin(poses[seat, 2])
            team.beliefs[seat] = team.ballots[seat] = team.beliefs[robots]
            team.walks[seat] = team.walks[robots]
            belief.start_belief(team.beliefs[seat], seed, seat, model)
            team.beliefs[seat].sensor_error = sensor_errors[seat]
            if team.beliefs[seat].faulty:
                team.beliefs[seat].misled = wrong
                belief.observe(team.beliefs[seat], 0.0, False, model)
            walk.start_walk(team.walks[seat], seed, seat, model)
            team.due[seat] = 0 if link.address else team.beliefs[seat].due
            team.clock[seat] = 0
        crowding.forget(crowd, near)

        ending = voting.decide(team, bodies, crowd, near, polls, controller, link, model)
        if ending[0] == voting.FAILED:
            return False

        batch.decisions[trial], batch.steps[trial] = ending
        for seat in range(robots):
            batch.first_opinions[trial, seat] = team.beliefs[seat].first_opinion
            batch.samples[trial, seat] = team.beliefs[seat].samples
    return True


@entry_point
def _bring_up(
    team: TeamState,
    bodies: Bodies,
    crowd: Crowd,
    near: Neighbours,
    last_vote: int,
    until: int,
    model: RobotModel,
) -> None:
    """Move all robots to the end of their trial, which moves them only as far as its votes need."""
    if bodies.radius > 0:
        crowding.jostle(team, bodies, crowd, near, last_vote, until, model)
    else:
        for seat in range(len(team.clock)):
            roaming.roam(team, bodies, seat, until, model)
