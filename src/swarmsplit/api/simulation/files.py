"""The CSV files that ``swarmsplit simulate`` writes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path

from swarmsplit.api.simulation.result import SimulationResult
from swarmsplit.api.simulation.site import TeamsResult
from swarmsplit.files.csv_output import csv_text
from swarmsplit.files.durable import write_whole
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count
from swarmsplit.sim.replay import check_listable

__all__ = ["Simulated", "check_listable", "write_sizes", "write_tracks", "write_trials"]

Simulated = SimulationResult | TeamsResult


def write_sizes(result: Simulated, path: Path) -> None:
    _write_rows(path, result._rows())


def write_trials(result: Simulated, path: Path) -> None:
    _write_rows(path, result._trial_rows())


def write_tracks(result: Simulated, path: Path, tell: Notify) -> None:
    """Write the first trial of the largest team in the first sweep, and say which that is."""
    if isinstance(result, TeamsResult):
        columns = result.tracks()
        _write(path, list(columns), zip(*columns.values(), strict=True))
        return
    sweep, *others = result._study.sweeps
    columns = result._tracks(sweep, sweep.sizes[-1], 1)
    _write(path, list(columns), zip(*columns.values(), strict=True))
    if others or sweep.sizes[1:]:
        label = f" ({result._study.labels()[0]})" if others else ""
        team = count(sweep.sizes[-1], "robot")
        tell(f"{path} has the first trial of {team}{label}; for another, simulate it alone")


def _write_rows(path: Path, rows: Iterable[Mapping[str, object]]) -> None:
    first = next(rest := iter(rows))
    _write(path, list(first), (row.values() for row in chain([first], rest)))


def _write(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    def cell(value: object) -> object:  # A mean over nothing is an empty cell.
        return ("" if math.isnan(value) else round(value, 6)) if isinstance(value, float) else value

    write_whole(path, csv_text(header, ([*map(cell, row)] for row in rows)))
