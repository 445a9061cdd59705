"""Curves with a formula, which the planner evaluates for a whole family of tasks at once."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from swarmsplit.curves.curve import Curve, Floats, like


class Formula(Curve):
    """A family of curves whose gains are known in closed form.

    The static methods take ``parameters`` with a row for each parameter and a column for each
    curve, and team sizes with one entry for each column. A *step* adds ``stride`` robots to a team
    of 1, 1 + stride, ... robots. Its *gain* is the rise of ln C if ``relative``, else that of C.
    """

    stride: ClassVar[int] = 1

    @property
    @abstractmethod
    def parameters(self) -> tuple[float, ...]:
        """The values of the ``required`` and ``optional`` keys."""

    @staticmethod
    @abstractmethod
    def values(parameters: Floats, n: Floats) -> Floats:
        """Return C(n)."""

    @classmethod
    def log_values(cls, parameters: Floats, n: Floats) -> Floats:
        """Return ln C(n)."""
        with np.errstate(divide="ignore"):
            return np.log(cls.values(parameters, n))

    @staticmethod
    @abstractmethod
    def log_gains(parameters: Floats, n: Floats, relative: bool) -> Floats:
        """Return the logarithm of the gain of the step from n, for n below the peak."""

    @staticmethod
    @abstractmethod
    def peaks(parameters: Floats) -> Floats:
        """Return the size up to which every step gains and beyond which none does, or inf."""

    @staticmethod
    def gains_fall(
        parameters: Floats, low: Floats, high: Floats, relative: bool
    ) -> NDArray[np.bool_]:
        """Return where it is proven that no gain between ``low`` and ``high`` exceeds the last."""
        return np.ones(len(low), dtype=bool)

    def performance(self, n: ArrayLike) -> Any:
        """Return C(n) for a team size or an array of them: 0 for none, NaN beyond the limit."""
        return self._evaluate(self.values, n, nobody=0.0)

    def log_performance(self, n: ArrayLike) -> Any:
        """Return ln C(n), which keeps its digits where C(n) is close to 1."""
        if type(self).performance is not Formula.performance:
            return super().log_performance(n)
        return self._evaluate(self.log_values, n, nobody=-np.inf)

    def to_spec(self) -> dict[str, object]:
        """Return the curve as a mission file states it, without ρ = 0 or k = 1."""
        pairs = zip(self.required + self.optional, self.parameters, strict=True)
        return {"type": self.family} | dict(p for p in pairs if p not in (("rho", 0), ("k", 1)))

    def _evaluate(self, formula: Callable[..., Floats], n: ArrayLike, nobody: float) -> Any:
        sizes = np.asarray(n, dtype=float)
        allowed = (sizes > 0) & (sizes <= (self.max_robots or np.finfo(float).max))
        inside = sizes[allowed]
        values = np.where(sizes == 0, nobody, np.nan)
        values[allowed] = formula(np.array(self.parameters)[:, None].repeat(len(inside), 1), inside)
        return like(n, values)


def log_log1p(log_ratio: Floats) -> Floats:
    """Return ln ln(1 + x) from ln x, where x may be too small for a float."""
    # Below e^-40, ln(1 + x) is x to the last digit.
    return np.where(log_ratio < -40, log_ratio, np.log(np.logaddexp(0, np.maximum(log_ratio, -40))))
