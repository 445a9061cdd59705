"""An allocation problem by task and type. A fleet without types has one, whose name is empty."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from swarmsplit.allocation.curve_set import CurveSet
from swarmsplit.allocation.problem import Problem, amount, whole
from swarmsplit.curves import USL, Jury, Linear, MixedJury
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints
from swarmsplit.curves.mixed_jury import team_chance
from swarmsplit.curves.scaled import Scaled
from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed, quoted, suggestion

MAX_TYPES = 32
MAX_SKILL = 1e6


@dataclass(frozen=True, eq=False)
class MixedProblem:
    """The tasks, and what each type does for them. Teams are arrays by task and type."""

    base: Problem
    """The weights, bounds and objective, with curves that know neither skill nor demand."""
    types: tuple[str, ...]
    skills: Floats
    demands: Floats
    accuracies: dict[int, Floats]
    """For each jury whose members differ, their accuracy by type."""
    previous: Ints | None = None
    move_cost: float = 0.0

    @cached_property
    def allowed(self) -> np.ndarray:
        """Whether a type may work on a task."""
        return self.skills > 0

    @property
    def entry_cost(self) -> float:
        """What the objective pays for a robot that enters a task."""
        if self.previous is None:
            return 0.0
        return math.log1p(self.move_cost) if self.base.relative else self.move_cost

    @cached_property
    def staying(self) -> Ints:
        """How many robots each team can have without a move."""
        return np.zeros(self.skills.shape, np.int64) if self.previous is None else self.previous

    def expected(self, teams: Ints) -> Floats:
        """Return each team's performance."""
        sizes = teams.sum(axis=1)
        skill = (self.skills * teams).sum(axis=1) / np.maximum(sizes, 1)
        values = skill * self.base.curves.values(sizes)
        for task, accuracies in self.accuracies.items():
            values[task] = team_chance(accuracies, teams[task])
        return np.minimum(values, self.demands)

    def worth(self, tasks: Ints, expected: Floats) -> Floats:
        """Return what these performances of these tasks add to the objective."""
        expected = np.minimum(expected, self.demands[tasks])
        with np.errstate(divide="ignore", over="ignore"):
            return self.base.weights[tasks] * (np.log(expected) if self.base.relative else expected)

    def charges(self, tasks: Ints, teams: Ints) -> Floats:
        """Return what these tasks' teams pay for their robots and their moves."""
        charges = self.base.cost * teams.sum(axis=1)
        if self.entry_cost:
            charges += self.entry_cost * np.maximum(teams - self.staying[tasks], 0).sum(axis=1)
        return charges

    def values(self, teams: Ints) -> Floats:
        """Return what each team adds to the objective, after its charges."""
        tasks = np.arange(len(teams))
        return self.worth(tasks, self.expected(teams)) - self.charges(tasks, teams)

    def score(self, teams: Ints) -> tuple[float, float]:
        """Return the performance of these teams, and its logarithm."""
        total = self.worth(np.arange(len(teams)), self.expected(teams)).sum()
        with np.errstate(over="ignore", divide="ignore"):
            pair = (np.exp(total), total) if self.base.relative else (total, np.log(total))
        return float(pair[0]), float(pair[1])

    def unit(self, teams: Ints) -> float:
        """Return the rise of the objective against which a plan like this one's gap is judged."""
        return float(self.base.weights.max()) if self.base.relative else self.score(teams)[0]

    def uniform(self, mix: Floats) -> Problem:
        """Return the problem of one type: for each task, the mean of the types by its ``mix``."""
        is_special = (self.skills != 1).any(axis=1) | (self.demands < math.inf) | ~mix.any(axis=1)
        special = {*np.flatnonzero(is_special | (self.base.low == 0)).tolist(), *self.accuracies}
        if not special:
            return self.base
        curves = list(self.base.curves.members)
        for task in special:
            curve, own = curves[task], mix[task] * self.allowed[task]
            skill, demand = _mean(self.skills[task], own), float(self.demands[task])
            if task in self.accuracies:
                curve = Jury(_mean(self.accuracies[task], own))
            if type(curve) in (Linear, USL) and 0 < (k := cast(Linear, curve).k * skill) < math.inf:
                curve, skill = replace(cast(Linear, curve), k=k), 1.0  # It keeps its formula.
            is_plain = (skill, demand) == (1, math.inf) and self.base.low[task]
            curves[task] = curve if is_plain else Scaled(curve, skill, demand)
        return replace(self.base, curves=CurveSet(tuple(curves), self.base.curves.names))

    @cached_property
    def one_type(self) -> Problem | None:
        """The same tasks for the threshold search, if the fleet has only one type."""
        return self.uniform(np.ones(self.skills.shape)) if len(self.types) == 1 else None

    def abilities(self) -> Floats:
        """Return the skills, but for a jury each allowed type's accuracy, and −1 where barred."""
        abilities = self.skills.copy()
        for task, accuracies in self.accuracies.items():
            abilities[task] = accuracies
        return np.where(self.allowed, abilities, -1.0)

    def check_fleet(self, counts: Sequence[object]) -> Ints:
        """Return the number of robots of each type, or refuse it."""
        pairs = zip(self.types, counts, strict=True)
        fleet = np.array(
            [whole(n, f"the count of {quoted(k)}" if k else "robots", 0) for k, n in pairs]
        )
        if fleet.sum() > MAX_ROBOTS:
            raise InputError(f"the fleet has {fleet.sum():,} robots; the limit is {MAX_ROBOTS:,}")
        return fleet


