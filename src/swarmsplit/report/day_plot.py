"""The picture of a plan with queues: a day's demands, teams and queues, or the steady waits."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from swarmsplit.files.wording import count, duration
from swarmsplit.mission.waits import QueuePlan
from swarmsplit.queues.day import Day
from swarmsplit.queues.schedule import DAY, USUAL_UNIT, clock, jobs_of
from swarmsplit.report.style import COLOURS, IDLE, new_figure, plain, short

_MOST_BARS = 30


def day_figure(plan: QueuePlan, day: Day) -> Figure:
    """Draw the tasks with the most work, as many as there are colours."""
    figure, unit = new_figure(7.5, 6.5), plan.mission.unit or USUAL_UNIT
    demands, robots, queues = figure.subplots(3, sharex=True)
    edges, course = np.append(day.starts, day.starts[0] + DAY) / 3600, day.queues[0]
    steps = np.arange(1, course.shape[2] + 1) / course.shape[2]
    times = (edges[:-1, None] + np.diff(edges)[:, None] * steps).ravel()
    sizes, below = day.teams.sum(axis=2), np.zeros(len(day.starts))
    largest = np.sort(np.argsort(-day.durations @ day.arrivals, kind="stable")[: len(COLOURS)])
    for task, colour in zip(largest, COLOURS, strict=False):
        label, top = short(plan.mission.tasks[task].name), below + sizes[:, task]
        robots.stairs(top, edges, baseline=below, fill=True, color=colour, label=label)
        below = top
        if task in plan.tasks:
            demands.stairs(day.arrivals[:, task], edges, baseline=None, color=colour, linewidth=2)
            queues.plot(times, course[:, task].ravel(), color=colour, linewidth=2)
    fleet, working = 0 * below + plan.solution.fleet.sum(), sizes.sum(axis=1)
    for label, colour, top in (("other tasks", "#777777", working), ("idle", IDLE, fleet)):
        if (top > below).any():
            robots.stairs(top, edges, baseline=below, fill=True, color=colour, label=label)
        below = top
    demands.set(ylabel=plain(f"demand\n({unit})"), ylim=(0, None))
    robots.set(ylabel="robots", ylim=(0, max(fleet[0], 1)))
    robots.yaxis.set_major_locator(MaxNLocator(integer=True))
    robots.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    queues.set(ylabel=plain(f"{jobs_of(unit)} waiting"), ylim=(0, None), xlim=edges[[0, -1]])
    queues.xaxis.set_major_locator(MultipleLocator(3))
    queues.xaxis.set_major_formatter(FuncFormatter(lambda hour, _: clock(3600 * hour)))
    return figure


def waits_figure(plan: QueuePlan) -> Figure:
    """Draw each team's capacity beside its demand, with the wait."""
    tasks, steady, waits = plan.tasks[:_MOST_BARS], plan.steady, plan.waits
    figure, rows = new_figure(7.0, 1.4 + 0.55 * len(tasks)), np.arange(len(tasks))
    axes = figure.subplots()
    axes.barh(rows - 0.19, steady.arrivals[tasks], 0.36, color=COLOURS[1], label="demand")
    bars = axes.barh(rows + 0.19, steady.capacity[tasks], 0.36, color=COLOURS[0], label="capacity")
    labels = [
        f"{count(plan.solution.totals.teams[task], 'robot')}; "
        + (f"wait {duration(waits[task])}" if waits[task] < np.inf else "falls behind")
        for task in tasks
    ]
    axes.bar_label(bars, labels, padding=4, fontsize=9)
    axes.set_yticks(rows, [short(plan.mission.tasks[task].name) for task in tasks])
    axes.set(xlabel=plain(plan.mission.unit or USUAL_UNIT), xmargin=0.4)
    axes.invert_yaxis()
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False)
    return figure
