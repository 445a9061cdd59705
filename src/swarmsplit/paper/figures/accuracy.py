"""Figs. 5 to 7, and our own comparisons: the accuracy of teams against their size."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swarmsplit.curves import Jury
from swarmsplit.paper.campaign import Campaign, Series, on_one_floor
from swarmsplit.paper.figures.panels import (
    DASHED,
    FAR_TEAM,
    LARGEST_TEAM,
    MEASURED,
    SOLID,
    add_legend,
    draw_curve,
    draw_series,
    panels,
    world_colours,
)
from swarmsplit.paper.findings import Findings, mean_with_interference
from swarmsplit.paper.published import CHECKERBOARDS, CONTROLLERS, PATTERNED, TABLE_I, TABLE_II

_ACCURACY = "accuracy of the team"


def fills(findings: Findings) -> Figure:
    """Fig. 5: checkerboards, drawn anew for each trial."""
    return _controllers_and_beyond(findings.campaign, CHECKERBOARDS)


def patterns(findings: Findings) -> Figure:
    """Fig. 6: floors with large patches."""
    return _controllers_and_beyond(findings.campaign, PATTERNED)


def fixed_floors(findings: Findings) -> Figure:
    """Fig. 5 again, with one floor for all trials of a fill."""
    figure, row = panels((f"{each}, one floor" for each in CONTROLLERS), 3, _ACCURACY)
    for axes, controller in zip(row, CONTROLLERS, strict=True):
        for world in CHECKERBOARDS:
            _draw_with_condorcet(axes, findings.campaign, on_one_floor(world, controller))
    styles = {"measured": MEASURED, "Condorcet, own p": SOLID}
    add_legend(row[-1], world_colours(CHECKERBOARDS), styles)
    return figure


def redrawn_floors(findings: Findings) -> Figure:
    """The centralized controller on one floor, and on a new floor in each trial."""
    campaign = findings.campaign
    figure, (fixed, redrawn) = panels(("one floor", "a new floor in each trial"), 2, _ACCURACY)
    for row in findings.redrawn_floors:
        _draw_with_condorcet(fixed, campaign, on_one_floor(row.world))
        _draw_with_condorcet(redrawn, campaign, Series(row.world))
        draw_curve(redrawn, row.world, row.curve, DASHED)
    styles = {"measured, centralized": MEASURED, "Condorcet": SOLID, "correlated jury": DASHED}
    add_legend(redrawn, world_colours(CHECKERBOARDS), styles)
    return figure


def larger_arena(findings: Findings) -> Figure:
    """The centralized controller on redrawn floors of two sizes."""
    widths = findings.redrawn_floors[0].arena_width, findings.larger_arena[0].arena_width
    figure, (usual, larger) = panels((f"{w} × {w} tiles" for w in widths), 2, _ACCURACY)
    for world in CHECKERBOARDS:
        _draw_with_condorcet(usual, findings.campaign, Series(world))
        _draw_with_condorcet(larger, findings.campaign, Series(world, variant="larger_arena"))
    styles = {"measured, centralized": MEASURED, "Condorcet": SOLID}
    add_legend(larger, world_colours(CHECKERBOARDS), styles)
    return figure


def _controllers_and_beyond(campaign: Campaign, worlds: Sequence[str]) -> Figure:
    figure, (*near, far) = panels((*CONTROLLERS, "larger teams, predicted"), 2, _ACCURACY)
    for world in worlds:
        for axes, controller in zip(near, CONTROLLERS, strict=True):
            _draw_with_condorcet(axes, campaign, Series(world, controller))
        draw_curve(far, world, Jury(campaign.p(Series(world))), SOLID, FAR_TEAM)
        draw_curve(far, world, Jury(TABLE_I[world]), DASHED, FAR_TEAM)
    styles = {"measured": MEASURED, "Condorcet, our p": SOLID, "Condorcet, the paper's p": DASHED}
    add_legend(near[1], world_colours(worlds), styles)
    return figure


def _draw_with_condorcet(axes: Axes, campaign: Campaign, series: Series) -> None:
    draw_series(axes, campaign, series)
    draw_curve(axes, series.world, Jury(campaign.p(series)), SOLID)


def interference(findings: Findings) -> Figure:
    """Draw each controller, the mean over the fills, and the fitted curves near and far."""
    campaign = findings.campaign
    titles = (
        *CONTROLLERS,
        "centralized, mean of the fills",
        "the fits alone",
        "larger teams, predicted",
    )
    figure, (*measured, mean, near, far) = panels(titles, 3, _ACCURACY, one_scale=False)
    for axes in (*measured[1:], near):
        axes.sharey(measured[0])
    for row in findings.table_2:
        paper = TABLE_II[row.world][0]
        for axes, controller in zip(measured, CONTROLLERS, strict=True):
            draw_series(axes, campaign, Series(row.world, controller, "interference"))
            draw_curve(axes, row.world, paper, DASHED)
        draw_curve(measured[0], row.world, row.curve, SOLID)
        for axes, largest in ((near, LARGEST_TEAM), (far, FAR_TEAM)):
            draw_curve(axes, row.world, row.curve, SOLID, largest)
            draw_curve(axes, row.world, paper, DASHED, largest)
    _draw_mean(mean, campaign)
    styles = {"measured": MEASURED, "our fit, centralized": SOLID, "the paper's fit": DASHED}
    add_legend(measured[-1], world_colours(CHECKERBOARDS), styles)
    return figure


def _draw_mean(axes: Axes, campaign: Campaign) -> None:
    sizes, crowded = mean_with_interference(campaign)
    free = np.mean([campaign.accuracy(Series(world)) for world in CHECKERBOARDS], axis=0)
    paper = np.mean([curve.performance(sizes) for curve, _ in TABLE_II.values()], axis=0)
    axes.plot(sizes, free, color="#999999", label="without interference", **MEASURED)
    axes.plot(sizes, crowded, color="black", label="with interference", **MEASURED)
    axes.plot(sizes, paper, color="black", label="the paper's fits", **DASHED)
    axes.legend(loc="lower right", fontsize="small")
