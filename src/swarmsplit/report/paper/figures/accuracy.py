"""Accuracy against team size, without interference: Figs. 5 and 6, and our checks of them."""

from collections.abc import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swarmsplit.curves import Jury
from swarmsplit.report.paper.campaign import Campaign, Series, on_one_floor
from swarmsplit.report.paper.figures.panels import (
    DASHED,
    FAR_TEAM,
    MEASURED,
    SOLID,
    add_legend,
    draw_curve,
    draw_series,
    panels,
    world_colours,
)
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.paper.published import CHECKERBOARDS, CONTROLLERS, PATTERNED, TABLE_I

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
    _draw_controllers(row, findings.campaign, CHECKERBOARDS, on_one_floor)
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
    _draw_controllers(near, campaign, worlds, Series)
    for world in worlds:
        draw_curve(far, world, Jury(campaign.p(Series(world))), SOLID, FAR_TEAM)
        draw_curve(far, world, Jury(TABLE_I[world]), DASHED, FAR_TEAM)
    styles = {"measured": MEASURED, "Condorcet, our p": SOLID, "Condorcet, the paper's p": DASHED}
    add_legend(near[1], world_colours(worlds), styles)
    return figure


def _draw_controllers(
    row: Sequence[Axes],
    campaign: Campaign,
    worlds: Sequence[str],
    series_of: Callable[[str, str], Series],
) -> None:
    for axes, controller in zip(row, CONTROLLERS, strict=True):
        for world in worlds:
            _draw_with_condorcet(axes, campaign, series_of(world, controller))


def _draw_with_condorcet(axes: Axes, campaign: Campaign, series: Series) -> None:
    draw_series(axes, campaign, series)
    draw_curve(axes, series.world, Jury(campaign.p(series)), SOLID)
