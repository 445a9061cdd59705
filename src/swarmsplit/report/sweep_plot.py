"""The picture of a sweep: accuracy and time to consensus against team size."""

from collections.abc import Mapping
from itertools import groupby, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from swarmsplit.curves import Jury
from swarmsplit.report.style import COLOURS, IDLE, new_figure, plain
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.vote.tally import individual_accuracy

_LINES = ("o-", "s--", "^:")


def plot_sweep(sweep: Sweep, result: SweepResult, title: str) -> Figure:
    """Draw a sweep. Without interference, add what Condorcet expects of robots this accurate."""
    if not sweep.kind.votes:
        return plot_study({"": result}, title, votes=False)
    figure = new_figure(7.0, 5.6)
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    sizes = np.array([tally.robots for tally in result.tallies])
    _draw_accuracy(above, sizes, result)
    if not sweep.interference and np.isfinite(p := individual_accuracy(result.tallies)):
        odd = np.arange(1, sizes[-1] + 2, 2)
        label = f"Condorcet, p = {p:.3f}"
        above.plot(odd, Jury(p).performance(odd), color=COLOURS[1], label=label)
    _draw_time(below, sizes, result)
    figure.suptitle(plain(title))
    below.set(xlabel="robots", xlim=(0, sizes[-1] * 1.02 + 0.5))
    below.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    for axes in (above, below):
        axes.grid(color=IDLE, linewidth=0.5)
        axes.set_axisbelow(True)
        axes.legend(
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=3,
            frameon=False,
            fontsize="small",
            borderaxespad=0,
        )
    return figure


def plot_study(results: Mapping[str, SweepResult], title: str, votes: bool) -> Figure:
    """Draw performance against team size, with a line a sweep; for a vote, also its time.

    Labels that share their first part, up to a comma, share a colour.
    """
    figure = new_figure(12.0 if votes else 7.0, 4.2)
    first, *timing = panels = figure.subplots(1, 3 if votes else 1, squeeze=False)[0]
    groups = [[*group] for _, group in groupby(results, lambda label: label.partition(",")[0])]
    if len(groups) > len(COLOURS) or max(map(len, groups)) > len(_LINES):
        looks = dict(zip(results, product(_LINES, COLOURS), strict=False))
    else:
        looks = {
            label: (line, colour)
            for group, colour in zip(groups, COLOURS, strict=False)
            for label, line in zip(group, _LINES, strict=False)
        }
    for label, (line, colour) in looks.items():
        tallies = results[label].tallies
        sizes, done, low, high = np.array(
            [(t.robots, t.performance, *t.interval) for t in tallies]
        ).T
        first.fill_between(sizes, low, high, color=colour, alpha=0.3 / len(looks), linewidth=0)
        steps = np.array([tally.mean_steps for tally in tallies if votes])
        for axes, x, y in zip(panels, (sizes, sizes, steps), (done, steps, done), strict=False):
            axes.plot(x, y, line, color=colour, markersize=3, linewidth=1, label=plain(label))
        if votes:
            timing[1].scatter(steps, done, 4 + 40 * sizes / sizes.max(), colour, marker=line[0])
    first.set(xlabel="robots", ylabel=f"{'accuracy' if votes else 'throughput'}, with 95% interval")
    if votes:
        time, both = timing
        time.set(xlabel="robots", ylabel="mean steps to consensus", ylim=(0, None))
        both.set(xlabel="mean steps to consensus", ylabel="accuracy; larger dots are larger teams")
    for axes in panels[:2]:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if any(results):
        panels[-1].legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")
    shown = f" (the first {len(looks)} of {len(results):,})" * (len(results) > len(looks))
    figure.suptitle(plain(title + shown))
    return figure


def _draw_accuracy(axes: Axes, sizes: np.ndarray, result: SweepResult) -> None:
    accuracy = np.array([tally.accuracy for tally in result.tallies])
    errors = np.abs(np.array([tally.interval for tally in result.tallies]).T - accuracy)
    _draw_points(axes, sizes, accuracy, errors, "measured, with 95% interval")
    agreed = np.array([1 - tally.timeouts / tally.trials for tally in result.tallies])
    if (some := agreed < 1).any():
        axes.plot(sizes[some], agreed[some], "x", color=COLOURS[3], label="agreed in time")
    axes.set_ylabel("accuracy of the team")


def _draw_time(axes: Axes, sizes: np.ndarray, result: SweepResult) -> None:
    means, spread = np.array([(tally.mean_steps, tally.sd_steps) for tally in result.tallies]).T
    _draw_points(axes, sizes, means, np.nan_to_num(spread), "mean, with standard deviation")
    axes.set_ylabel("steps to consensus")
    axes.set_ylim(bottom=0)


def _draw_points(axes: Axes, x: np.ndarray, y: np.ndarray, errors: np.ndarray, label: str) -> None:
    axes.errorbar(x, y, errors, fmt="o", color=COLOURS[0], markersize=4, linewidth=0.8, label=label)
