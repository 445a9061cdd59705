"""Fig. 8: every split of a fleet between two tasks, predicted and measured."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from swarmsplit.curves.curve import Floats
from swarmsplit.report.paper.allocations import Landscape
from swarmsplit.report.paper.campaign import Campaign, Series
from swarmsplit.report.paper.figures.panels import (
    COLOUR,
    MEASURED,
    SOLID,
    add_legend,
    fills_of,
    panels,
)
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.paper.published import CONTROLLERS, PAIR_FLEET

BEST: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 11, "fillstyle": "none"}
CHOSEN: dict[str, Any] = {"linestyle": "none", "marker": "x", "markersize": 7, "mew": 1.6}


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
