"""Figs. 9 and 10: splits among three tasks. The nearer a corner, the larger that task's team."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter
from numpy.typing import ArrayLike

from swarmsplit.curves.curve import Floats
from swarmsplit.report.paper.figures.two_tasks import BEST, CHOSEN
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.paper.published import TRIPLE_FLEETS, TRIPLES, WORLDS
from swarmsplit.report.style import IDLE, new_figure

# As in the paper, the hardest task has the lower right corner.
_CORNERS = np.array([(1.0, 0.0), (0.5, math.sqrt(3) / 2), (0.0, 0.0)])


def maps(findings: Findings) -> Figure:
    """Fig. 9: the performance of every split. Circles are the best; the cross is the plan."""
    figure = new_figure(11.0, 6.4)
    grid = figure.subplots(len(TRIPLE_FLEETS), len(TRIPLES))
    for axes, each in zip(grid.flat, findings.allocations.triples, strict=True):
        _draw_frame(axes, each.worlds)
        bands = axes.tricontourf(*_place(each.splits), each.performance, 14, cmap="YlOrRd")
        figure.colorbar(bands, ax=axes, shrink=0.7, format="%.3f")
        axes.plot(*_place(each.splits[each.best]), color="white", **BEST)
        axes.plot(*_place([each.chosen]), color="white", **CHOSEN)
        axes.set_title(f"{each.robots} robots: {', '.join(map(str, each.chosen))}", size="medium")
    key = "colour: chance that all are right     ○ best by exhaustive search     × allocator's plan"
    figure.supxlabel(key, size="medium")
    return figure


def trend(findings: Findings) -> Figure:
    """Fig. 10: the best split moves towards the hardest task as the fleet grows."""
    growth = findings.allocations.trend
    figure = new_figure(6.0, 4.6)
    axes = figure.subplots()
    _draw_frame(axes, list(growth.tasks))
    for share in np.arange(0.2, 0.9, 0.2):
        for task in range(3):
            ends = np.roll([(share, 1 - share, 0), (share, 0, 1 - share)], task, axis=1)
            axes.plot(*_place(ends), color=IDLE, linewidth=0.6, zorder=0)
        axes.text(share, -0.02, f"{share:.0%}", ha="center", va="top", size="small")
    axes.text(0.5, -0.08, "share of the first task", ha="center", va="top", size="small")
    x, y = _place(growth.teams)
    crosses = axes.scatter(x, y, c=growth.fleets, marker="x", norm=LogNorm())
    figure.colorbar(crosses, label="robots", shrink=0.8, format=ScalarFormatter())
    return figure


def _place(teams: ArrayLike) -> Floats:
    """Return the x and the y of each row of three team sizes."""
    sizes = np.asarray(teams)
    return (sizes / sizes.sum(axis=1, keepdims=True) @ _CORNERS).T


def _draw_frame(axes: Axes, worlds: Sequence[str]) -> None:
    axes.fill(*_CORNERS.T, fill=False, linewidth=0.8)
    for task, ((x, y), world) in enumerate(zip(_CORNERS, worlds, strict=True), 1):
        label = f"task {task}\nfill {WORLDS[world].fill:g}"
        axes.text(x, y + (0.08 if y else -0.09), label, ha="center", va="center", size="small")
    axes.set(xlim=(-0.1, 1.1), ylim=(-0.17, 1.02), aspect="equal")
    axes.set_axis_off()
