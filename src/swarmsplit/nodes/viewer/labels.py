"""The title, and a label for each site."""

import unicodedata
from collections.abc import Iterator

from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.layout import LINE, SceneLayout, Site
from swarmsplit.nodes.viewer.shapes import Colour, Shape, text, text_width
from swarmsplit.records.rounds import Outcome, Plan, Team

_LONGEST = 24  # Letters of a name that fit above a site.
_ROWS = ((0.8, 1.3), (2.1, 1.0), (3.2, 1.0), (4.25, 0.85))
"""For each row of a label, how far its middle lies below the label's top, and its height."""
_LABEL = 16, 5.1  # The usual width of a label, and its height. All of these are in lines.


def draw_labels(fleet: FleetState, plan: Plan, layout: SceneLayout) -> Iterator[Shape]:
    title = f"Finished after round {plan.round}" if fleet.finished else f"Round {plan.round}"
    place = (layout.left + layout.right) / 2, layout.top + 3.3 * layout.line, 0.0
    yield text("labels", title, shapes.TEXT, place, 1.6 * layout.line)
    for site in layout.sites:
        top, room, line = _label_place(site, layout)
        for (words, colour), (down, size) in zip(_rows(fleet, plan, site), _ROWS, strict=False):
            height = min(size * line, room / max(text_width(words), 1))
            # Above the robots, which would hide it.
            yield text(
                "labels", words, colour, (site.x, top - down * line, layout.side / 8), height
            )


def legible(name: str) -> str:
    """Return ``name`` on one short line of ASCII: RViz's font has no other letters."""
    letters = unicodedata.normalize("NFKD", " ".join(name.split()).replace("ß", "ss"))
    plain = "".join(c if " " <= c <= "~" else "?" for c in letters if not unicodedata.combining(c))
    return plain if len(plain) <= _LONGEST else f"{plain[: _LONGEST - 10]}...{plain[-7:]}"


def _label_place(site: Site, layout: SceneLayout) -> tuple[float, float, float]:
    """Return a label's top, its greatest width, and the height of its lines.

    On a map the label lies inside its site, as the space above may be another's.
    """
    (width, height), top = _LABEL, site.y + site.height / 2
    if site.on_map:
        line = min(layout.line, site.width / width, site.height / (height + 1))
        return top - line / 2, 0.94 * site.width, line
    line = LINE * layout.side
    return top + height * line, layout.side, line


def _rows(fleet: FleetState, plan: Plan, site: Site) -> Iterator[tuple[str, Colour]]:
    name = site.task.name
    yield legible(name), shapes.TEXT
    if site.team is None:
        is_short = site.task.min_robots > 0
        yield ("too few robots", shapes.TROUBLE) if is_short else ("left empty", shapes.TEXT)
        return
    yield _expectation(site.team), shapes.TEXT

    if outcome := fleet.outcome(name):
        now, colour = _verdict(outcome), shapes.TEXT
        if outcome.timed_out or outcome.correct is False:
            colour = shapes.TROUBLE
        before = f"after {outcome.steps:,} steps" if outcome.steps else ""
    else:
        now, colour = "starting" if site.floor else "at work", shapes.FAINT_TEXT
        if (snapshot := fleet.snapshot(name)) and snapshot.round == plan.round:
            now = f"step {snapshot.step:,}"
        # A round ends the moment its last team decides, too soon for anyone to read that.
        last = fleet.outcomes.get(name)
        before = f"round {last.round}: {_verdict(last)}" if last else ""
    yield now, colour
    yield before, shapes.FAINT_TEXT


def _expectation(team: Team) -> str:
    size = len(team.robots)
    robots = f"{size - len(team.absent)} of {size}" if team.absent else str(size)
    is_accuracy = team.task.kind.votes and team.expected <= 1
    expected = f"{team.expected:.1%} right" if is_accuracy else f"{team.expected:.3g}"
    return f"{robots} robot{'s' * (size != 1)}, expect {expected}"


def _verdict(outcome: Outcome) -> str:
    if outcome.performance is not None:
        return f"reported {outcome.performance:.3g}"
    if not outcome.decision:
        return "timed out"
    judged = {True: ", correct", False: ", wrong", None: ""}[outcome.correct]
    return f"decided {outcome.decision.name.lower()}{judged}"
