"""Draw a site: its floor and stations, and a plan's routes, waits and curves on it."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import AutoMinorLocator, MaxNLocator

from swarmsplit.report.style import COLOURS, new_figure, plain, short
from swarmsplit.tasks.transport.floor import floor_of
from swarmsplit.tasks.transport.map import KEEPOUT, UNKNOWN, WALL
from swarmsplit.tasks.transport.roadmap import roadmap_of
from swarmsplit.tasks.transport.site import TRAFFIC, Route, Site
from swarmsplit.tasks.transport.together import waiting_of
from swarmsplit.tasks.transport.trials import Haul

if TYPE_CHECKING:
    from swarmsplit.mission.site.findings import Findings

_GROUND = ("#FFFFFF", "#333333", "#CCCCCC", "#F3D9C4")  # By the kind of pixel.
_NAMES = {WALL: "wall", UNKNOWN: "unknown", KEEPOUT: "keepout"}
_REACHED, _CUT_OFF, _WAITING = "#CDEBDD", "#FBF0B4", "#B2182B"
_WIDTH, _MOST_PANELS, _MOST_SAMPLES = 11.0, 12, 2400


def floor_figure(site: Site, regions: Sequence[int], title: str) -> Figure:
    """Draw where the centre of a robot can be: in these ``regions``, and cut off from them."""
    figure = new_figure(_WIDTH, _height(site) + 1.6)
    axes, floor = figure.subplots(), floor_of(site.map, site.vehicle.radius)
    keys = _draw_map(axes, site)
    stride = math.ceil(max(floor.regions.shape) / _MOST_SAMPLES)
    shown = floor.regions[::stride, ::stride]
    (left, bottom), (right, top) = floor.metres(
        [[-0.5 * stride] * 2, (np.array(shown.shape[::-1]) - 0.5) * stride]
    )
    axes.imshow(
        np.ma.masked_array(np.isin(shown, regions), shown == 0),
        ListedColormap([_CUT_OFF, _REACHED]),
        vmin=0,
        vmax=1,
        extent=(left, right, bottom, top),
        origin="lower",
        interpolation="nearest",
    )
    keys += [
        Patch(color=_REACHED, label="the robot's centre can reach"),
        Patch(color=_CUT_OFF, label="it fits, but is cut off"),
    ]
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(16, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(AutoMinorLocator())
    axes.grid(color="#000000", alpha=0.15, linewidth=0.5)
    _finish(axes, site, keys, title)
    return figure


def traffic_figure(routes: Sequence[Route], logged: Sequence[Haul], title: str) -> Figure:
    figure = new_figure(_WIDTH, _height(routes[0].site) + 1.6)
    _draw_traffic(figure.subplots(), routes, logged, title)
    return figure


def plan_figure(found: "Findings") -> Figure:
    """Draw the map with the routes and the waits, and under it each task's curves."""
    routes, names = found.plan.floor.routes, list(found.curves)[:_MOST_PANELS]
    columns = min(len(names), 4)
    heights = [_height(routes[0].site) + 1.4, *[2.8] * math.ceil(len(names) / columns)]
    figure = new_figure(_WIDTH, sum(heights))
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    title = f"{sum(found.sizes):,} robots: where they drive, and where they wait"
    _draw_traffic(figure.add_subplot(grid[0, :]), routes, found.logged, title)
    for slot, name in enumerate(names):
        axes = figure.add_subplot(grid[1 + slot // columns, slot % columns])
        _draw_curves(axes, found, [task.name for task in found.tasks].index(name))
        if not slot % columns:
            axes.set_ylabel(plain(found.plan.floor.mission.unit))
        if not slot:
            figure.legend(
                *axes.get_legend_handles_labels(),
                loc="upper center",
                bbox_to_anchor=(0.5, 0.03),
                ncols=4,
                frameon=False,
            )
    figure.get_layout_engine().set(rect=(0, 0.03, 1, 0.97))  # type: ignore[union-attr,call-arg]
    return figure


def _height(site: Site) -> float:
    left, right, bottom, top = _view(site)
    return float(np.clip((_WIDTH - 1) * (top - bottom) / (right - left), 2, 10))


def _view(site: Site) -> tuple[float, float, float, float]:
    """Return the extent of what is known of the map."""
    map = site.map
    known = map.pixels() != UNKNOWN
    spans = (
        np.flatnonzero(known.any(axis=axis) | ~known.any())[[0, -1]] + (0, 1) for axis in (0, 1)
    )
    (left, right), (bottom, top) = (
        at + span * map.resolution for at, span in zip(map.origin, spans, strict=True)
    )
    return left, right, bottom, top


def _draw_map(axes: Axes, site: Site) -> list[Patch | Line2D]:
    pixels, halo = site.map.pixels(), [withStroke(linewidth=3, foreground="white")]
    colours = (255 * ListedColormap(_GROUND)(np.arange(len(_GROUND)))).astype(np.uint8)
    axes.imshow(colours[pixels], extent=site.map.extent, origin="lower")
    for station in site.stations:
        if station.area:
            x0, y0, x1, y1 = station.area
            axes.add_patch(
                Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, linestyle="--", zorder=5)
            )
        else:
            size = 7 if len(station.places) < 50 else 3
            axes.plot(
                *np.transpose(station.places),
                "s",
                color="black",
                markerfacecolor="white",
                markersize=size,
                zorder=5,
            )
        corner = (
            (station.area[0], station.area[3])
            if station.area
            else max(station.places, key=lambda place: place[1])
        )
        shift = (4, -12) if station.area else (-4, 7)
        axes.annotate(
            short(station.name),
            corner,
            shift,
            textcoords="offset points",
            path_effects=halo,
            zorder=6,
        )
    return [
        Patch(color=_GROUND[kind], label=name)
        for kind, name in _NAMES.items()
        if (pixels == kind).any()
    ]


def _finish(axes: Axes, site: Site, keys: list[Patch | Line2D], title: str) -> None:
    left, right, bottom, top = _view(site)
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel="x (m)", ylabel="y (m)")
    axes.set_title(plain(title), pad=26)
    axes.legend(
        handles=keys,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=7,
        frameon=False,
        fontsize="small",
        borderaxespad=0.1,
    )


