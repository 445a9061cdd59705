"""Fig. 11: each task's share of a growing fleet, for linear, saturating and retrograde tasks."""

import numpy as np
from matplotlib.figure import Figure

from swarmsplit.report.paper.figures.panels import COLOUR, FAR_TEAM, trace
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.style import IDLE, new_figure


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
