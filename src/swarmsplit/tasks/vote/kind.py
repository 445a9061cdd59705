"""The vote as a kind of task."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields, replace
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.curves import Curve
from swarmsplit.errors import SettingError
from swarmsplit.files.document import Entry
from swarmsplit.files.text import Notify
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.tracks import Tracks
from swarmsplit.tasks.vote import calibration, placement, world_file
from swarmsplit.tasks.vote.controllers import CONTROLLERS, ignored_by, is_local
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.robot import Robot
from swarmsplit.tasks.vote.rules import choice, code
from swarmsplit.tasks.vote.rules.rule import DEFINED
from swarmsplit.tasks.vote.tally import Batch, VoteTally, individual_accuracy
from swarmsplit.tasks.vote.tracks import Follower, tracks_of
from swarmsplit.tasks.vote.trial import VoteTrial, step_through
from swarmsplit.tasks.vote.world import World

if TYPE_CHECKING:
    from swarmsplit.tasks.vote.bullet import Arena

_OF_MODEL = tuple(field.name for field in fields(RobotModel))
# Robots times trials that take some tens of milliseconds. Local votes, interference and a rule's
# ticks each make a trial several times slower.
_AT_ONCE, _SLOWER = 8192, 4


class Vote(Kind):
    """A team samples a black and white floor, and decides which colour covers more of it."""

    world: World
    has_nodes = votes = True
    states = ("exploring", "says black", "says white")
    tally_type = VoteTally

    @classmethod
    def read_world(cls, entry: Entry, notify: Notify) -> World:
        return world_file.read_world(entry, notify)

    @classmethod
    def load_world(cls, name: str, notify: Notify) -> World:
        return world_file.load_world(name, notify=notify)

    @classmethod
    def all_settings(cls) -> dict[str, float]:
        rules = (choice.settings_of(choice.rule_of(name)) for name in choice.controller_names())
        return {**vars(RobotModel()), "fill": 0.55, **{k: v for r in rules for k, v in r.items()}}

    def with_settings(self, given: Mapping[str, float]) -> "Vote":
        if "fill" in given and self.world.rows is not None:
            raise SettingError("fill", "needs a world with a pattern; this one's tiles are fixed")
        name, own = choice.split_controller(self.controller)
        own |= {key: given[key] for key in choice.settings_of(choice.rule_of(name)) if key in given}
        model: dict = {key: given[key] for key in _OF_MODEL if key in given}
        world = replace(self.world, fill=given["fill"]) if "fill" in given else self.world
        controller = choice.join_controller(name, own)
        return Vote(world, controller, self.interference, replace(self.model, **model))

    def used_settings(self) -> set[str]:
        own = choice.settings_of(choice.rule_of(self.controller))
        return {*_OF_MODEL, "fill", *own} - {*ignored_by(self.controller)}

    def prepare(self) -> str:
        rule = choice.new_rule(self.controller)
        return "" if self._rule_name in choice.BUILT_IN or not rule else code.digest(type(rule))

    def room(self) -> int | None:
        return placement.capacity(self.world, self.model) if self.interference else None

    def check_team(self, robots: int) -> None:
        placement.check_room(self.world, robots, self.model, self.interference)

    def trial(
        self, robots: int, seed: int, engine: str = "batch", sensor_errors: Sequence[float] = ()
    ) -> VoteTrial:
        self.check_team(robots)
        if engine == "batch":
            return self.run(robots, [seed], engine, sensor_errors).trial(0, self.world.truth)
        with self.arena(robots, seed) as arena:
            about = self.controller, self.model, seed, self.world.truth, sensor_errors
            return step_through(arena, *about)

    def run(
        self, robots: int, seeds: Sequence[int], engine: str, sensor_errors: Sequence[float] = ()
    ) -> Batch:
        if engine == "batch":
            from swarmsplit.tasks.vote.engine.trials import run_trials

            about = self.world, self.controller, robots, self.interference, self.model
            return run_trials(*about, np.asarray(seeds, np.int64), sensor_errors)
        batch = Batch.blank(len(seeds), robots)
        for row, seed in enumerate(seeds):
            trial = self.trial(robots, int(seed), engine, sensor_errors)
            batch.decisions[row], batch.steps[row] = trial.decision, trial.steps
            batch.first_opinions[row], batch.samples[row] = trial.first_opinions, trial.samples
        return batch

    def tally(self, robots: int, trials: Batch) -> VoteTally:
        return VoteTally.of(trials, self.world.truth)

    def trial_rows(self, trials: Batch) -> Iterator[dict[str, float]]:
        return trials.rows(self.world.truth)

    def tracks(self, robots: int, seed: int, engine: str) -> Tracks:
        if engine == "batch":
            from swarmsplit.tasks.vote.engine.trials import mark_trial

            about = self.world, self.controller, robots, self.interference, self.model
            return tracks_of(mark_trial(*about, seed))
        with self.arena(robots, seed) as arena:
            follower, truth = Follower(arena.poses), self.world.truth
            step_through(arena, self.controller, self.model, seed, truth, watch=follower.see)
        return tracks_of(follower.finish())

    def trials_at_once(self, robots: int) -> int:
        ticks = self.controller not in CONTROLLERS
        slower = _SLOWER ** (is_local(self.controller) + self.interference + ticks)
        return max(1, _AT_ONCE // slower // robots)

    def describe(self, tallies: Sequence[VoteTally]) -> dict[str, object]:
        name, given = choice.split_controller(self.controller)
        rule = choice.rule_of(self.controller)
        return {
            "floor_seed": self.world.seed,
            "controller": name,
            **({"settings": choice.settings_of(rule) | given} if rule else {}),
            "interference": self.interference,
            "model": asdict(self.model),
            "individual_accuracy": individual_accuracy(tallies),
        }

    def calibration(self, fleet: int | None = None) -> tuple[list[int], int]:
        # A local vote takes ten times as long to settle.
        return calibration.sizes(self.room()), 400 if is_local(self.controller) else 2000

    def curve(self, tallies: Sequence[VoteTally], may_end: bool, notify: Notify) -> Curve:
        return calibration.curve(tallies, self.room(), may_end, notify)

    def arena(self, robots: int, seed: int, gui: bool = False) -> "Arena":
        from swarmsplit.tasks.vote.bullet import Arena

        floor = self.world.floor(seed)
        return Arena(floor, robots, self.model, interference=self.interference, seed=seed, gui=gui)

    def robot(self, seed: int, seat: int, sensor_errors: Sequence[float], real: bool) -> Robot:
        own = {"seed": seed, "seat": seat}
        return Robot(
            self.controller, self.model, **own, needs_evidence=real, sensor_errors=sensor_errors
        )

    @property
    def _rule_name(self) -> str:
        return choice.split_controller(self.controller)[0]

    def __getstate__(self) -> dict[str, object]:
        """A worker is sent a user's rule too, as it may have no file to import."""
        rule = None if self._rule_name in choice.BUILT_IN else choice.rule_of(self.controller)
        return {**vars(self), "rule": rule and code.pickled(rule)}

    def __setstate__(self, state: dict[str, object]) -> None:
        sent = state.pop("rule")
        vars(self).update(state)
        if isinstance(sent, bytes):
            DEFINED[self._rule_name] = pickle.loads(sent)
