"""The curves of all tasks, sorted into families that can be evaluated in one call each."""

from collections import defaultdict
from dataclasses import dataclass
from typing import cast

import numpy as np

from swarmsplit.curves import FAMILIES, Curve
from swarmsplit.curves.curve import Floats, Ints, tabulate
from swarmsplit.curves.formula import Formula
from swarmsplit.curves.scaled import Scaled
from swarmsplit.errors import InputError


@dataclass(frozen=True, eq=False)
class Family:
    """The tasks that share a formula, with a column of ``parameters`` for each."""

    formula: type[Formula]
    tasks: Ints
    parameters: Floats


class CurveSet:
    """One curve for each task. Tasks are counted from 0."""

    def __init__(self, members: tuple[Curve, ...], names: tuple[str, ...] = ()) -> None:
        if not members:
            raise InputError("there are no tasks; give at least one curve")
        self.members = members
        self.names = names
        self.families: list[Family] = []
        self.others: list[int] = []
        """The tasks of which nothing is known but their performance, size by size."""
        by_class = defaultdict(list)
        for task, curve in enumerate(members):
            by_class[type(curve)].append(task)
        for kind, tasks in by_class.items():
            if not issubclass(kind, Curve):
                shown = repr(members[tasks[0]])
                shown = f"a {kind.__name__}" if "\n" in shown else shown
                raise InputError(
                    f"{self.label(tasks[0])} is {shown}, which is not a curve; use Linear, Jury, "
                    "USL, Table, a fit's .curve, or an instance of your own subclass of Curve"
                )
            # What is proven for a family need not hold for a subclass of it.
            if issubclass(kind, Formula) and kind in FAMILIES.values():
                parameters = np.array(
                    [cast(Formula, members[t]).parameters for t in tasks]
                ).T.copy()
                self.families.append(Family(kind, np.array(tasks), parameters))
            else:
                self.others += tasks

    def label(self, task: int | np.integer) -> str:
        """Return what a message calls this task."""
        return f"task {self.names[task]!r}" if self.names else f"curves[{task}]"

    def reach(self, task: int, low: int, high: int) -> int:
        """Return the largest size from ``low`` to ``high`` that one of the ``others`` may need."""
        curve = self.members[task]
        return max(low, min(high, curve.reach)) if isinstance(curve, Scaled) else high

    def values(self, teams: Ints, *, log: bool = False) -> Floats:
        """Return each task's performance with its team, or its logarithm. Nobody performs 0."""
        values, sizes = np.empty(len(teams)), np.maximum(teams, 1)
        for family in self.families:
            formula = family.formula.log_values if log else family.formula.values
            values[family.tasks] = formula(family.parameters, sizes[family.tasks].astype(float))
        for task in self.others:
            values[task] = self.tabulate(task, sizes[task : task + 1])[0]
        if log:
            with np.errstate(divide="ignore"):
                values[self.others] = np.log(values[self.others])
        return np.where(teams > 0, values, -np.inf if log else 0.0)

    def tabulate(self, task: int, sizes: Ints) -> Floats:
        """Return one task's performance at ``sizes``, and refuse values that are none."""
        values = tabulate(self.members[task], sizes)
        sound = (values >= 0) & (values < np.inf)
        if not sound.all():
            first = sound.argmin()
            raise InputError(
                f"{self.label(task)}: performance({sizes[first]}) is {values[first]}; it must be "
                "finite and 0 or more, so mend the curve or bound the team with max_robots"
            )
        return values
