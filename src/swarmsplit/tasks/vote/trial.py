"""One team deciding once, a step at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.tasks.kind import Trial
from swarmsplit.tasks.vote.belief import is_faulty
from swarmsplit.tasks.vote.controllers import is_local
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.placement import Poses
from swarmsplit.tasks.vote.robot import Ballot, Robot, verdict

if TYPE_CHECKING:
    from swarmsplit.tasks.vote.bullet import Arena


@dataclass(frozen=True, kw_only=True)
class VoteTrial(Trial):
    """How a trial ended."""

    decision: Opinion
    """``NONE`` after a time-out."""
    truth: Opinion
    first_opinions: tuple[Opinion, ...]
    samples: tuple[int, ...]
    """For each robot, the samples behind its first opinion."""

    @property
    def correct(self) -> bool:
        """Whether the team agreed on the true colour."""
        return self.decision == self.truth


def step_through(
    arena: "Arena",
    controller: str,
    model: RobotModel,
    seed: int,
    truth: Opinion,
    sensor_errors: Sequence[float] = (),
    watch: Callable[[Poses, Sequence[int]], None] | None = None,
) -> VoteTrial:
    """Run a trial one step at a time. The ROS nodes and the batch engine match this loop.

    ``watch`` is shown the poses and the opinions after each step.
    """
    team = [
        Robot(controller, model, seed=seed, seat=seat, sensor_errors=sensor_errors)
        for seat in range(len(arena.poses))
    ]
    local = is_local(controller)
    ballots = [robot.ballot for robot in team]

    neighbours = cache(arena.neighbours)

    def heard(seat: int) -> dict[int, Ballot]:
        others = np.flatnonzero(neighbours()[seat]).tolist() if local else range(len(team))
        return {other: ballots[other] for other in others if other != seat}

    ears = [partial(heard, seat) for seat in range(len(team))]
    faulty = [is_faulty(int(seed), seat, model.faulty) for seat in range(len(team))]
    steps = 0
    while True:
        ranges, on_white = arena.sense()
        neighbours.cache_clear()
        readings = zip(np.isfinite(ranges.min(axis=1)).tolist(), on_white.tolist(), strict=True)
        commands = [
            robot.step(blocked=blocked, on_white=white, heard=ear)
            for robot, ear, (blocked, white) in zip(team, ears, readings, strict=True)
        ]
        ballots = [robot.ballot for robot in team]
        steps += 1
        arena.step(*zip(*commands, strict=True))
        if watch:
            watch(arena.poses, [ballot.opinion for ballot in ballots])
        if (decision := verdict(ballots, faulty)) or steps == model.timeout:
            return VoteTrial(
                decision=decision,
                truth=truth,
                steps=steps,
                timed_out=not decision,
                first_opinions=tuple(ballot.first_opinion for ballot in ballots),
                samples=tuple(robot.samples for robot in team),
            )
