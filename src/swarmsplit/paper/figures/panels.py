"""What the panels of accuracy against team size share."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from swarmsplit.curves import Curve, Jury
from swarmsplit.curves.curve import Floats
from swarmsplit.paper.campaign import Campaign, Series
from swarmsplit.paper.published import WORLDS
from swarmsplit.report.style import COLOURS, IDLE, new_figure

COLOUR = dict(zip(WORLDS, (*COLOURS[:6], "#7F6000", COLOURS[7]), strict=True))
"""A world has one colour in all figures. The palette's yellow is too faint for a thin line."""
Style = Mapping[str, Any]
"""Matplotlib's keyword arguments for a line."""

MEASURED: Style = {"linestyle": "none", "marker": "o", "markersize": 3}
SOLID: Style = {"linewidth": 1.3}
DASHED: Style = {"linewidth": 1.0, "linestyle": "--"}
LARGEST_TEAM, FAR_TEAM = 29, 499


def panels(
    titles: Iterable[str], columns: int, ylabel: str, *, one_scale: bool = True
) -> tuple[Figure, list[Axes]]:
    """Return a figure with a panel for each title, row by row."""
    titles = list(titles)
    rows = len(titles) // columns
    figure = new_figure(3.2 * columns + 2.3, 3.0 * rows + 0.4)
    grid = figure.subplots(rows, columns, sharey=one_scale, squeeze=False)
    for axes, title in zip(grid.flat, titles, strict=True):
        axes.set_title(title, size="medium")
        axes.set_xlabel("robots")
        axes.grid(color=IDLE, linewidth=0.5)
        axes.set_axisbelow(True)
    for axes in grid[:, 0]:
        axes.set_ylabel(ylabel)
    return figure, list(grid.flat)


def draw_series(axes: Axes, campaign: Campaign, series: Series) -> None:
    """Draw the measured accuracy of each team size."""
    sizes, accuracy = campaign.sizes(series), campaign.accuracy(series)
    axes.plot(sizes, accuracy, color=COLOUR[series.world], **MEASURED)


def draw_curve(
    axes: Axes, world: str, curve: Curve, style: Style, largest: int = LARGEST_TEAM
) -> None:
    """Draw a curve in the colour of its world."""
    axes.plot(*trace(curve, largest), color=COLOUR[world], **style)


def trace(curve: Curve, largest: int) -> tuple[Floats, Floats]:
    """Return the team sizes at which a curve changes, which for a jury are odd, and its values."""
    sizes = np.arange(1.0, largest + 1, 2 if isinstance(curve, Jury) else 1)
    return sizes, curve.performance(sizes)


def add_legend(axes: Axes, colours: Mapping[str, str], styles: Mapping[str, Style]) -> None:
    """Explain the colours and the kinds of line, to the right of ``axes``."""
    handles = [Line2D([], [], color=c, linewidth=5, label=label) for label, c in colours.items()]
    handles += [Line2D([], [], color="#555555", label=label, **s) for label, s in styles.items()]
    axes.legend(
        handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small"
    )


def world_colours(worlds: Iterable[str]) -> dict[str, str]:
    """Return the colour of each of these worlds, for a legend."""
    return {world: COLOUR[world] for world in worlds}


def fills_of(worlds: Iterable[str]) -> str:
    """Return a label such as ``fills 0.51, 0.55``."""
    return f"fills {', '.join(f'{WORLDS[world].fill:g}' for world in worlds)}"
