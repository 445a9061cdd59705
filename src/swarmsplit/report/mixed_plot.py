"""A plan with types in pictures: its teams, what one more robot adds, and what the types gain."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.report.style import COLOURS, IDLE, new_figure, short

_TASKS = 24  # The most teams that get a bar of their own.


def mixed_figure(plan: Solution, advice: Mapping[str, Any]) -> Figure:
    """Draw the teams, beside what the ``advice`` in the plan's JSON says of its types."""
    gains = {name: more["gain"] for name, more in advice.get("growth_by_type", {}).items()}
    rival = advice.get("baselines", {}).get("ignoring_types")
    bars = max(min(len(plan.teams), _TASKS) + 2, 2 * len(gains))
    figure = new_figure(11 if gains else 7, max(4.4, 1.2 + 0.27 * bars))
    sides = ["gains"] * bool(gains) + ["rival"] * bool(rival)
    layout = [["teams", side] for side in sides] or [["teams"]]
    panels = figure.subplot_mosaic(layout, width_ratios=[3, 2][: len(layout[0])])  # type: ignore[arg-type]
    _draw_teams(panels["teams"], plan)
    if gains:
        shares = [100 * gain for gain in gains.values()]
        _draw_bars(panels["gains"], list(map(short, gains)), shares, COLOURS, "{:+.3g}%")
        panels["gains"].set(title="What one more robot adds", xlabel="Share of the performance (%)")
    if rival:
        values = [plan.score[0], rival["performance"]]
        _draw_bars(
            panels["rival"], ["this plan", "ignoring types"], values, ("#555555", IDLE), "{:.4g}"
        )
        panels["rival"].set(title="What planning by type gains", xlabel="Performance")
    for axes in panels.values():
        axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _draw_teams(axes: Axes, plan: Solution) -> None:
    names, types = plan.problem.base.curves.names, plan.problem.types
    shown = np.sort(np.argsort(-plan.teams.sum(axis=1), kind="stable")[:_TASKS])
    labels, teams = [short(names[task]) for task in shown], plan.teams[shown]
    if plan.idle.any():
        labels, teams = [*labels, "(idle)"], np.vstack([teams, plan.idle])
    starts, places = np.cumsum(teams, axis=1) - teams, range(len(labels))
    for kind, colour in zip(range(len(types)), cycle(COLOURS)):
        label = f"{short(types[kind])}: {plan.fleet[kind]:,}"
        bars = axes.barh(places, teams[:, kind], left=starts[:, kind], color=colour, label=label)
        for bar in bars:  # More types than colours.
            bar.set_hatch(("", "//", "..", "xx")[kind // len(COLOURS) % 4])
        texts = [f"{n:,}" if 30 * n > teams.sum(axis=1).max() else "" for n in teams[:, kind]]
        ink = "black" if kind % len(COLOURS) in (1, 4, 5, 6) else "white"
        axes.bar_label(bars, texts, label_type="center", color=ink, fontsize=9)
    axes.set_yticks(places, labels)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    title = f"The {_TASKS} largest of {len(names):,} teams" if len(names) > _TASKS else "Teams"
    axes.set(title=title, xlabel="Robots")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _draw_bars(
    axes: Axes, labels: list[str], values: list[float], colours: tuple[str, ...], form: str
) -> None:
    widths = [value if math.isfinite(value) else 0 for value in values]
    bars = axes.barh(range(len(labels)), widths, color=colours, height=0.6)
    axes.bar_label(bars, [form.format(value) for value in values], padding=3, fontsize=9)
    axes.set_yticks(range(len(labels)), labels)
    axes.margins(x=0.2)
