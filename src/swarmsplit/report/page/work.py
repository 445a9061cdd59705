"""Work done against work arrived, by the clock, and each task's queue."""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import accumulate

from swarmsplit.files.wording import amount, duration
from swarmsplit.queues.schedule import DAY, USUAL_UNIT, clock, jobs_of, seconds_of
from swarmsplit.records.work_done import Round, TaskWork
from swarmsplit.report.page.chart import Axis, Chart, blocks
from swarmsplit.report.page.markup import Content, Html, card, legend, name, section, table, tag

_MOST_BLOCKS, _MOST_CARDS = 48, 24
_TICKS = (1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)  # seconds


def work_headline(tasks: Sequence[TaskWork], unit: str) -> str:
    done, arrived = _totals(tasks)
    return f"{done:,.0f} {jobs_of(unit)} done" + (f", {arrived:,.0f} arrived" if arrived else "")


def work_span(tasks: Sequence[TaskWork]) -> str:
    start, end = _ends(tasks)
    span = f"{clock(start)[:5]} to {clock(end)[:5]}"
    # A rehearsal has no date.
    day = time.strftime(" on %Y-%m-%d", time.gmtime(min(end, 1e11))) if end > 1e9 else ""
    return f"From {span}{day}, which is {duration(end - start)}."


def work_figures(tasks: Sequence[TaskWork], unit: str) -> Iterator[tuple[str, str]]:
    if counts := [task.waiting for task in tasks if task.waiting is not None]:
        yield f"{sum(counts):,.0f}", f"{jobs_of(unit)} waiting"
    waits = [(t.mean_wait, max(t.arrived or 0, t.done)) for t in tasks if t.mean_wait is not None]
    if waits:
        yield duration(sum(w * jobs for w, jobs in waits) / sum(j for _, j in waits)), "mean wait"
    start, end = _ends(tasks)
    yield amount(_totals(tasks)[0] * seconds_of(unit) / (end - start)), f"{unit or USUAL_UNIT} done"


def work_alerts(tasks: Sequence[TaskWork], unit: str, *, past: bool) -> Content:
    texts = [text for task in tasks for text in task.alerts(unit, past=past)]
    return [tag("p.note.alarm", text) for text in texts[:10]]


def work_section(tasks: Sequence[TaskWork], unit: str) -> Html:
    unit, has_queues = unit or USUAL_UNIT, any(task.mean_wait is not None for task in tasks)
    lead = f"The charts give {unit} by the clock."
    if has_queues:
        lead += (
            " A wait lasts until a robot begins the job. It is worked out from the queue's length."
        )
    if any(task.is_planned and task.arrived is not None for task in tasks):
        lead += " Where no arrivals were reported, the mission's demand stands for them."
    headings = "Task", "Arrived", "Done", "Waiting", "Wait now", "Mean wait"
    rows = (
        [
            (name(task.name), _flags(task)),
            *(
                _or_dash(f"{n:,.0f}" if n is not None else None)
                for n in (task.arrived, task.done, task.waiting)
            ),
            *(_or_dash(None if s is None else duration(s)) for s in (task.wait, task.mean_wait)),
        ]
        for task in sorted(tasks, key=lambda task: not _flags(task))
    )
    axis = _clock_axis(*_ends(tasks))
    cards = (_card(task, axis, unit) for task in tasks[:_MOST_CARDS])
    keys = legend(band="done", arrived="arrived", queue="waiting" if has_queues else None)
    return section(
        "work", "The work", lead, table("work", headings, rows), keys, tag("div.cards", cards)
    )


def _or_dash(text: str | None) -> str:
    return text or "–"


def _flags(task: TaskWork) -> list[Html]:
    flags = {"falls behind": task.behind[-1], "far below its curve": task.below[-1] is not None}
    return [tag("small", tag("span.result.late", text)) for text, holds in flags.items() if holds]


def _card(task: TaskWork, axis: Axis, unit: str) -> Html:
    parts, scale = blocks(task.rounds, _MOST_BLOCKS), seconds_of(unit)
    # A late outcome, or a clock that was put back, must not fold the chart.
    edges = list(
        accumulate([parts[0][0].time - parts[0][0].seconds, *(p[-1].time for p in parts)], max)
    )
    done = [scale * sum(r.done for r in part) / _seconds(part) for part in parts]
    arrived = [scale * sum(r.arrived or 0 for r in part) / _seconds(part) for part in parts]
    chart, floor = Chart(axis, Axis.from_zero(max(*done, *arrived))), [0.0] * len(parts)
    marks = [chart.stairs("band", edges, floor, done)]
    if task.arrived is not None:
        marks.append(chart.steps("arrived", edges, arrived))
    summary = f"{task.done:,.0f} done" + (f", {task.arrived:,.0f} arrived" if task.arrived else "")
    drawn = [chart.draw("chart.low", f"{task.name}: {summary}", marks)]
    if task.mean_wait is not None:
        waiting = [max(r.waiting or 0 for r in part) for part in parts]
        top = Axis.from_zero(max(*waiting, 4)).high
        chart, most = (
            Chart(axis.bare(), Axis(0, top, (0, top))),
            f"up to {max(waiting):,.0f} waiting",
        )
        drawn.append(chart.draw("chart.flat", most, chart.stairs("queue", edges, floor, waiting)))
        summary += f"; {most}" * any(waiting)
    return card(task.name, summary, drawn)


def _clock_axis(start: float, end: float) -> Axis:
    span = end - start
    step = next((s for s in _TICKS if span <= 4.5 * s), DAY * math.ceil(span / 4 / DAY))
    ticks = [step * n for n in range(math.ceil(start / step), math.floor(end / step) + 1)]
    days = (lambda at: f"day {1 + round((at - ticks[0]) / DAY)}") if step >= DAY else None
    return Axis(start, end, ticks, days or clock)


def _seconds(rounds: Sequence[Round]) -> float:
    return sum(each.seconds for each in rounds)


def _totals(tasks: Sequence[TaskWork]) -> tuple[float, float]:
    """Return the jobs done, and those that arrived if that is known of every task."""
    known = all(task.arrived is not None for task in tasks)
    return sum(task.done for task in tasks), sum(task.arrived or 0 for task in tasks) * known


def _ends(tasks: Sequence[TaskWork]) -> tuple[float, float]:
    start = min(each.time - each.seconds for task in tasks for each in task.rounds)
    return start, max(start + 1e-3, *(each.time for task in tasks for each in task.rounds))
