"""A table of measurements as a mission: one task for each of its groups."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.allocation.problem import whole
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.mission.fleet_entry import Robots, resized
from swarmsplit.mission.mission import CurveSource, Mission, RobotType, Task

if TYPE_CHECKING:
    from swarmsplit.fitting.table_fit import TableFit
    from swarmsplit.measurements.data_file import TableOptions


def table_fleet(robots: Robots | None) -> Mission:
    """Return a mission that has only its fleet. That is empty if its size is yet to be found."""
    if isinstance(robots, Mapping):
        return resized(Mission(0, (), types=tuple(RobotType(str(k), 0) for k in robots)), robots)
    return Mission(0 if robots is None else whole(robots, "robots", least=1), ())


def fit_tasks(path: Path, options: "TableOptions", fleet: Mission, notify: Notify) -> "TableFit":
    """Fit a curve to each group of a table, and a skill to each of the fleet's types."""
    from swarmsplit.fitting.table_fit import fit_table

    fitted = fit_table(path, replace(options, types=fleet.type_names), notify, find_groups=True)
    if fleet.types and not fitted.typed:
        types = listed(map(quoted, fleet.type_names))
        hint = "; leave that column out of --by and --where" * bool(options.by or options.where)
        raise InputError(f"{path}: no column names the types {types}{hint}")
    return fitted


def table_mission(path: Path, fitted: "TableFit", fleet: Mission, notify: Notify) -> Mission:
    """Return the mission whose teams stay within the sizes measured, as far as the fleet allows."""
    for name, typed in fitted.typed.items():
        if unknown := [quoted(kind) for kind in fleet.type_names if kind not in typed.skill]:
            notify(
                f"{name or path.stem} gets no {listed(unknown)}, as no such team was measured "
                "within the other types' sizes"
            )
    for warning in fitted.warnings():
        notify(warning)
    largest = {name: max(1, math.floor(fit.measured[1])) for name, fit in fitted.fits.items()}
    least = {name: min(math.ceil(f.measured[0]), largest[name]) for name, f in fitted.fits.items()}
    if (needed := sum(least.values())) > fleet.robots >= len(least):
        notify(f"the smallest teams measured add up to {needed:,} robots, so some must be smaller")
        least = dict.fromkeys(least, 1)
    tasks = tuple(
        Task(
            name or path.stem,
            fitted.typed[name].curve if fleet.types else fit.curve,
            min_robots=least[name],
            max_robots=largest[name],
            source=CurveSource(fit.measured, fit, fitted.table),
            skill={kind: fitted.typed[name].skill.get(kind, 0.0) for kind in fleet.type_names},
        )
        for name, fit in fitted.fits.items()
    )
    are_rates = all(fit.data.is_rate for fit in fitted.fits.values())
    objective = "product" if are_rates else "sum"
    return replace(fleet, tasks=tasks, objective=objective, chose_objective=True)
