"""One round in an arena, and what viewers are told of it."""

import math
import time
from collections.abc import Collection
from typing import Protocol

import numpy as np
from swarmsplit_interfaces import msg

from swarmsplit.curves.curve import Floats
from swarmsplit.errors import InputError, RunError
from swarmsplit.messages import topics
from swarmsplit.records.rounds import PublishedPlan, Team
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Scale
from swarmsplit.tasks.vote.bullet import Arena
from swarmsplit.tasks.vote.controllers import is_local

_FULL_RATE = 4  # More arenas share the snapshots of this many, as every viewer must read them all.


class ArenaRound:
    """A team's bodies on this round's floor."""

    def __init__(self, published: PublishedPlan, team: Team, world: object, *, gui: bool) -> None:
        self.planner, self.round = published.planner, published.plan.round
        self.team, self.model, self.teams = team, published.model, len(published.plan.teams)
        self.local = is_local(team.task.controller)
        self.step = 0
        simulation = team.task.simulation(self.model, world)
        simulation.check_team(len(team.robots))
        try:
            self.arena: Arena = simulation.arena(len(team.robots), team.seed, gui)
        except InputError as error:  # No fault of the plan, so not a message to drop.
            raise RunError(str(error)) from None
        self.floor = self.arena.floor

    def is_for(self, planner: int, round: int) -> bool:
        return (planner, round) == (self.planner, self.round)


class Mode(Protocol):
    """How an arena talks with its robots."""

    def end(self) -> None:
        """End the round."""

    def begin(self, current: ArenaRound) -> None:
        """Start a round."""

    def miss(self, lost: Collection[str]) -> None:
        """The planner misses these members."""


class Snapshots:
    """Publishes floors, and snapshots of the arena at a capped rate."""

    def __init__(self, node: FleetNode, scale: Scale) -> None:
        self._scale = scale
        rate = node.setting(parameters.STATE_RATE)
        self._period, self._due = 1 / rate, 0.0
        self._shares_rate = not node.is_given(parameters.STATE_RATE)
        self._floors, self._states = node.offer(topics.FLOORS), node.offer(topics.ARENAS)

    def show_floor(self, current: ArenaRound) -> None:
        self._due = 0.0
        width, height = current.floor.size
        floor = msg.Floor(
            round=current.round,
            task=current.team.task.name,
            width=width,
            height=height,
            tile_size=self._scale.metres,
            tiles=current.floor.tiles.astype(np.uint8).tobytes(),
            truth=int(current.floor.truth),
        )
        self._floors.publish(floor)

    def is_due(self) -> bool:
        return time.monotonic() >= self._due

    def show(
        self, current: ArenaRound, seats: list[int], opinions: list[int], ranges: Floats
    ) -> None:
        """Publish the robots in ``seats``. ``opinions`` and ``ranges`` have all seats."""
        sharing = max(current.teams / _FULL_RATE, 1) if self._shares_rate else 1
        self._due = time.monotonic() + self._period * sharing
        metres, model, poses = self._scale.metres, current.model, current.arena.poses[seats]
        state = msg.ArenaState(
            round=current.round,
            task=current.team.task.name,
            step=current.step,
            time=current.step * self._scale.seconds,
            robots=[current.team.robots[seat] for seat in seats],
            x=(poses[:, 0] * metres).tolist(),
            y=(poses[:, 1] * metres).tolist(),
            heading=poses[:, 2].tolist(),
            opinions=[int(opinions[seat]) for seat in seats],
            ranges=(ranges[seats] * metres).ravel().tolist(),
            body_radius=model.radius(current.team.task.interference) * metres,
            sensor_range=model.sensor_range * metres,
            radio_range=model.radio_range * metres if current.local else math.inf,
        )
        self._states.publish(state)
