"""``simulate``: a world or a site in, performance against team size out."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from swarmsplit.api.result import or_warn
from swarmsplit.api.simulation.result import SimulationResult, controller_name, whole_setting
from swarmsplit.api.simulation.site import SiteTasks, TeamsResult
from swarmsplit.errors import SettingError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.mission.site.entry import site_mission
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.study import Study
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.kinds import kind_of
from swarmsplit.tasks.transport.kind import CONTROLLER
from swarmsplit.tasks.vote.kind import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.placement import MAX_TEAM
from swarmsplit.tasks.vote.rules.choice import controller_names, unknown
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.rules.rule import Rule

_RANGE = re.compile(r"(\d{1,18})(?: *[-–] *(\d{1,18})(?: *: *(\d{1,18}))?)?")
# The defaults of a vote. They are objects of their own, so that a site can tell them from a choice.
SIZES, TRIALS = type("Usual", (str,), {})("1-29"), type("Usual", (int,), {})(250)


def simulate(
    world: str | os.PathLike[str],
    *,
    sizes: int | str | Iterable[int] = SIZES,
    trials: int = TRIALS,
    seed: int = 0,
    controller: str | type[Rule] | Iterable[str | type[Rule]] = "centralized",
    interference: bool = False,
    floor_seed: int | None = None,
    engine: str = "batch",
    workers: int | None = None,
    scheduler: str | None = None,
    notify: Notify | None = None,
    task: str | None = None,
    teams: Mapping[str, int] | None = None,
    traffic: str | None = None,
    **settings: float | Iterable[float],
) -> Any:
    """Measure teams of each size: how often they vote rightly, or how much they deliver on a site.

    A list of controllers, or of a setting's values, makes a study of all combinations. If it is
    interrupted, the same call carries on.

    Args:
        world: A shipped name such as ``checkerboard_52``, a world file, or a picture; or a
            mission with a site.
        sizes: The team sizes. On a site, by default some up to the mission's fleet.
        trials: The trials at each size. On a site, by default 4.
        seed: The random seed.
        controller: How a team votes: a name, or your own subclass of ``Rule``.
        interference: Whether robots have bodies that others must avoid.
        floor_seed: Use one floor for all trials.
        engine: ``"batch"`` (compiled) or ``"bullet"`` (PyBullet).
        workers: The cores to use; by default all.
        scheduler: The address of a Dask cluster to run on.
        notify: Is told of doubts. By default they are Python warnings.
        task: On a site, the task to simulate alone.
        teams: On a site, team sizes by task, to simulate together.
        traffic: On a site, ``"managed"`` or ``"shortest"``, if not the site's.
        settings: Those of the robot model, such as ``radio_range``; a rule's; and ``fill``. On a
            site, those of the vehicle, and ``duration``.

    Returns:
        A ``SimulationResult``. With ``teams``, a result that has ``throughput`` by task.
    """
    notify = or_warn(notify)
    given = {name: _several(values) for name, values in settings.items()}
    about = sizes, trials, seed, interference, floor_seed, engine, task, teams, traffic
    asked = Experiment(world, _several(controller), given, *about)
    if teams is not None:
        return asked.together(workers, scheduler, notify)
    return run_study(str(world), asked.study(notify), workers, scheduler, notify)


@dataclass(frozen=True)
class Experiment:
    """All that a caller says of what to simulate."""

    world: str | os.PathLike[str]
    controllers: Sequence[str | type[Rule]]
    settings: Mapping[str, Sequence[float]]
    sizes: int | str | Iterable[int]
    trials: int
    seed: int
    interference: bool
    floor_seed: int | None
    engine: str
    task: str | None
    teams: Mapping[str, int] | None
    traffic: str | None

    def study(self, notify: Notify) -> Study:
        if not (site := self._site(notify)):
            return _world_study(self, notify)
        sizes = None if self.sizes is SIZES else _teams(self.sizes)
        return site.study(self.task, self.settings, sizes, *self._trials_and_seed(), self.engine)

    def together(self, workers: int | None, scheduler: str | None, notify: Notify) -> TeamsResult:
        site = self._site(notify)
        assert site and self.teams is not None
        given = {
            "task": self.task,
            "sizes": self.sizes is not SIZES,
            "scheduler": scheduler,
            "engine": self.engine != "batch",
        }
        for name in (name for name, value in given.items() if value):
            raise SettingError(name, "has no effect beside teams; leave one of them out")
        _check_workers(workers)
        return site.together(self.teams, self.settings, *self._trials_and_seed(), workers)

    def _trials_and_seed(self) -> tuple[int | None, int]:
        trials = None if self.trials is TRIALS else whole_setting("trials", self.trials)
        return trials, whole_setting("seed", self.seed)

    def _site(self, notify: Notify) -> SiteTasks | None:
        """Return the site, if the world is a mission. Refuse what is only for the other case."""
        if not isinstance(self.world, str | os.PathLike):
            raise SettingError("world", f"is {self.world!r}; give one name or path")
        if not (top := site_mission(os.fspath(self.world), notify)):
            given = {
                "task": self.task,
                "teams": self.teams,
                "traffic": self.traffic,
                "duration": self.settings.get("duration"),
            }
            for name in (name for name, value in given.items() if value is not None):
                Vote.load_world(os.fspath(self.world), notify)  # It may be missing, or broken.
                raise SettingError(name, "is for a mission with a site; leave it out")
            return None
        of_votes = {
            "controller": list(self.controllers) not in (["centralized"], [CONTROLLER]),
            "interference": self.interference,
            "floor_seed": self.floor_seed is not None,
        }
        for name in (name for name, is_given in of_votes.items() if is_given):
            raise SettingError(name, "is for a vote; on a site, leave it out")
        return SiteTasks(top, self.traffic, notify)


def _world_study(asked: Experiment, notify: Notify) -> Study:
    load_rules()
    world, interference, floor_seed = asked.world, asked.interference, asked.floor_seed
    if isinstance(interference, Iterable):
        raise SettingError("interference", f"is {interference!r}; give True or False")
    names = list(map(controller_name, asked.controllers))
    names = list(controller_names()) if names == ["all"] else names
    kinds = list(dict.fromkeys(map(kind_of, names)))
    if CONTROLLER in names:
        raise SettingError("controller", f"is {CONTROLLER}, which needs a mission with a site")
    if len(kinds) > 1 or not all(kind.is_simulated for kind in kinds):
        raise unknown(next(name for name in names if not kind_of(name).votes))
    for name in names:  # Before the world is read, as its form depends on the controller.
        kind_of(name)(None, name, False, RobotModel()).prepare()
    if floor_seed is not None and not all(kind.votes for kind in kinds):
        raise SettingError("floor_seed", "is for the floor of a vote; leave it out")
    worlds = {kind: kind.load_world(os.fspath(world), notify) for kind in kinds}
    if floor_seed is not None:
        worlds = {
            k: replace(w, seed=whole_setting("floor_seed", floor_seed)) for k, w in worlds.items()
        }
    teams, trials = _teams(asked.sizes), whole_setting("trials", asked.trials)

    def sweep(task: Kind) -> Sweep:
        about = task.interference, task.model, whole_setting("seed", asked.seed), asked.engine
        return Sweep(task.world, task.controller, teams, trials, *about)

    usual = bool(interference), RobotModel()
    tasks = [kind(worlds[kind], name, *usual) for kind in kinds for name in names]
    return Study.of(tasks, asked.settings, sweep)


def run_study(
    world: str,
    study: Study,
    workers: int | None,
    scheduler: str | None,
    notify: Notify,
    *,
    tell: Notify | None = None,
    progress: AbstractContextManager[Callable[[int, int], None]] | None = None,
    use: Callable[[SimulationResult], None] = lambda _: None,
) -> SimulationResult:
    """Run the sweeps. What they have saved is kept until the result has been put to ``use``."""
    _check_workers(workers)
    for warning in study.warnings():
        notify(warning)
    # Where a controller ignores a setting, several sweeps are one.
    checkpoints = {sweep: Checkpoint(sweep, notify) for sweep in study.sweeps}
    with progress or nullcontext(lambda robots, trials: None) as advance:
        run, results = (
            partial(run_sweep, workers=workers, scheduler=scheduler, progress=advance),
            {},
        )
        for sweep, checkpoint in checkpoints.items():
            results[sweep] = run(sweep, checkpoint=checkpoint, notify=tell or notify)
            if len(results) < len(checkpoints):  # However brief it was, there may be many.
                checkpoint.save(results[sweep])
    use(result := SimulationResult(world, study, [results[sweep] for sweep in study.sweeps]))
    for checkpoint in checkpoints.values():
        checkpoint.discard()
    return result


def read_sizes(text: str, name: str = "sizes") -> list[int]:
    sizes: set[int] = set()
    for part in text.split(","):
        match = _RANGE.fullmatch(part.strip())
        if match is None:
            raise SettingError(name, f"is {quoted(text)}; write it like 1-29, 1,5,9 or 1-29:2")
        first, last, stride = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if not 1 <= first <= last <= MAX_TEAM or stride == 0:
            raise SettingError(
                name, f"has {quoted(part)}; sizes count upwards, from 1 to at most {MAX_TEAM:,}"
            )
        sizes.update(range(first, last + 1, stride))
    return sorted(sizes)


def _teams(sizes: int | str | Iterable[int]) -> list[int]:
    teams = read_sizes(sizes) if isinstance(sizes, str) else _several(sizes)
    return [whole_setting("sizes", team) for team in teams]


def _check_workers(workers: int | None) -> None:
    if workers is not None and whole_setting("workers", workers) < 1:
        raise SettingError("workers", f"is {workers}; it must be at least 1")


def _several(value: object) -> list:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
