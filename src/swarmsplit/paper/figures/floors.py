"""The floors (Fig. 3), and how well one robot reads them (Table I)."""

from matplotlib.figure import Figure

from swarmsplit.paper.campaign import on_one_floor
from swarmsplit.paper.findings import Findings
from swarmsplit.paper.published import PATTERNED
from swarmsplit.report.style import COLOURS, IDLE, new_figure


def floors(findings: Findings) -> Figure:
    """Fig. 3: the four patterns at a fill of 0.52, as they were simulated."""
    figure = new_figure(8.0, 2.5)
    for axes, name in zip(figure.subplots(1, 4), ("checkerboard_52", *PATTERNED), strict=True):
        world = findings.campaign.sweeps[on_one_floor(name)].world
        axes.imshow(world.floor(0).tiles, cmap="gray", origin="lower", interpolation="nearest")
        axes.set(xticks=[], yticks=[])
        axes.set_title(name, size="medium")
    return figure


def individuals(findings: Findings) -> Figure:
    """Table I: our accuracy of one robot, beside the paper's."""
    figure = new_figure(6.0, 3.0)
    axes = figure.subplots()
    worlds = [row.world for row in findings.table_1]
    axes.plot([row.p for row in findings.table_1], worlds, "o", color=COLOURS[0], label="ours")
    papers = [row.paper_p for row in findings.table_1]
    axes.plot(papers, worlds, "|", color=COLOURS[3], markersize=12, mew=2, label="the paper's")
    axes.set_xlabel("accuracy of one robot")
    axes.grid(color=IDLE, linewidth=0.5)
    axes.invert_yaxis()
    axes.legend(loc="lower right")
    return figure
