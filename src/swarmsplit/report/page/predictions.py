"""What each plan expected of its teams, and whether what they then did agrees with that."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.files.wording import count
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import SHARES, Axis, Chart, blocks
from swarmsplit.report.page.markup import Content, Html, card, legend, name, section, table, tag
from swarmsplit.report.page.task_history import TaskHistory
from swarmsplit.report.page.words import figure, percent

_TAIL = 0.025
_FEW = 30  # With fewer decisions, a prediction can be off by 0.2 and go unnoticed.
_MOST_BLOCKS, _LEAST_IN_BLOCK, _MOST_DOTS = 20, 20, 60


@dataclass(frozen=True)
class PredictionCheck:
    """Right decisions against what was predicted for them."""

    decisions: int
    right: int
    expected: float
    low: int
    high: int
    """If the predictions are true, at most 2.5% of runs fall below ``low``, and above ``high``."""

    @property
    def is_few(self) -> bool:
        return self.decisions < _FEW

    @property
    def prediction(self) -> str:
        agrees = f"anything from {self.low:,} to" if self.low < self.high else "only"
        about = f"The plans predicted about {self.expected:,.0f}"
        return f"{about}; {agrees} {self.high:,} agrees with that."

    @property
    def verdict(self) -> str:
        if self.right < self.low:
            return "worse than predicted"
        if self.right > self.high:
            return "better than predicted"
        return "too few to tell" if self.is_few else "as predicted"


def check_predictions(predictions: Sequence[tuple[float, bool]]) -> PredictionCheck:
    """Count decisions, each given as its predicted chance and whether it was right."""
    chances = np.clip([chance for chance, _ in predictions], 0, 1)
    below = _distribution(chances).cumsum()
    low, high = np.searchsorted(below, _TAIL, "right"), np.searchsorted(below, 1 - _TAIL)
    right = sum(was_right for _, was_right in predictions)
    return PredictionCheck(len(chances), right, float(chances.sum()), int(low), int(high))


def _distribution(chances: Floats) -> Floats:
    """Return the chances of 0, 1, 2, ... successes: the Poisson binomial distribution."""
    if len(chances) == 1:
        return np.array([1 - chances[0], chances[0]])
    half = len(chances) // 2
    whole = np.convolve(_distribution(chances[:half]), _distribution(chances[half:]))
    # Products of far tails would be subnormal numbers, which processors are very slow at.
    return np.where(whole > 1e-100, whole, 0)


def predictions_section(
    tasks: Sequence[TaskHistory], overall: PredictionCheck | None
) -> Html | None:
    outcomes = [o for task in tasks if task.votes for o in task.outcomes.values()]
    unknown = sum(outcome.correct is None for outcome in outcomes)
    unscaled = len(outcomes) - unknown - (overall.decisions if overall else 0)
    reports = [_reports(task) for task in tasks if task.reports().keys() & task.teams]
    if not (outcomes or reports):
        return None
    lead = "Each prediction was made before its round."
    if overall:
        lead += (
            " If the predictions are true, the number of right decisions (the dot) lies within the "
            "bar in at least 19 runs out of 20. A dot outside its bar suggests that the curve is "
            "off. A time-out counts as wrong."
        )
    if unknown:
        lead += f" The true colour is unknown for {count(unknown, 'vote')}, which cannot be judged."
    if unscaled:
        lead += f" Left out: {count(unscaled, 'vote')} whose curve is not a probability."
    return section(
        "predictions",
        "Predicted and achieved",
        lead,
        legend(predicted="predicted", band="95% range" if overall else None, seen="achieved")
        if overall or reports
        else None,
        (_by_task(tasks, overall), _over_time(tasks, overall)) if overall else None,
        tag("div.cards", reports) if reports else None,
    )


def _by_task(tasks: Sequence[TaskHistory], overall: PredictionCheck) -> Html:
    predictions = {task.name: list(task.predictions().values()) for task in tasks}
    rows = [_row(name(task), check_predictions(made)) for task, made in predictions.items() if made]
    if len(rows) > 1:
        rows.append(_row(tag("em", "All tasks"), overall))
    ruler = Chart(Axis(0, 1, (0, 0.5, 1), percent), Axis(0, 1)).draw("ruler", "0% to 100%")
    return table("strips.checks", ["Task", "Right decisions", ""], [*rows, [None, ruler, None]])


def _row(label: Content, score: PredictionCheck) -> list[Content]:
    chart = Chart(Axis(0, score.decisions), Axis(0, 1))
    marks = (
        chart.stroke("grid", (0, score.decisions), (0.5, 0.5)),
        chart.stairs("band", (score.low, score.high), [0.15], [0.85]),
        chart.stroke("predicted", (score.expected,) * 2, (0, 1)),
        chart.dot("seen", score.right, 0.5, _told(score), 5),
    )
    figures = f"{score.right:,} of {score.decisions:,}; predicted\xa0{score.expected:,.1f}"
    return [label, chart.draw("gauge", _told(score), marks), (figures, tag("small", score.verdict))]


def _told(score: PredictionCheck) -> str:
    return f"{score.right:,} of {score.decisions:,} right. {score.prediction}"


def _over_time(tasks: Sequence[TaskHistory], overall: PredictionCheck) -> Content:
    by_round = defaultdict(list)
    for task in tasks:
        for number, prediction in task.predictions().items():
            by_round[number].append(prediction)
    rounds = sorted(by_round)
    parts = blocks(rounds, min(_MOST_BLOCKS, overall.decisions // _LEAST_IN_BLOCK))
    if len(parts) < 2:
        return None
    chart, marks = Chart(Axis.counting(rounds[0], rounds[-1]), SHARES), []
    for part in parts:
        score = check_predictions(
            [prediction for number in part for prediction in by_round[number]]
        )
        middle, half = (part[0] + part[-1]) / 2, 0.42 * (part[-1] - part[0] + 1)
        ends, n = (middle - half, middle + half), score.decisions
        tip = f"{words.rounds(part[0], part[-1])}: {_told(score)}"
        marks += [
            chart.stairs("band", ends, [score.low / n], [score.high / n]),
            chart.stroke("predicted", ends, (score.expected / n,) * 2),
            chart.dot("seen", middle, score.right / n, tip),
        ]
    title = "Right decisions as the run went on"
    return tag("h3.part", title), chart.draw("chart", title, marks, caption="round")


def _reports(task: TaskHistory) -> Html:
    """Return the figure of a task that reports a performance, in its own units."""
    reported = task.reports()
    rounds = sorted(reported.keys() & task.teams)
    expected = {number: task.teams[number].expected for number in rounds}
    highest = max(*reported.values(), *expected.values())
    chart, marks = Chart(Axis.counting(rounds[0], rounds[-1]), Axis.from_zero(highest)), []
    for part in blocks(rounds, _MOST_DOTS):
        hoped, got = (fmean(values[n] for n in part) for values in (expected, reported))
        tip = f"{words.rounds(part[0], part[-1])}: {figure(got)}, expected {figure(hoped)}"
        marks += [
            chart.stroke("predicted", (part[0] - 0.4, part[-1] + 0.4), (hoped, hoped)),
            chart.dot("seen", (part[0] + part[-1]) / 2, got, tip, 4 if len(rounds) < 30 else 2.5),
        ]
    hoped, got = (fmean(values[n] for n in rounds) for values in (expected, reported))
    summary = f"reported {figure(got)} on average, expected {figure(hoped)}"
    return card(task.name, summary, chart.draw("chart", summary, marks, caption="round"))