def _draw_traffic(axes: Axes, routes: Sequence[Route], logged: Sequence[Haul], title: str) -> None:
    site = routes[0].site
    graph, keys = roadmap_of(site).graph, _draw_map(axes, site)[1:]
    if logged:
        passes = np.sum(
            [each.log.passes + each.log.passes[:, graph.opposite] for each in logged], axis=0
        )
        edges = np.repeat(np.arange(len(graph.end)), np.diff(graph.first_piece))
        shares = passes[:, edges] * (graph.start < graph.end)[edges] / max(passes.max(), 1)
        starts = graph.pieces[:, :2]
        lines = np.stack([starts, starts + graph.pieces[:, 2:4] * graph.pieces[:, 4:]], axis=1)
        for number, (route, share) in enumerate(zip(routes, shares, strict=True)):
            colour, used = COLOURS[number % len(COLOURS)], share > 0.03
            # Side by side, so that a shared way shows all its tasks.
            shift = (number - (len(routes) - 1) / 2) / len(routes) * graph.length.min() / 3
            axes.add_collection(
                LineCollection(
                    [*(lines[used] + shift)],
                    colors=colour,
                    linewidths=0.3 + 4 * share[used],
                    alpha=0.75,
                    capstyle="round",
                )
            )
            keys += [Line2D([], [], color=colour, linewidth=2.5, label=short(route.name))] * (
                number < len(COLOURS)
            )
        waiting = waiting_of(logged)
        long = waiting > 0.01
        axes.scatter(
            graph.places[long, 0],
            graph.places[long, 1],
            s=260 * waiting[long],
            c=_WAITING,
            alpha=0.6,
            linewidths=0,
            zorder=4,
        )
        keys.append(
            Line2D(
                [],
                [],
                color=_WAITING,
                alpha=0.6,
                marker="o",
                markersize=8,
                linestyle="",
                label="a robot waits a quarter of the time",
            )
        )
    _finish(axes, site, keys, title)


def _draw_curves(axes: Axes, found: "Findings", number: int) -> None:
    task, team, colour = found.tasks[number], found.sizes[number], COLOURS[number % len(COLOURS)]
    skill, top = found.skills[number] or 1.0, 0.0
    for traffic, style in zip(TRAFFIC, ("-", "--"), strict=True):
        curve = found.curves[task.name][traffic]
        sizes = np.arange((curve.max_robots or 1) + 1)
        values = skill * curve.performance(sizes)
        axes.plot(sizes, values, style, color=colour, label=f"alone, {traffic} traffic")
        top = max(top, values.max())
    axes.axline(
        (0, 0), slope=skill * task.capacity(1), color="grey", linestyle=":", label="spreadsheet"
    )
    axes.plot(
        team, found.together[task.name], "o", color="black", label="the plan, all teams together"
    )
    axes.set(xlim=(0, None), ylim=(0, 1.25 * top or 1), xlabel="robots", title=short(task.name))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
