"""``simulate``: a world in, accuracy against team size out."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.api.result import Measured, Result, or_warn
from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.printing.sweep import VERSION, sweep_document, sweep_rows, sweep_text
from swarmsplit.printing.text import Text
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.replay import check_listable, trial_rows, trial_tracks
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.study import Study
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.kinds import kind_of
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.placement import MAX_TEAM
from swarmsplit.tasks.vote.rules.choice import controller_names, unknown
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.rules.rule import DEFINED, Rule, name_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RANGE = re.compile(r"(\d{1,18})(?: *[-–] *(\d{1,18})(?: *: *(\d{1,18}))?)?")


class SimulationResult(Result):
    """The accuracy and the time to consensus, for each team size and combination of settings."""

    def __init__(self, world: str, study: Study, results: Iterable[SweepResult]) -> None:
        self._world, self._study = world, study
        self._sweeps = list(zip(study.sweeps, results, strict=True))
        self.warnings = tuple(
            dict.fromkeys(
                f"{f'{label}: ' * bool(label)}{timeouts:,} trials timed out after "
                f"{sweep.model.timeout:,} steps, and count as wrong"
                for label, (sweep, result) in zip(study.labels(), self._sweeps, strict=True)
                if (timeouts := sum(tally.timeouts for tally in result.tallies))
            )
        )

    def plot(self) -> "Figure":
        """Draw accuracy and time against team size, and for a study also against each other."""
        from swarmsplit.report.sweep_plot import plot_study, plot_sweep

        (sweep, result), *others = self._sweeps
        if not others:
            return plot_sweep(sweep, result, self._titles()[0])
        lines = zip(self._study.labels(), (result for _, result in self._sweeps), strict=True)
        return plot_study(
            dict(lines), self._world + ", with interference" * sweep.interference, sweep.kind.votes
        )

    def trials(self) -> dict[str, list[Any]]:
        """Return a row for each trial, as a dict of columns, by running the trials again."""
        return _columns(self._trial_rows())

    def tracks(
        self, robots: int | None = None, trial: int = 1, **sweep: str | float | type[Rule]
    ) -> dict[str, list[Any]]:
        """Return where each robot went in one trial and what it thought, as a dict of columns.

        A robot moves evenly between two of its rows.

        Args:
            robots: The size of the team, if several were simulated.
            trial: The trial's number, from 1.
            sweep: In a study, the controller and settings, as in ``radio_range=6``.
        """
        chosen = self._study.pick(
            {key: _named(value) if key == "controller" else value for key, value in sweep.items()}
        )
        if robots is None and len(chosen.sizes) == 1:
            robots = chosen.sizes[0]
        if robots is None or _whole("robots", robots) not in chosen.sizes:
            sizes = listed(map(str, chosen.sizes))
            raise InputError(f"say which team's tracks you want: give robots={sizes}")
        if not 1 <= _whole("trial", trial) <= chosen.trials:
            raise SettingError("trial", f"is {trial}; the trials count from 1 to {chosen.trials:,}")
        return self._tracks(chosen, int(robots), int(trial))

    def _tracks(self, sweep: Sweep, robots: int, trial: int) -> dict[str, list[Any]]:
        found = trial_tracks(sweep, robots, trial)
        return {
            "time": found.time,
            "robot": found.robot,
            "task": [Path(self._world).stem] * len(found.time),
            "x": found.x,
            "y": found.y,
            "loaded": found.loaded,
            **found.states,
        }

    def _trial_rows(self) -> Iterator[Mapping[str, object]]:
        check_listable(self._study)
        for settings, (sweep, result) in zip(self._study.rows(), self._sweeps, strict=True):
            yield from ({**row, **settings} for row in trial_rows(sweep, result))

    def _as_table(self) -> Measured:
        columns, by = _columns(self._rows()), self._study.varied()
        votes = self._study.sweeps[0].kind.votes
        roles = {"size": "robots"} | (
            {"trials": "trials", "successes": "correct"} if votes else {"performance": "throughput"}
        )
        table = {k: [x if isinstance(x, str) else f"{x:.15g}" for x in columns[k]] for k in by}
        table |= {key: columns[key] for key in roles.values()}
        return Measured(Path(self._world).stem, table, {**roles, "by": by})

    def _titles(self) -> list[str]:
        crowded, titles = ", with interference" * self._sweeps[0][0].interference, []
        for row, given in zip(self._study.rows(), self._study.settings, strict=True):
            settings = "".join(f", {name} {value:g}" for name, value in given.items())
            title = f"{self._world}, {row['controller']}{crowded}"
            titles.append(title + settings * (len(self._sweeps) > 1))
        return titles

    def _text(self) -> Text:
        for number, title in enumerate(self._titles()):
            yield from sweep_text("\n" * bool(number) + title, *self._sweeps[number])

    def _document(self) -> Mapping[str, object]:
        fill = "fill" in self._study.settings[0]
        sweeps = [
            sweep_document(self._world, sweep, result)
            | ({"fill": sweep.world.fill} if fill else {})
            for sweep, result in self._sweeps
        ]
        return {"version": VERSION, "sweeps": sweeps} if sweeps[1:] else sweeps[0]

    def _rows(self) -> list[dict[str, object]]:
        return [
            {**row, **settings}
            for settings, (_, result) in zip(self._study.rows(), self._sweeps, strict=True)
            for row in sweep_rows(result)
        ]


def simulate(
    world: str | os.PathLike[str],
    *,
    sizes: int | str | Iterable[int] = "1-29",
    trials: int = 250,
    seed: int = 0,
    controller: str | type[Rule] | Iterable[str | type[Rule]] = "centralized",
    interference: bool = False,
    floor_seed: int | None = None,
    engine: str = "batch",
    workers: int | None = None,
    scheduler: str | None = None,
    notify: Notify | None = None,
    **settings: float | Iterable[float],
) -> SimulationResult:
    """Measure how often teams of each size find the main colour of a black and white floor.

    A list of controllers, or of a setting's values, makes a study of all combinations. If it is
    interrupted, the same call carries on.

    Args:
        world: A shipped name such as ``checkerboard_52``, a world file, or a picture.
        sizes: The team sizes.
        trials: The trials at each size.
        seed: The random seed.
        controller: How a team votes: a name, or your own subclass of ``Rule``.
        interference: Whether robots have bodies that others must avoid.
        floor_seed: Use one floor for all trials.
        engine: ``"batch"`` (compiled) or ``"bullet"`` (PyBullet).
        workers: The cores to use; by default all.
        scheduler: The address of a Dask cluster to run on.
        notify: Is told of doubts. By default they are Python warnings.
        settings: Those of the robot model, such as ``radio_range``; a rule's; and ``fill``.
    """
    notify = or_warn(notify)
    given = {name: _several(values) for name, values in settings.items()}
    shared = sizes, trials, seed, interference, floor_seed, engine
    study = make_study(world, _several(controller), given, *shared, notify)
    return run_study(str(world), study, workers, scheduler, notify)


def make_study(
    world: str | os.PathLike[str],
    controllers: Iterable[str | type[Rule]],
    settings: Mapping[str, Sequence[float]],
    sizes: int | str | Iterable[int],
    trials: int,
    seed: int,
    interference: bool,
    floor_seed: int | None,
    engine: str,
    notify: Notify,
) -> Study:
    load_rules()
    if not isinstance(world, str | os.PathLike):
        raise SettingError("world", f"is {world!r}; give one name or path")
    if isinstance(interference, Iterable):
        raise SettingError("interference", f"is {interference!r}; give True or False")
    names = list(map(_named, controllers))
    names = list(controller_names()) if names == ["all"] else names
    kinds = list(dict.fromkeys(map(kind_of, names)))
    if len(kinds) > 1 or not all(kind.is_simulated for kind in kinds):
        raise unknown(next(name for name in names if not kind_of(name).votes))
    for name in names:  # Before the world is read, as its form depends on the controller.
        kind_of(name)(None, name, False, RobotModel()).prepare()
    if floor_seed is not None and not all(kind.votes for kind in kinds):
        raise SettingError("floor_seed", "is for the floor of a vote; leave it out")
    worlds = {kind: kind.load_world(os.fspath(world), notify) for kind in kinds}
    if floor_seed is not None:
        worlds = {k: replace(w, seed=_whole("floor_seed", floor_seed)) for k, w in worlds.items()}
    teams = read_sizes(sizes) if isinstance(sizes, str) else _several(sizes)
    teams, trials = [_whole("sizes", team) for team in teams], _whole("trials", trials)

    def sweep(task: Kind) -> Sweep:
        about = task.interference, task.model, _whole("seed", seed), engine
        return Sweep(task.world, task.controller, teams, trials, *about)

    usual = bool(interference), RobotModel()
    tasks = [kind(worlds[kind], name, *usual) for kind in kinds for name in names]
    return Study.of(tasks, settings, sweep)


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
    if workers is not None and _whole("workers", workers) < 1:
        raise SettingError("workers", f"is {workers}; it must be at least 1")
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


def _columns(rows: Iterable[Mapping[str, object]]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for row in rows:
        for key, value in row.items():
            columns.setdefault(key, []).append(value)
    return columns


def _named(controller: object) -> str:
    if isinstance(controller, type) and issubclass(controller, Rule):
        DEFINED[name := name_of(controller)] = controller  # A later class may have the same name.
        return name
    if not isinstance(controller, str):
        raise SettingError("controller", f"is {controller!r}; give a name, or a subclass of Rule")
    return controller


def _several(value: object) -> list:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _whole(name: str, value: object) -> int:
    if isinstance(value, Integral) or (isinstance(value, float) and value.is_integer()):
        return int(value)
    raise SettingError(name, f"has {value!r}; it must be a whole number")
