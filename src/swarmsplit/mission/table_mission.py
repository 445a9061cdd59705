"""A table of measurements as a mission: one task for each of its groups."""

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.allocation.problem import whole
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, decode, read_bytes
from swarmsplit.mission.mission import CurveSource, Mission, Task

if TYPE_CHECKING:
    from swarmsplit.fitting.data_file import TableOptions

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".json", ".jsonl", ".ndjson")
_LIST_OF_TASKS = re.compile(r"""^\s*tasks\s*:|\btasks["']?\s*:\s*\[\s*[]{/]""", re.I | re.M)
_MISSION_KEYS = re.compile(r"""["'](curve|world)["']\s*:""")


def is_table(path: Path) -> bool:
    """Whether a file that may be a mission or a table is a table."""
    if path.suffix.lower() not in (".json", ".txt"):
        return path.suffix.lower() in _SUFFIXES
    text = decode(read_bytes(path), path)
    is_mapping = text.lstrip()[:1] != "["
    return not (is_mapping and (_LIST_OF_TASKS.search(text) or _MISSION_KEYS.search(text)))


def table_mission(
    path: Path, robots: int | None, options: "TableOptions", notify: Notify
) -> Mission:
    """Return the mission whose teams stay within the sizes measured, as far as the fleet allows."""
    from swarmsplit.fitting.table_fit import fit_table

    if robots is None:
        remedy = "add --robots N" if options.text is None else "give robots=N"
        raise InputError(f"{path}: a table does not say how many robots there are; {remedy}")
    robots = whole(robots, "robots", least=1)
    fitted = fit_table(path, options, notify, find_groups=True)
    for warning in fitted.warnings():
        notify(warning)
    largest = {name: max(1, math.floor(fit.measured[1])) for name, fit in fitted.fits.items()}
    least = {name: min(math.ceil(f.measured[0]), largest[name]) for name, f in fitted.fits.items()}
    if (needed := sum(least.values())) > robots >= len(least):
        notify(f"the smallest teams measured add up to {needed:,} robots, so some must be smaller")
        least = dict.fromkeys(least, 1)
    tasks = tuple(
        Task(
            name or path.stem,
            fit.curve,
            min_robots=least[name],
            max_robots=largest[name],
            source=CurveSource(fit.measured, fit, fitted.table),
        )
        for name, fit in fitted.fits.items()
    )
    are_rates = all(fit.data.is_rate for fit in fitted.fits.values())
    return Mission(robots, tasks, objective="product" if are_rates else "sum", chose_objective=True)
