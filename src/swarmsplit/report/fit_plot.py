"""The picture of a fit: the data, the curve, its band and its peak."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from swarmsplit.curves.wilson import wilson
from swarmsplit.fitting.measurements import Measurements
from swarmsplit.fitting.result import Fit
from swarmsplit.report.style import COLOURS, IDLE, new_figure, plain


def plot_fit(fit: Fit, title: str) -> Figure:
    """Draw ``fit`` over the measured sizes and a little beyond, up to a peak that is near."""
    figure = new_figure(height=4.8)
    axes = figure.subplots()
    largest = max(fit.data.sizes.max(), 2)
    peak = fit.peak if fit.peak and fit.peak.size <= 3 * largest else None
    end = 1.15 * max(largest, peak.size if peak else 0)
    if fit.curve.max_robots is not None:
        end = largest
    sizes = np.linspace(min(fit.data.sizes.min(), 1), end, 600)
    values = ", ".join(f"{name} = {value:.3g}" for name, value in fit.parameters.items())
    label = f"{fit.family.replace('_', ' ')}: {values}"
    axes.plot(sizes, fit.curve.performance(sizes), color=COLOURS[0], label=label)
    _draw_data(axes, fit.data)
    if peak:
        axes.plot(
            peak.robots, peak.performance, "v", color=COLOURS[3], label=f"best team: {peak.robots}"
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
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncol=2, frameon=False)
    return figure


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
