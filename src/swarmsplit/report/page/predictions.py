"""What each plan expected of its teams, against what they then did."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from swarmsplit.report.page import words
from swarmsplit.report.page.chance import Tally, tally
from swarmsplit.report.page.chart import SHARES, Axis, Chart, blocks
from swarmsplit.report.page.markup import Content, Html, card, legend, name, section, table, tag
from swarmsplit.report.page.stories import Story
from swarmsplit.report.page.words import count, figure, percent

_MOST_BLOCKS, _LEAST_IN_BLOCK, _MOST_DOTS = 20, 20, 60


def predictions_section(stories: Sequence[Story], overall: Tally | None) -> Html | None:
    outcomes = [o for story in stories if story.votes for o in story.outcomes.values()]
    unknown = sum(outcome.correct is None for outcome in outcomes)
    unscaled = len(outcomes) - unknown - (overall.decisions if overall else 0)
    reports = [_reports(story) for story in stories if story.reports().keys() & story.teams]
    if not (outcomes or reports):
        return None
    lead = "Each prediction was made before its round."
    if overall:
        lead += (
            " Single decisions are noisy, so the bar shows where chance alone puts at least 95% of "
            "runs if the predictions are true. Only a dot outside its bar speaks against them, "
            "and up to one in twenty lands there by luck. A time-out counts as wrong."
        )
    if unknown:
        lead += f" The true colour is unknown for {count(unknown, 'vote')}, which cannot be judged."
    if unscaled:
        lead += f" Left out: {count(unscaled, 'vote')} planned with a curve that is no chance."
    return section(
        "predictions",
        "Predicted and achieved",
        lead,
        legend(predicted="predicted", band="range of chance" if overall else None, seen="achieved")
        if overall or reports
        else None,
        (_by_task(stories, overall), _over_time(stories, overall)) if overall else None,
        tag("div.cards", reports) if reports else None,
    )


def _by_task(stories: Sequence[Story], overall: Tally) -> Html:
    bets = {story.name: list(story.bets().values()) for story in stories}
    rows = [_row(name(task), tally(made)) for task, made in bets.items() if made]
    if len(rows) > 1:
        rows.append(_row(tag("em", "All tasks"), overall))
    ruler = Chart(Axis(0, 1, (0, 0.5, 1), percent), Axis(0, 1)).draw("ruler", "0% to 100%")
    return table("strips.bets", ["Task", "Right decisions", ""], [*rows, [None, ruler, None]])


def _row(label: Content, score: Tally) -> list[Content]:
    chart = Chart(Axis(0, score.decisions), Axis(0, 1))
    marks = (
        chart.stroke("grid", (0, score.decisions), (0.5, 0.5)),
        chart.stairs("band", (score.low, score.high), [0.15], [0.85]),
        chart.stroke("predicted", (score.expected,) * 2, (0, 1)),
        chart.dot("seen", score.right, 0.5, _told(score), 5),
    )
    figures = f"{score.right:,} of {score.decisions:,}, expected\xa0{figure(score.expected)}"
    return [label, chart.draw("gauge", _told(score), marks), (figures, tag("small", score.verdict))]


def _told(score: Tally) -> str:
    return (
        f"{score.right:,} of {score.decisions:,} right; expected {figure(score.expected)}, "
        f"or {words.span(score.low, score.high)} by chance"
    )


def _over_time(stories: Sequence[Story], overall: Tally) -> Content:
    by_round = defaultdict(list)
    for story in stories:
        for number, bet in story.bets().items():
            by_round[number].append(bet)
    rounds = sorted(by_round)
    parts = blocks(rounds, min(_MOST_BLOCKS, overall.decisions // _LEAST_IN_BLOCK))
    if len(parts) < 2:
        return None
    chart, marks = Chart(Axis.counting(rounds[0], rounds[-1]), SHARES), []
    for part in parts:
        score = tally([bet for number in part for bet in by_round[number]])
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


def _reports(story: Story) -> Html:
    """Return the figure of a task that reports a performance, in its own units."""
    reported = story.reports()
    rounds = sorted(reported.keys() & story.teams)
    expected = {number: story.teams[number].expected for number in rounds}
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
    return card(story.name, summary, chart.draw("chart", summary, marks, caption="round"))
