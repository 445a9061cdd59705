"""A curve given size by size."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves.curve import Curve, CurveError, Floats, finite, like


@dataclass(frozen=True)
class Table(Curve):
    """The performance of 1, 2, ... robots, in any shape. No larger team is allowed."""

    values: Sequence[float]

    family = "table"
    required = ("values",)

    def __post_init__(self) -> None:
        given = self.values.tolist() if isinstance(self.values, np.ndarray) else self.values
        if isinstance(given, str | bytes | Mapping | Set) or not isinstance(given, Iterable):
            raise CurveError("values", f"is {given!r}; list the performance of 1, 2, ... robots")
        values = tuple(finite(f"values[{index}]", value) for index, value in enumerate(given))
        if not values:
            raise CurveError("values", "is empty; list the performance of 1, 2, ... robots")
        if (least := min(values)) < 0:
            where = f"values[{values.index(least)}]"
            raise CurveError(where, f"is {least:g}; a performance is 0 or more")
        object.__setattr__(self, "values", values)

    @property
    def max_robots(self) -> int:
        """The length of the table."""
        return len(self.values)

    def performance(self, n: ArrayLike) -> Any:
        """Return C(n), on straight lines between whole sizes: 0 for none, NaN beyond the table."""
        sizes = np.arange(len(self._from_zero))
        return like(
            n,
            np.asarray(
                np.interp(np.asarray(n, float), sizes, self._from_zero, left=np.nan, right=np.nan)
            ),
        )

    def to_spec(self) -> dict[str, object]:
        return {"type": self.family, "values": list(self.values)}

    @cached_property
    def _from_zero(self) -> Floats:
        return np.array([0.0, *self.values])
