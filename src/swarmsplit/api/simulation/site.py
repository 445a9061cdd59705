"""``simulate`` on a mission with a site: one task as a study, or several teams together."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.allocation.problem import whole
from swarmsplit.api.result import Result
from swarmsplit.api.simulation.result import as_columns
from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.document import Entry
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, fold, listed, quoted, suggestion
from swarmsplit.mission.mission_file import read_transport
from swarmsplit.printing.sweep import VERSION
from swarmsplit.printing.text import Text, TextTable
from swarmsplit.sim.study import Study
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.random_numbers import branch
from swarmsplit.tasks.transport.kind import CONTROLLER, TRIALS, Transport
from swarmsplit.tasks.transport.site import TRAFFIC, Route
from swarmsplit.tasks.vote.model import RobotModel

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Settings = Mapping[str, Sequence[float]]


class SiteTasks:
    """The transport tasks of a mission, whose curves have not been measured."""

    def __init__(self, top: Entry, traffic: str | None, notify: Notify) -> None:
        if traffic not in (None, *TRAFFIC):
            raise SettingError("traffic", f"is {traffic!r}; choose {listed(TRAFFIC)}")
        self._file = top.file
        self._fleet, self.unit, routes = read_transport(top, notify)
        self._routes = {
            route.name: replace(
                route, site=replace(route.site, traffic=traffic or route.site.traffic)
            )
            for route in routes
        }

    def study(
        self,
        task: str | None,
        settings: Settings,
        sizes: Sequence[int] | None,
        trials: int | None,
        seed: int,
        engine: str = "batch",
    ) -> Study:
        if task is None and len(self._routes) > 1:
            raise InputError(
                f"{self._file}: say which task with --task, or give all teams with --teams; the "
                f"tasks are {listed(map(quoted, self._routes), 'and')}"
            )

        def sweep(kind: Kind) -> Sweep:
            teams = kind.calibration(self._fleet)[0] if sizes is None else sizes
            return Sweep(
                kind.world,
                CONTROLLER,
                teams,
                TRIALS if trials is None else trials,
                seed=seed,
                engine=engine,
            )

        route = self._route(next(iter(self._routes)) if task is None else task)
        try:
            return Study.of([Transport(route, CONTROLLER, False, RobotModel())], settings, sweep)
        except InputError as error:
            raise (
                error if isinstance(error, SettingError) else InputError(f"{self._file}: {error}")
            ) from None

    def together(
        self,
        teams: Mapping[str, int],
        settings: Settings,
        trials: int | None,
        seed: int,
        workers: int | None,
    ) -> "TeamsResult":
        if not isinstance(teams, Mapping):
            raise SettingError("teams", f"is {teams!r}; give a dict of team sizes by task")
        sizes = [whole(size, f"the team of {quoted(str(name))}", 0) for name, size in teams.items()]
        studies = [self.study(str(name), settings, [1], trials, seed) for name in teams]
        if not any(sizes):
            raise SettingError("teams", "has no robots")
        if studies[0].sweeps[1:]:
            raise InputError("a study takes one task; with teams, give each setting one value")
        routes, first = [study.sweeps[0].world for study in studies], studies[0].sweeps[0]
        if len({route.name for route in routes}) < len(routes):
            raise SettingError("teams", "names a task twice")
        return TeamsResult(self._file, self.unit, routes, sizes, first.trials, seed, workers)

    def _route(self, name: str) -> Route:
        known = {fold(each): route for each, route in self._routes.items()}
        if route := self._routes.get(name) or known.get(fold(name)):
            return route
        raise InputError(
            f"{self._file}: there is no transport task "
            f"{quoted(name)}{suggestion(name, self._routes)}; "
            f"there are {listed(map(quoted, self._routes), 'and')}"
        )


class TeamsResult(Result):
    """The throughput of each team, with all of them on the floor."""

    def __init__(
        self,
        file: Path,
        unit: str,
        routes: list[Route],
        sizes: list[int],
        trials: int,
        seed: int,
        workers: int | None,
    ) -> None:
        from swarmsplit.tasks.transport.together import hauls, tallies_of

        self._file, self._unit, self._routes, self._sizes, self._seed = (
            file,
            unit,
            routes,
            sizes,
            seed,
        )
        start = time.perf_counter()
        self._hauls = hauls(routes, sizes, seed, range(trials), workers)
        self._seconds, self._names = time.perf_counter() - start, [route.name for route in routes]
        self._tallies = dict(zip(self._names, tallies_of(self._hauls, sizes), strict=True))
        self.throughput = {name: tally.performance for name, tally in self._tallies.items()}
        """By task. It is NaN if traffic stalled in every trial."""
        self._stalls = [each.stalled_at for each in self._hauls if each.stalled_at]
        self.warnings = tuple(
            f"traffic stalled in {count(len(self._stalls), 'trial')}, first near ({x:g}, {y:g}); "
            "those trials are left out"
            for x, y in self._stalls[:1]
        )

    def plot(self) -> "Figure":
        """Draw the map, with where the robots drive and wait."""
        from swarmsplit.report.site_plot import traffic_figure
        from swarmsplit.tasks.transport.together import hauls

        trials = range(min(len(self._hauls), TRIALS))
        logged = hauls(self._routes, self._sizes, self._seed, trials, logged=True)
        return traffic_figure(
            self._routes, logged, f"{self._file.name}, with {count(sum(self._sizes), 'robot')}"
        )

    def tracks(self) -> dict[str, list[Any]]:
        """Return where each robot went in the first trial, as a dict of columns."""
        from swarmsplit.tasks.transport.trials import haul

        found = haul(self._routes, self._sizes, branch(self._seed, 0), tracked=True).tracks()
        tasks = [
            name for name, size in zip(self._names, self._sizes, strict=True) for _ in range(size)
        ]
        return found.columns([tasks[robot - 1] for robot in found.robot])

    def trials(self) -> dict[str, list[Any]]:
        """Return a row for each team in each trial, as a dict of columns."""
        return as_columns(self._trial_rows())

    def _inputs(self) -> tuple[Path, ...]:
        return self._routes[0].site.map.files

    def _trial_rows(self) -> Iterator[Mapping[str, object]]:
        for number, each in enumerate(self._hauls, 1):
            for name, size, rate in zip(
                self._names, self._sizes, each.throughput.tolist(), strict=True
            ):
                yield {
                    "task": name,
                    "robots": size,
                    "trial": number,
                    "throughput": float("nan") if each.stalled_at else rate,
                }

    def _rows(self) -> list[dict[str, object]]:
        return [{"task": name, "robots": t.robots, **t.row()} for name, t in self._tallies.items()]

    @property
    def _robot_steps(self) -> int:
        return sum(self._sizes) * sum(each.ticks for each in self._hauls)

    def _document(self) -> Mapping[str, object]:
        return {
            "version": VERSION,
            "world": str(self._file),
            "traffic": self._routes[0].site.traffic,
            "duration": self._hauls[0].duration,
            "seed": self._seed,
            "trials": len(self._hauls),
            "teams": dict(zip(self._names, self._sizes, strict=True)),
            "throughput": self.throughput,
            "intervals": {name: tally.interval for name, tally in self._tallies.items()},
            "stalls": len(self._stalls),
            "robot_steps": self._robot_steps,
            "seconds": self._seconds,
        }

    def _text(self) -> Text:
        yield f"All teams together, in {self._unit}: {count(len(self._hauls), 'trial')}"
        rows = [
            {"task": name, "robots": f"{t.robots:,}", **t.cells()}
            for name, t in self._tallies.items()
        ]
        yield TextTable(list(rows[0]), (list(row.values()) for row in rows))
        yield f"{self._robot_steps:,} robot-steps in {self._seconds:.2f} s."
