"""Each task's learned curve and its band, over the outcomes that it was learned from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np

from swarmsplit.curves import MixedJury
from swarmsplit.curves.curve import Curve, tabulate
from swarmsplit.curves.wilson import wilson
from swarmsplit.files.wording import count
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import SHARES, Axis, Chart, blocks, spread
from swarmsplit.report.page.markup import Html, card, legend, section, tag
from swarmsplit.report.page.task_history import LARGEST_CHANCE, TaskHistory
from swarmsplit.report.page.words import figure

_MOST_POINTS, _MOST_DOTS = 120, 24


def curves_section(tasks: Sequence[TaskHistory], fleet: int) -> Html:
    lead = "Performance against team size: what a team does if it always has work. "
    if any(task.votes for task in tasks):
        lead = (
            "Performance against team size: for a vote, the chance of a right decision. A jury is "
            "a majority of robots that are each right with probability p (ρ is how alike they "
            "vote). "
        )
    lead += (
        "A USL curve (Universal Scalability Law) may peak and fall. Each dot is the mean outcome "
        "at one team size; larger dots have more outcomes."
    )
    if any(task.ran_out for task in tasks):
        lead += " Rounds in which a team ran out of work have no dot."
    if any(task.judged() for task in tasks):
        lead += " With a single decision, a dot sits at 0% or 100%."
    keys = legend(
        learned="learned curve",
        band="its 95% band",
        prior="curve of the first plan",
        seen="observed" if any(task.judged() or task.reports() for task in tasks) else None,
        whisker="its 95% interval" if any(task.judged() for task in tasks) else None,
        pointer="last team",
    )
    figures = (_figure(task, fleet) for task in tasks)
    return section("curves", "The curves", lead, keys, tag("div.cards", figures))


def _figure(task: TaskHistory, fleet: int) -> Html:
    estimate, teams = task.estimate, [len(team.robots) for team in task.teams.values()]
    curve = estimate.curve if estimate else task.last.curve
    banded = estimate.sizes if estimate else ()
    # Far beyond the teams that were tried, a curve is a guess that would squeeze out the rest.
    reach = max([*teams, min(max([12, *(3 * n for n in teams)]), max(banded, default=fleet)), 2])
    sizes = spread(range(1, reach + 1), _MOST_POINTS)
    learned, prior = _values(curve, sizes), _values(task.first.curve, sizes)
    covered: list[float] = [n for n in sizes if banded and n <= banded[-1]]
    edges = (estimate.low, estimate.high) if estimate and covered else ()
    band = [np.nan_to_num(np.interp(covered, banded, edge), posinf=0).tolist() for edge in edges]

    highest = max([0, *learned, *task.reports().values()])
    if task.ran_out and highest:  # Such rounds set no upper limit, and the band would dwarf all.
        band = [np.minimum(edge, 2 * highest).tolist() for edge in band]
    highest = max([highest, *(band[1] if band else ())])
    of_chances = task.votes and highest <= LARGEST_CHANCE
    if of_chances and max(prior, default=0) > LARGEST_CHANCE:  # It told a shape, on another scale.
        prior = []
    scale = SHARES if of_chances else Axis.from_zero(max([highest, *prior]))
    chart = Chart(Axis.counting(1, reach), scale)
    if len(covered) == 1:  # A band at one size needs a width to be seen.
        covered, band = [0.8, 1.2], [edge * 2 for edge in band]
    marks = (
        chart.area("band", covered, *band) if band else None,
        chart.pointer(teams[-1]) if teams else None,
        chart.line("prior", sizes[: len(prior)], prior) if prior else None,
        chart.line("learned", sizes[: len(learned)], learned) if estimate and learned else None,
        _observed(task, chart) if of_chances or not task.votes else None,
    )
    formula = words.formula(curve)
    drawn = chart.draw("chart", f"{task.name}: {formula}", marks, caption="robots")
    return card(task.name, formula, drawn, tag("p.remark", _remark(task, of_chances)))


def _values(curve: Curve, sizes: Sequence[int]) -> list[float]:
    """Return the performance at as many of ``sizes`` as the curve allows."""
    allowed = [n for n in sizes if n <= (curve.max_robots or n)]
    return tabulate(curve, allowed).clip(0, 1e300).tolist()


def _observed(task: TaskHistory, chart: Chart) -> Iterator[Html]:
    by_size, reports = defaultdict(list), task.reports()
    for outcome in task.outcomes.values():
        value = outcome.correct if task.votes else reports.get(outcome.round)
        if value is not None and outcome.team_size and outcome.round not in task.ran_out:
            by_size[outcome.team_size].append(float(value))
    for sizes in blocks(sorted(by_size), _MOST_DOTS):
        values = [value for size in sizes for value in by_size[size]]
        x, mean = fmean(size for size in sizes for _ in by_size[size]), fmean(values)
        if task.votes:
            right = round(sum(values))
            extent, told = wilson(right, len(values)), f"{right:,} of {len(values):,} right"
        else:
            extent = min(values), max(values)
            told = f"{figure(mean)}, the mean of {count(len(values), 'report')}"
        yield chart.stroke("whisker", (x, x), extent)
        tip = f"Teams of {words.span(sizes[0], sizes[-1])}: {told}"
        yield chart.dot("seen", x, mean, tip, min(2.5 + len(values) ** 0.3, 7))


def _remark(task: TaskHistory, of_chances: bool) -> str:
    if task.estimate is None:
        return "Not refitted yet."
    reporters = [task.outcomes[round].team_size for round in task.reports().keys() - task.ran_out]
    is_mixed = isinstance(task.estimate.curve, MixedJury)
    is_scaled = bool(task.last.demand or set(task.last.skill.values()) - {0, 1})
    remarks = {
        "Learning is off.": not task.estimate.sizes,
        "The line is for the types' mean p, and the band spans all mixes.": is_mixed,
        "The line is for a skill of 1 and no demand; dots are as reported.": is_scaled
        and not is_mixed,
        "Past a peak, more robots do worse.": task.estimate.retrograde,
        "No dots, as the true colour is unknown.": task.votes and not task.judged(),
        "No dots, as this curve is not a probability.": bool(task.judged()) and not of_chances,
        "Whiskers span the reports.": len(set(reporters)) < len(reporters),
        "An operator replaced this curve.": len({t.edition for t in task.teams.values()}) > 1,
    }
    return " ".join(remark for remark, holds in remarks.items() if holds)
