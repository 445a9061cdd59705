"""A curve given size by size, or at a few sizes."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves.curve import Curve, CurveError, Floats, finite, like


@dataclass(frozen=True)
class Table(Curve):
    """The performance of 1, 2, ... robots, in any shape. No larger team is allowed.

    With ``sizes``, straight lines join the values, and join the first to 0 for no robots.
    """

    values: Sequence[float]
    sizes: Sequence[float] | None = None
    """The team size of each value, in rising order, unless those are 1, 2, ..."""

    family = "table"
    required = ("values",)
    optional = ("sizes",)

    def __post_init__(self) -> None:
        values = _numbers("values", self.values, "list the performance of 1, 2, ... robots")
        if (least := min(values)) < 0:
            where = f"values[{values.index(least)}]"
            raise CurveError(where, f"is {least:g}; a performance is 0 or more")
        object.__setattr__(self, "values", values)
        if self.sizes is not None:
            sizes = _numbers("sizes", self.sizes, "list the team size of each value")
            if len(sizes) != len(values):
                raise CurveError("sizes", f"has {len(sizes)} entries for {len(values)} values")
            if not all(a < b for a, b in pairwise((0, *sizes))) or not 1 <= sizes[-1] <= 1e12:
                raise CurveError("sizes", "must rise from above 0, and end between 1 and 1e12")
            is_usual = sizes == tuple(range(1, len(sizes) + 1))
            whole = tuple(int(size) if size.is_integer() else size for size in sizes)
            object.__setattr__(self, "sizes", None if is_usual else whole)

    def __repr__(self) -> str:
        return f"Table(values={self.values}{f', sizes={self.sizes}' if self.sizes else ''})"

    @property
    def max_robots(self) -> int:
        """The largest whole size in the table."""
        return math.floor(self.sizes[-1]) if self.sizes else len(self.values)

    def performance(self, n: ArrayLike) -> Any:
        """Return C(n), on straight lines between the sizes: 0 for none, NaN beyond the table."""
        values = np.interp(np.asarray(n, float), *self._from_zero, left=np.nan, right=np.nan)
        return like(n, np.asarray(values))

    def to_spec(self) -> dict[str, object]:
        sizes = {"sizes": list(self.sizes)} if self.sizes else {}
        return {"type": self.family, **sizes, "values": list(self.values)}

    def at_every_size(self, largest: int) -> "Table":
        """Return the same curve without ``sizes``, for teams of up to ``largest`` robots."""
        if not self.sizes:
            return self
        return Table(self.performance(np.arange(1, min(largest, self.max_robots) + 1)))

    @cached_property
    def _from_zero(self) -> tuple[Floats, Floats]:
        sizes = self.sizes or range(1, len(self.values) + 1)
        return np.array([0.0, *sizes]), np.array([0.0, *self.values])


def _numbers(name: str, given: object, remedy: str) -> tuple[float, ...]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(given, str | bytes | Mapping | Set) or not isinstance(given, Iterable):
        raise CurveError(name, f"is {given!r}; {remedy}")
    if not (numbers := tuple(finite(f"{name}[{index}]", x) for index, x in enumerate(given))):
        raise CurveError(name, f"is empty; {remedy}")
    return numbers
