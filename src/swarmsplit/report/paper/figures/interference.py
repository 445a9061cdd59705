"""Fig. 7: accuracy against team size when robots get in each other's way."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swarmsplit.report.paper.campaign import Campaign, Series
from swarmsplit.report.paper.criteria import mean_with_interference
from swarmsplit.report.paper.figures.panels import (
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
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.paper.published import CHECKERBOARDS, CONTROLLERS, TABLE_II


def interference(findings: Findings) -> Figure:
    """Draw each controller, the mean over the fills, and the fitted curves near and far."""
    campaign = findings.campaign
    titles = (
        *CONTROLLERS,
        "centralized, mean of the fills",
        "the fits alone",
        "larger teams, predicted",
    )
    figure, (*measured, mean, near, far) = panels(
        titles, 3, "accuracy of the team", one_scale=False
    )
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
