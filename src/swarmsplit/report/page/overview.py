"""The top of the page: the run in a sentence and a few figures, and what the report lacks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from swarmsplit.files.wording import count
from swarmsplit.records.rounds import History, Outcome
from swarmsplit.records.work_done import TaskWork
from swarmsplit.report.page.markup import Html, name, tag
from swarmsplit.report.page.predictions import PredictionCheck
from swarmsplit.report.page.source import ReportSource
from swarmsplit.report.page.task_history import TaskHistory
from swarmsplit.report.page.words import percent
from swarmsplit.report.page.work import work_alerts, work_figures, work_headline, work_span


def fleet_size(history: History) -> int:
    """Return the most robots that any plan had to place."""
    return max((len(plan.robots) for plan in history.plans), default=0)


def headline(history: History, tasks: Sequence[TaskHistory]) -> str:
    if not history.plans:
        return "No round has started"
    robots, rounds = count(fleet_size(history), "robot"), count(len(history.plans), "round")
    return f"{robots}, {count(len(tasks), 'task')}, {rounds}"


def overview(
    run: ReportSource,
    tasks: Sequence[TaskHistory],
    overall: PredictionCheck | None,
    work: Sequence[TaskWork],
) -> Html:
    unit, title = run.history.plans[-1].unit if work else "", headline(run.history, tasks)
    shown = [*(work_figures(work, unit) if work else ()), *_figures(tasks, bool(work))]
    return tag(
        "header",
        tag("p.eyebrow", tag("b", "swarmsplit"), " report on ", name(run.name)),
        tag("h1", re.sub(r"(?<=\d) ", "\xa0", work_headline(work, unit) if work else title)),
        tag("p.summary", f"{title}. {work_span(work)}") if work else None,
        tag("p.summary", _summary(overall, tasks)) if overall else None,
        figures(shown),
        work_alerts(work, unit, past=True),
        (tag("p.note", note) for note in run.notes),
    )


def figures(shown: Iterable[tuple[str, str]]) -> Html:
    """Return large figures, each given with its label."""
    return tag("dl.figures", (tag("div", tag("dt", label), tag("dd", n)) for n, label in shown))


def _summary(score: PredictionCheck, tasks: Sequence[TaskHistory]) -> str:
    all_count = score.decisions == sum(len(task.judged()) for task in tasks)
    opening = "Teams" if all_count else "Where a chance was predicted, teams"
    ending = f"So the teams did {score.verdict}."
    if score.is_few and score.low <= score.right <= score.high:
        ending = "It takes more rounds to test the predictions closely."
    return (
        f"{opening} got {score.right:,} of {count(score.decisions, 'decision')} right. "
        f"{score.prediction} {ending}"
    )


def _figures(tasks: Sequence[TaskHistory], shows_work: bool) -> Iterator[tuple[str, str]]:
    outcomes = [outcome for task in tasks for outcome in task.outcomes.values()]
    if judged := [outcome for outcome in outcomes if outcome.correct is not None]:
        yield percent(sum(bool(o.correct) for o in judged) / len(judged)), "of teams were right"
        if alone := _right_alone(judged):
            yield percent(sum(alone) / len(alone)), "of robots were right on their own"
    if decided := [outcome.steps for outcome in outcomes if outcome.decision]:
        if not judged:
            yield f"{len(decided):,}", "decisions"
        yield f"{median(decided):,.0f}", "steps to a decision, median"
    if not shows_work and (reports := sum(len(task.reports()) for task in tasks)):
        yield f"{reports:,}", "reports of performance"
    late = sum(outcome.timed_out for outcome in outcomes)
    if late or (outcomes and not shows_work):
        yield f"{late:,}", "time-out" + "s" * (late != 1)
    if lost := {robot for s in tasks for team in s.teams.values() for robot in team.lost}:
        yield f"{len(lost):,}", f"robot{'s' * (len(lost) != 1)} lost at work"


def _right_alone(judged: Sequence[Outcome]) -> list[bool]:
    return [first is o.truth for o in judged for first in o.first_opinions if first]
