"""The result of ``simulate``: a sweep over team sizes, or a study of several."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.api.result import Measured, Result
from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.wording import listed
from swarmsplit.printing.sweep import VERSION, sweep_document, sweep_rows, sweep_text
from swarmsplit.printing.text import Text
from swarmsplit.sim.replay import check_listable, trial_rows, trial_tracks
from swarmsplit.sim.study import Study
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.transport.site import Route
from swarmsplit.tasks.vote.rules.rule import DEFINED, Rule, name_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class SimulationResult(Result):
    """The accuracy and time to consensus, or the throughput, by team size and settings."""

    def __init__(self, world: str, study: Study, results: Iterable[SweepResult]) -> None:
        self._world, self._study = world, study
        self._sweeps = list(zip(study.sweeps, results, strict=True))
        self.warnings = tuple(
            dict.fromkeys(
                f"{label}: " * bool(label) + sweep.kind.failures(result.tallies)
                for label, (sweep, result) in zip(study.labels(), self._sweeps, strict=True)
                if any(tally.timeouts for tally in result.tallies)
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
        return as_columns(self._trial_rows())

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
            {
                key: controller_name(value) if key == "controller" else value
                for key, value in sweep.items()
            }
        )
        if robots is None and len(chosen.sizes) == 1:
            robots = chosen.sizes[0]
        if robots is None or whole_setting("robots", robots) not in chosen.sizes:
            sizes = listed(map(str, chosen.sizes))
            raise InputError(f"say which team's tracks you want: give robots={sizes}")
        if not 1 <= whole_setting("trial", trial) <= chosen.trials:
            raise SettingError("trial", f"is {trial}; the trials count from 1 to {chosen.trials:,}")
        return self._tracks(chosen, int(robots), int(trial))

    def _tracks(self, sweep: Sweep, robots: int, trial: int) -> dict[str, list[Any]]:
        found = trial_tracks(sweep, robots, trial)
        return found.columns([sweep.kind.task_name or Path(self._world).stem] * len(found.time))

    def _inputs(self) -> tuple[Path, ...]:
        world = self._sweeps[0][0].world
        return world.site.map.files if isinstance(world, Route) else ()

    def _trial_rows(self) -> Iterator[Mapping[str, object]]:
        check_listable(self._study)
        for settings, (sweep, result) in zip(self._study.rows(), self._sweeps, strict=True):
            yield from ({**row, **settings} for row in trial_rows(sweep, result))

    def _as_table(self) -> Measured:
        columns, by = as_columns(self._rows()), self._study.varied()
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
            title = (
                f"{self._world}, {self._sweeps[0][0].kind.task_name or row['controller']}{crowded}"
            )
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


def as_columns(rows: Iterable[Mapping[str, object]]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for row in rows:
        for key, value in row.items():
            columns.setdefault(key, []).append(value)
    return columns


def controller_name(controller: object) -> str:
    if isinstance(controller, type) and issubclass(controller, Rule):
        DEFINED[name := name_of(controller)] = controller  # A later class may have the same name.
        return name
    if not isinstance(controller, str):
        raise SettingError("controller", f"is {controller!r}; give a name, or a subclass of Rule")
    return controller


def whole_setting(name: str, value: object) -> int:
    if isinstance(value, Integral) or (isinstance(value, float) and value.is_integer()):
        return int(value)
    raise SettingError(name, f"has {value!r}; it must be a whole number")
