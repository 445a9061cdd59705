"""An allocation problem, with every argument checked."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from numbers import Real
from typing import TypeGuard, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from swarmsplit.allocation.curve_set import CurveSet
from swarmsplit.curves import Curve
from swarmsplit.curves.curve import MAX_ROBOTS, Floats, Ints
from swarmsplit.curves.scaled import Scaled
from swarmsplit.errors import InputError

F = TypeVar("F")

OBJECTIVES = ("product", "sum")
NEEDS_SUM = "but under the product every task gets a robot; use 1, or the objective sum"


@dataclass(frozen=True, eq=False)
class Problem:
    """The tasks and the objective: all that a plan depends on, but for the size of the fleet."""

    curves: CurveSet
    weights: Floats
    low: Ints
    high: Ints
    """With ``low``, the bounds of each team. They include the limit of its curve."""
    epsilon: float
    objective: str

    @property
    def relative(self) -> bool:
        """Whether gains are rises of ln C rather than of C."""
        return self.objective == "product"

    @property
    def cost(self) -> float:
        """What a robot must add to the objective to be deployed."""
        return math.log1p(self.epsilon) if self.relative else self.epsilon

    @property
    def minimum(self) -> int:
        """The smallest fleet that gives every task its minimum."""
        return int(self.low.sum())

    def score(self, teams: Ints) -> tuple[float, float]:
        """Return the performance of these teams, which may be inf, and its logarithm."""
        with np.errstate(over="ignore", divide="ignore"):
            if self.relative:
                logarithm = float((self.weights * self.curves.values(teams, log=True)).sum())
                return float(np.exp(logarithm)), logarithm
            values = self.curves.values(teams)
            total = float((self.weights * values).sum())
            if 0 < total < math.inf:
                return total, math.log(total)
            return total, float(np.logaddexp.reduce(np.log(self.weights) + np.log(values)))

    def check_fleet(self, robots: object) -> int:
        """Return ``robots`` as an int, or refuse a fleet that cannot be planned for."""
        robots = whole(robots, "robots", least=0)
        if robots < self.minimum:
            tasks = len(self.low)
            need = f"{tasks:,} tasks need" if tasks > 1 else f"{self.curves.label(0)} needs"
            remedy = "drop a task" if self.minimum == tasks else "lower min_robots"
            raise InputError(
                f"too few robots: {need} at least {self.minimum:,}, and the fleet has {robots:,}; "
                f"add {self.minimum - robots:,} or {remedy}"
            )
        return robots


def problem_of(
    curves: Iterable[Curve],
    *,
    weights: object = None,
    min_robots: object = None,
    max_robots: object = None,
    demand: object = None,
    epsilon: float = 0.0,
    objective: str = "product",
    names: Sequence[str] = (),
) -> Problem:
    """Check the arguments of ``allocate``. Errors call the tasks by their ``names``, if given."""
    if not _is_list(curves):
        raise InputError(f"curves is {curves!r}; give a list with one curve for each task")
    tasks = CurveSet(tuple(curves), tuple(names))
    if not isinstance(objective, str) or objective not in OBJECTIVES:
        raise InputError(f"objective is {objective!r}; choose {' or '.join(OBJECTIVES)}")
    epsilon = amount(epsilon, "epsilon")
    importance = each_task(tasks, weights, "weights", _weight, default=1.0)
    low = each_task(tasks, min_robots, "min_robots", _minimum, default=1)
    for task in np.flatnonzero(low == 0) if objective != "sum" else ():
        raise InputError(f"{tasks.label(task)}: min_robots is 0, {NEEDS_SUM}")
    high = each_task(tasks, max_robots, "max_robots", _maximum, default=MAX_ROBOTS)
    limits = np.array([_curve_limit(tasks, task) for task in range(len(low))])
    for task in np.flatnonzero(low > np.minimum(high, limits)):
        cause = "max_robots is" if high[task] < low[task] else "its curve allows no more than"
        raise InputError(
            f"{tasks.label(task)}: min_robots is {low[task]:,}, but {cause} "
            f"{min(high[task], limits[task]):,}; lower min_robots"
        )
    demands = each_task(tasks, demand, "demand", _demand, default=math.inf)
    if len(special := np.flatnonzero((low == 0) | (demands < math.inf))):
        members = list(tasks.members)
        for task in special:
            members[task] = Scaled(members[task], demand=float(demands[task]))
        tasks = CurveSet(tuple(members), tasks.names)
    return Problem(tasks, importance, low, np.minimum(high, limits), epsilon, objective)


def each_task(
    tasks: CurveSet,
    given: object,
    name: str,
    check: Callable[[object], float],
    default: float | None,
) -> NDArray:
    """Return an array with a checked value for each task, from a list or from one for all."""
    count = len(tasks.members)
    if given is None and default is not None:
        return np.full(count, default)
    if not _is_list(given):
        return np.full(count, check(given))
    values = list(given)
    if len(values) != count:
        raise InputError(f"{name} has {len(values)} entries for {count} tasks; give one for each")
    for task, value in enumerate(values):
        try:
            values[task] = default if value is None and default is not None else check(value)
        except InputError as error:
            raise InputError(f"{tasks.label(task)}: {error}") from None
    return np.array(values)


def plain_fleet(robots: F) -> F | dict[str, int]:
    """Return counts by type as a dict. A pandas Series is no Mapping, but has keys."""
    return dict(cast(Mapping[str, int], robots)) if hasattr(robots, "keys") else robots


def whole(value: object, name: str, least: int) -> int:
    """Return a number of robots as an int. A float such as 1e6 will do."""
    if not (least <= (number := _number(value)) <= MAX_ROBOTS and number == int(number)):
        raise InputError(
            f"{name} is {value!r}; it must be a whole number from {least} to {MAX_ROBOTS:,}"
        )
    return int(number)


def amount(value: object, name: str) -> float:
    """Return a number that is 0 or more as a float."""
    if not 0 <= _number(value) <= 1e100:
        raise InputError(f"{name} is {value!r}; it must be a number from 0 to 1e100")
    return float(_number(value))


def _demand(value: object) -> float:
    if not _number(value) > 0:
        raise InputError(f"demand is {value!r}; it must be a number above 0")
    return float(min(_number(value), 1e300))


def _weight(value: object) -> float:
    if not 1e-100 <= _number(value) <= 1e100:
        raise InputError(f"weight is {value!r}; it must be a positive number (1e-100 to 1e100)")
    return float(_number(value))


def _minimum(value: object) -> int:
    return whole(value, "min_robots", least=0)


def _maximum(value: object) -> int:
    return MAX_ROBOTS if _number(value) > MAX_ROBOTS else whole(value, "max_robots", least=1)


def _curve_limit(tasks: CurveSet, task: int) -> int:
    limit = tasks.members[task].max_robots
    try:
        return MAX_ROBOTS if limit is None else _maximum(limit)
    except InputError as error:
        raise InputError(f"{tasks.label(task)}: the curve's {error}") from None


def _number(value: object) -> float:
    """Return a number as Python's own, and anything else as NaN, which fails every comparison."""
    if isinstance(value, bool) or not isinstance(value, int | float | Real):
        return math.nan
    return cast(float, value.item() if isinstance(value, np.generic) else value)


def _is_list(value: object) -> TypeGuard[Iterable]:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)
