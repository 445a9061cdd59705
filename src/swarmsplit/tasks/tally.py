"""The totals of many trials of one team size."""

import math
from abc import ABC, abstractmethod
from dataclasses import astuple, dataclass
from typing import TypeVar

T = TypeVar("T", bound="Tally")


@dataclass(frozen=True)
class Tally(ABC):
    """Every field but ``robots`` is a sum, which starts at 0."""

    robots: int
    trials: int = 0
    timeouts: int = 0
    steps: int = 0

    def __add__(self: T, other: T) -> T:
        totals = zip(astuple(self)[1:], astuple(other)[1:], strict=True)
        return type(self)(self.robots, *(mine + theirs for mine, theirs in totals))

    @property
    @abstractmethod
    def performance(self) -> float:
        """The value that the task's curve has for this team."""

    @property
    @abstractmethod
    def interval(self) -> tuple[float, float]:
        """Its 95% confidence interval."""

    @abstractmethod
    def row(self) -> dict[str, float]:
        """Return the figures for JSON and CSV."""

    @abstractmethod
    def cells(self) -> dict[str, str]:
        """Return the printed figures, by heading."""

    def is_sound(self) -> bool:
        """Whether these totals, which were read from a file, are possible."""
        return all(total >= 0 for total in astuple(self)) and self.timeouts <= self.trials


@dataclass(frozen=True)
class RateTally(Tally):
    """For a kind of task whose teams reach a rate, such as deliveries an hour."""

    total: float = 0.0
    squares: float = 0.0

    @property
    def counted(self) -> int:
        """The trials that make up the mean."""
        return self.trials

    @property
    def performance(self) -> float:
        return ratio(self.total, self.counted)

    @property
    def error(self) -> float:
        """The standard error of the mean."""
        n = self.counted
        return math.sqrt(ratio(max(self.squares - n * self.performance**2, 0.0), n * (n - 1)))

    @property
    def interval(self) -> tuple[float, float]:
        from scipy.special import stdtrit

        half = float(stdtrit(self.counted - 1, 0.975)) * self.error
        return max(self.performance - half, 0.0), self.performance + half

    def row(self) -> dict[str, float]:
        bounds = dict(zip(("throughput_low", "throughput_high"), self.interval, strict=True))
        return {"trials": self.trials, "throughput": self.performance, **bounds}

    def cells(self) -> dict[str, str]:
        form = ",.0f" if self.performance >= 1000 else ".4g"
        bounds = " to ".join(shown(bound, form) for bound in self.interval) * (self.counted > 1)
        return {"throughput": shown(self.performance, form), "95% interval": bounds}


def ratio(part: float, whole: int) -> float:
    """Return ``part / whole``, or NaN if there is nothing to divide by."""
    return part / whole if whole else math.nan


def shown(value: float, form: str) -> str:
    return "none" if math.isnan(value) else format(value, form)
