"""SVG charts that fit any width: places are percentages, while text and strokes keep their size."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from swarmsplit.report.page import words
from swarmsplit.report.page.markup import Content, Html, tag

Numbers = Iterable[float]
T = TypeVar("T")


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Sequence[float] = ()
    label: Callable[[float], str] = words.figure

    @classmethod
    def from_zero(cls, most: float) -> "Axis":
        """Return an axis that ends on a round number."""
        most = most if most > 1e-300 else 1.0
        step = _step(most / 4)
        steps = math.ceil(most / step - 1e-9)
        return cls(0, steps * step, [step * index for index in range(steps + 1)])

    @classmethod
    def counting(cls, first: int, last: int) -> "Axis":
        """Return an axis of whole numbers, such as rounds or robots."""
        step = max(1, round(_step(max(last - first, 1) / 5)))
        ticks = list(range(-(-first // step) * step, last + 1, step))
        lead = [first] if ticks[0] - first > 0.6 * step else []
        return cls(first - 0.5, last + 0.5, lead + ticks, lambda tick: f"{tick:,}")

    def place(self, value: float) -> float:
        """Return how far along ``value`` lies, from 0 to 100."""
        return min(max(100 * (value - self.low) / (self.high - self.low), 0), 100)

    def bare(self) -> "Axis":
        return Axis(self.low, self.high)


SHARES = Axis(0, 1, (0, 0.25, 0.5, 0.75, 1), words.percent)


@dataclass(frozen=True)
class Chart:
    """Makes marks in the units of its axes, and draws them. A style is a class in ``page.css``."""

    x: Axis
    y: Axis

    def line(self, style: str, xs: Numbers, ys: Numbers) -> Html:
        # The last segment has no length, but its round cap shows even a line of one point.
        return _stretched(style, f"M{self._points(xs, ys)}h0")

    def area(self, style: str, xs: Sequence[float], low: Numbers, high: Numbers) -> Html:
        back = self._points(reversed(xs), reversed(list(low)))
        return _stretched(style, f"M{self._points(xs, high)} {back}z")

    def stairs(self, style: str, edges: Sequence[float], low: Numbers, high: Numbers) -> Html:
        """Return an area that is level between each two ``edges``."""
        return self.area(style, _twice(edges)[1:-1], _twice(low), _twice(high))

    def steps(self, style: str, edges: Sequence[float], ys: Numbers) -> Html:
        """Return a line that is level between each two ``edges``."""
        return self.line(style, _twice(edges)[1:-1], _twice(ys))

    def stroke(self, style: str, xs: tuple[float, float], ys: tuple[float, float]) -> Html:
        (x1, y1), (x2, y2) = map(self._at, xs, ys)
        return tag(f"line.{style}", x1=x1, y1=y1, x2=x2, y2=y2)

    def dot(self, style: str, x: float, y: float, tip: str, radius: float = 4) -> Html:
        cx, cy = self._at(x, y)
        return tag(f"circle.{style}", tag("title", tip), cx=cx, cy=cy, r=f"{radius:.2g}")

    def pointer(self, x: float) -> Html:
        """Return an arrowhead that points down at the x axis."""
        return tag("svg", tag("path.pointer", d="M0,0l-5,-8h10z"), x=self._at(x, 0)[0], y="100%")

    def draw(self, style: str, description: str, *marks: Content, caption: str = "") -> Html:
        """Return the chart with its grid. ``description`` is for those who cannot see it."""
        grid = []
        for tick in self.y.ticks:
            _, y = self._at(0, tick)
            grid.append(tag("line.grid", x2="100%", y1=y, y2=y))
            grid.append(tag("text.y", self.y.label(tick), x=-7, y=y, dy=4))
        for tick in self.x.ticks:
            grid.append(tag("text.x", self.x.label(tick), x=self._at(tick, 0)[0], y="100%", dy=17))
        if caption:
            grid.append(tag("text.x", caption, x="50%", y="100%", dy=34))
        return tag(f"div.{style}", tag("svg", grid, marks, role="img", aria_label=description))

    def _at(self, x: float, y: float) -> tuple[str, str]:
        return f"{self.x.place(x):.4g}%", f"{100 - self.y.place(y):.4g}%"

    def _points(self, xs: Numbers, ys: Numbers) -> str:
        points = [
            (round(10 * self.x.place(x)), round(1000 - 10 * self.y.place(y)))
            for x, y in zip(xs, ys, strict=True)
        ]
        # A point in the middle of a level stretch adds nothing.
        return " ".join(
            f"{x},{y}"
            for i, (x, y) in enumerate(points)
            if i in (0, len(points) - 1) or not points[i - 1][1] == y == points[i + 1][1]
        )


def blocks(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Cut ``items`` into at most ``most`` runs of one length. The last may be shorter."""
    length = max(1, math.ceil(len(items) / max(1, most)))
    return [items[start : start + length] for start in range(0, len(items), length)]


def spread(items: Sequence[T], most: int) -> list[T]:
    """Pick at most ``most`` of ``items`` evenly: the last, then the first, then those between."""
    if len(items) <= most or most == 1:
        return list(items[-most:])
    return [items[(len(items) - 1) * i // (most - 1)] for i in range(most)]


def _stretched(style: str, path: str) -> Html:
    return tag(
        "svg", tag(f"path.{style}", d=path), viewBox="0 0 1000 1000", preserveAspectRatio="none"
    )


def _twice(values: Numbers) -> list[float]:
    return [value for value in values for _ in range(2)]


def _step(least: float) -> float:
    """Return the first of 1, 2, 5, 10, ... times a power of ten that reaches ``least``."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))
