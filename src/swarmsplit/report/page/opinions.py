"""Opinions over time: step by step where votes were recorded, or else round by round."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from swarmsplit.files.wording import count
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import SHARES, Axis, Chart, blocks, spread
from swarmsplit.report.page.markup import Html, card, legend, section, tag
from swarmsplit.report.page.task_history import TaskHistory
from swarmsplit.report.page.team_recording import TeamRecording
from swarmsplit.tasks.vote.opinion import Opinion

_MOST_ROUNDS, _MOST_STRIPS, _MOMENTS, _MOST_BLOCKS = 8, 120, 250, 40


def opinions_section(
    tasks: Sequence[TaskHistory], recording: Sequence[TeamRecording]
) -> Html | None:
    by_task = defaultdict(list)
    for team in recording:
        by_task[team.team.task.name].append(team)
    if by_task:
        most = min(_MOST_ROUNDS, max(2, _MOST_STRIPS // len(by_task)))
        figures = [_course(s, by_task[s.name], most) for s in tasks if s.name in by_task]
        lead = "How each team split. A strip runs from a round's first step to its last."
        keys = legend(black="think black", white="think white", undecided="no opinion yet, or lost")
    elif figures := [figure for task in tasks if (figure := _first_opinions(task))]:
        lead = "What robots thought on their own, before they heard their teams, round by round."
        judged = [bool(task.judged()) for task in tasks if task.votes and task.outcomes]
        keys = legend(
            correct="first opinion right" if any(judged) else None,
            mistaken="first opinion wrong" if any(judged) else None,
            black=None if all(judged) else "first thought black",
            white=None if all(judged) else "first thought white",
        )
    else:
        return None
    return section("opinions", "Opinions over time", lead, keys, tag("div.cards", figures))


def headcounts(recording: TeamRecording, moments: int) -> tuple[list[int], list[int], list[int]]:
    """Return some steps from 0 on, and how many robots thought black and white at each."""
    steps = np.unique(np.linspace(0, recording.steps, moments).round().astype(int))
    held = np.zeros((len(recording.team.robots), len(steps)), dtype=int)
    for seat, changes in enumerate(recording.changes()):
        at, opinions = zip((0, Opinion.NONE.value), *changes, strict=True)
        held[seat] = np.take(opinions, np.searchsorted(at, steps, "right") - 1)
    black, white = ((held == colour).sum(axis=0) for colour in (Opinion.BLACK, Opinion.WHITE))
    return steps.tolist(), black.tolist(), white.tolist()


def _course(task: TaskHistory, recording: Sequence[TeamRecording], most: int) -> Html:
    shown = spread(recording, most)
    chosen = f"; {len(shown)} of {count(len(recording), 'round')}" * (len(shown) < len(recording))
    return card(task.name, task.method + chosen, map(_strip, shown))


def _strip(recording: TeamRecording) -> Html:
    steps, black, white = headcounts(recording, _MOMENTS)
    size = len(recording.team.robots)
    edges = [*steps, 1.03 * recording.steps]  # The final split needs a width to be seen.
    chart = Chart(Axis(0, edges[-1]), Axis(0, size))
    style, result = words.result(recording.outcome)
    about = f"Round {recording.round:,} · {count(recording.steps, 'step')}"
    return tag(
        "div.course",
        tag("p.state", tag("span", about), tag(f"span.result.{style}", result)),
        chart.draw(
            "split",
            f"In the end {black[-1]} of {size} thought black, and {white[-1]} white",
            chart.stairs("black", edges, [0] * len(steps), black),
            chart.stairs("white", edges, [size - n for n in white], [size] * len(steps)),
        ),
    )


def _first_opinions(task: TaskHistory) -> Html | None:
    judged = task.judged()
    outcomes = [o for o in judged or task.outcomes.values() if any(o.first_opinions)]
    if not outcomes:
        return None
    parts = blocks(outcomes, _MOST_BLOCKS)
    lower = [
        sum(o.first_opinions.count(o.truth if judged else Opinion.BLACK) for o in p) for p in parts
    ]
    held = [sum(bool(opinion) for o in part for opinion in o.first_opinions) for part in parts]
    shares = [some / of for some, of in zip(lower, held, strict=True)]
    edges = [*(part[0].round - 0.5 for part in parts), outcomes[-1].round + 0.5]
    chart = Chart(Axis.counting(outcomes[0].round, outcomes[-1].round), SHARES)
    below, above = ("correct", "mistaken") if judged else ("black", "white")
    summary = (
        f"{words.percent(sum(lower) / sum(held))} of {count(sum(held), 'first opinion')} "
        f"{'right' if judged else 'black'}"
    )
    marks = (
        chart.stairs(below, edges, [0] * len(parts), shares),
        chart.stairs(above, edges, shares, [1] * len(parts)),
        chart.stroke("half", (edges[0], edges[-1]), (0.5, 0.5)),
    )
    return card(task.name, summary, chart.draw("chart.low", summary, marks, caption="round"))