def mixed_problem_of(
    problem: Problem,
    types: Sequence[str],
    skills: Sequence[object],
    *,
    previous: Sequence[object] | None = None,
    move_cost: float = 0.0,
) -> MixedProblem:
    """Give ``problem`` types. ``skills`` and ``previous`` hold a dict by type for each task."""
    if not 1 <= len(types) == len(set(types)) <= MAX_TYPES:
        raise InputError(f"a fleet has 1 to {MAX_TYPES} types, each with a name of its own")
    members = [c if isinstance(c, Scaled) else Scaled(c) for c in problem.curves.members]
    table, accuracies, teams = [], {}, []
    for task, member in enumerate(members):
        try:
            own = _by_type(skills[task], types, "skill", 1.0)
            table.append([_skill(value, name) for name, value in own.items()])
            if isinstance(member.curve, MixedJury):
                accuracies[task] = _accuracies(member.curve, types, table[-1])
            team = _by_type(previous[task] if previous else None, types, "the earlier team", 0)
            teams.append(
                [whole(n, f"the earlier count of {quoted(k)}", 0) for k, n in team.items()]
            )
        except InputError as error:
            raise InputError(f"{problem.curves.label(task)}: {error}") from None
    curves = CurveSet(tuple(member.curve for member in members), problem.curves.names)
    return MixedProblem(
        replace(problem, curves=curves),
        tuple(types),
        np.array(table),
        np.array([member.demand for member in members]),
        accuracies,
        None if previous is None else np.array(teams),
        amount(move_cost, "move_cost"),
    )


def unknown_type(name: str, types: Sequence[str]) -> str:
    """Return the end of a message that refuses the type ``name``."""
    known = f"its types are {listed(map(quoted, types), 'and')}" if any(types) else "it has none"
    return f"{quoted(name)}, which is no type of this fleet{suggestion(name, types)}; {known}"


def _by_type(given: object, types: Sequence[str], what: str, default: float) -> dict[str, object]:
    if not isinstance(given := {} if given is None else given, Mapping):
        raise InputError(f"{what} is {given!r}; give a number for each type, by its name")
    for name in given:
        if name not in types:
            raise InputError(f"{what} names {unknown_type(str(name), types)}")
    return {name: given.get(name, default) for name in types}


def _skill(value: object, name: str) -> float:
    skill = amount(value, f"the skill of {quoted(name)}")
    if skill and not 1 / MAX_SKILL <= skill <= MAX_SKILL:
        raise InputError(f"the skill of {quoted(name)} is {skill:g}; use 0, or 1e-6 to 1e6")
    return skill


def _accuracies(jury: MixedJury, types: Sequence[str], skills: Sequence[float]) -> Floats:
    accuracies = _by_type(jury.p, types, "p", 0.5)
    for name, skill in zip(types, skills, strict=True):
        if skill not in (0, 1):
            raise InputError(
                f"the skill of {quoted(name)} is {skill:g}; with a p for each type, it is 0 or 1"
            )
        if skill and name not in jury.p:
            raise InputError(
                f"p lacks the type {quoted(name)}; add it, or bar it with a skill of 0"
            )
    return np.array(list(accuracies.values()))


def _mean(values: Floats, weights: Floats) -> float:
    """Return a weighted mean, which is exact if the values are equal, and 0 without weights."""
    present = values[weights > 0]
    if not len(present) or (present == present[0]).all():
        return float(present[0]) if len(present) else 0.0
    return float(values @ weights / weights.sum())
