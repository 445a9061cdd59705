"""The picture of a fit: the data, the curve, its band and its peak."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from swarmsplit.curves.wilson import wilson
from swarmsplit.fitting.result import Fit
from swarmsplit.measurements.checked import Measurements
from swarmsplit.report.style import COLOURS, IDLE, new_figure, plain


def plot_fits(fits: Mapping[str, Fit]) -> Figure:
    """Draw each fit under its title, up to twelve of them."""
    shown = list(fits.items())
    columns = min(len(shown), 2 if len(shown) <= 4 else 3)
    rows = -(-len(shown) // columns)
    figure = new_figure(7.0 if columns == 1 else 5.6 * columns, 4.8 if columns == 1 else 4.2 * rows)
    for number, (title, fit) in enumerate(shown, start=1):
        _draw_fit(figure.add_subplot(rows, columns, number), fit, title)
    return figure


def _draw_fit(axes: Axes, fit: Fit, title: str) -> None:
    """Draw ``fit`` over the measured sizes and a little beyond, up to a peak that is near."""
    largest = max(fit.data.sizes.max(), 2)
    peak = fit.peak if fit.peak and fit.peak.size <= 3 * largest else None
    end = 1.15 * max(largest, peak.size if peak else 0)
    if fit.curve.max_robots is not None:
        end = 1.02 * largest
    first = fit.measured[0] if fit.family == "smooth" else min(fit.measured[0], 1)
    sizes = np.linspace(first, end if fit.curve.max_robots is None else fit.measured[1], 600)
    values = ", ".join(f"{name} = {value:.3g}" for name, value in fit.parameters.items())
    label = f"{fit.family.replace('_', ' ')}: {values}".rstrip(": ")
    axes.plot(sizes, fit.curve.performance(sizes), color=COLOURS[0], label=label)
    _draw_data(axes, fit.data)
    if peak:
        axes.plot(
            peak.robots,
            peak.performance,
            "v",
            color=COLOURS[3],
            label=f"best team: {peak.robots}",
            zorder=3,
        )
    # The band may be endless, so it may stretch the axis only so far.
    bottom, top = axes.get_ylim()
    low, high = np.clip(fit.band(sizes), bottom - (top - bottom) / 3, top + (top - bottom) / 3)
    axes.fill_between(sizes, low, high, color=COLOURS[0], alpha=0.2, linewidth=0, label="95% band")
    axes.set(xlabel=plain(fit.data.labels[0]), ylabel=plain(fit.data.labels[1]), xlim=(0, end))
    axes.set_title(plain(title))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(color=IDLE, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.15), ncol=2, frameon=False, fontsize="small"
    )


def _draw_data(axes: Axes, data: Measurements) -> None:
    if data.trials is None:
        many = len(data.sizes) > 500
        axes.plot(
            data.sizes,
            data.performance,
            "o",
            color="black",
            markersize=1.5 if many else 4,
            rasterized=many,
            label="measured",
        )
        return
    sizes, rates, trials = data.pooled
    axes.errorbar(
        sizes,
        rates,
        np.abs(np.transpose(list(map(wilson, rates * trials, trials))) - rates),
        fmt="o",
        color="black",
        ecolor="grey",
        markersize=4,
        elinewidth=0.8,
        label="measured, with 95% interval",
    )
