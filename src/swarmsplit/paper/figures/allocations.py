"""Figs. 8 to 11: how a fleet is split among two, three and many tasks."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter
from numpy.typing import ArrayLike

from swarmsplit.curves.curve import Floats
from swarmsplit.paper.allocations import Landscape
from swarmsplit.paper.campaign import Campaign, Series
from swarmsplit.paper.figures.panels import (
    COLOUR,
    FAR_TEAM,
    MEASURED,
    SOLID,
    Style,
    add_legend,
    fills_of,
    panels,
    trace,
)
from swarmsplit.paper.findings import Findings
from swarmsplit.paper.published import CONTROLLERS, PAIR_FLEET, TRIPLE_FLEETS, TRIPLES, WORLDS
from swarmsplit.report.style import IDLE, new_figure

# As in the paper, the hardest task has the lower right corner.
_CORNERS = np.array([(1.0, 0.0), (0.5, math.sqrt(3) / 2), (0.0, 0.0)])
BEST: Style = {"linestyle": "none", "marker": "o", "markersize": 11, "fillstyle": "none"}
CHOSEN: Style = {"linestyle": "none", "marker": "x", "markersize": 7, "mew": 1.6}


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


def two_tasks(findings: Findings) -> Figure:
    """Draw a panel for each controller."""
    pairs = findings.allocations.pairs
    figure, row = panels(CONTROLLERS, 3, "chance that both teams are right")
    for axes, controller in zip(row, CONTROLLERS, strict=True):
        for pair in pairs:
            colour, first = COLOUR[pair.worlds[0]], pair.splits[:, 0]
            axes.plot(first, pair.performance, color=colour, **SOLID)
            axes.plot(*_measured(findings.campaign, pair, controller), color=colour, **MEASURED)
            axes.plot(first[pair.best], pair.performance[pair.best], color="black", **BEST)
            chosen = first == pair.chosen[0]
            axes.plot(first[chosen], pair.performance[chosen], color="black", **CHOSEN)
        axes.set_xlabel(f"robots on the first task, of {PAIR_FLEET}")
    colours = {fills_of(pair.worlds): COLOUR[pair.worlds[0]] for pair in pairs}
    marks = {"best by exhaustive search": BEST, "the allocator's plan": CHOSEN}
    add_legend(row[-1], colours, {"measured": MEASURED, "Condorcet": SOLID, **marks})
    return figure


def _measured(campaign: Campaign, pair: Landscape, controller: str) -> tuple[Floats, Floats]:
    """Return the first team's sizes and both teams' accuracy, where both sizes were simulated."""
    first, second = (Series(world, controller) for world in pair.worlds)
    rest = pair.robots - campaign.sizes(second)
    sizes, i, j = np.intersect1d(campaign.sizes(first), rest, return_indices=True)
    return sizes, campaign.accuracy(first)[i] * campaign.accuracy(second)[j]


def stacks(findings: Findings) -> Figure:
    """Draw a column for each family: the shares above, and the tasks' curves below."""
    figure = new_figure(11.0, 7.0)
    families = findings.allocations.stacks
    columns = figure.subplots(2, len(families), height_ratios=(3, 2)).T
    for (above, below), (family, growth) in zip(columns, families.items(), strict=True):
        colours = list(COLOUR.values())[: len(growth.tasks)]
        shares = np.vstack([growth.teams.T, growth.idle]) / growth.fleets
        *_, idle = above.stackplot(growth.fleets, shares, colors=[*colours, IDLE], linewidth=0)
        above.set(title=family, xlabel="robots in the fleet", ylabel="share of the fleet")
        above.margins(0)
        if shares[-1, -1] > 0.01:
            above.legend([idle], ["idle"], loc="upper right")
        for (label, curve), colour in zip(growth.tasks.items(), colours, strict=True):
            below.plot(*trace(curve, FAR_TEAM), color=colour, label=label)
        below.set(xlabel="robots in the team", ylabel="performance")
        below.legend(
            loc="upper center", bbox_to_anchor=(0.5, -0.25), ncols=2, frameon=False, fontsize=7.5
        )
    return figure
