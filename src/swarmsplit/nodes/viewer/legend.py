"""The legend: one row that names the colours and shapes of the robots in the picture."""

from collections.abc import Iterator, Sequence

from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.labels import legible
from swarmsplit.nodes.viewer.layout import SceneLayout
from swarmsplit.nodes.viewer.shapes import Colour, Shape, text_width
from swarmsplit.records.rounds import Plan
from swarmsplit.records.site import SiteLayout

_SYMBOL, _GAP = 1.5, 1.2  # The room for a symbol, and between two entries, in lines.


def draw_legend(
    plan: Plan, layout: SceneLayout, robots: Sequence[Shape], site: SiteLayout | None
) -> Iterator[Shape]:
    entries = list(_entries(plan, robots))
    sizes = {team.task.name: len(team.present) for team in plan.teams}
    if site:
        names = (f"{legible(task)} {sizes.get(task, 0)}" for task in site.tasks)
        teams = [(own, shapes.team_colour(number), 0) for number, own in enumerate(names)]
        entries[:0] = *teams, ("load", shapes.TEXT, 1)
    length = sum(_SYMBOL + text_width(words) + _GAP for words, _, _ in entries)
    left, _, right, _ = layout.whole
    line = min(layout.line, (right - left) / max(length, 1))
    x, y = (left + right - (length - _GAP) * line) / 2, layout.top + 1.4 * layout.line
    for words, colour, form in entries:
        width = text_width(words) * line
        yield shapes.bodies("legend", colour, 0.9 * line, [(x + 0.6 * line, y, 0.0)], form)
        x += _SYMBOL * line
        yield shapes.text("legend", words, shapes.FAINT_TEXT, (x + width / 2, y, 0.0), line)
        x += width + _GAP * line


def _entries(plan: Plan, robots: Sequence[Shape]) -> Iterator[tuple[str, Colour, int]]:
    """Yield the words, the colour and the number of the type."""
    kinds = {team.task.kind for team in plan.teams if not team.task.kind.on_site}
    meanings = {
        ("robots", colour): " or ".join(sorted({w for k in kinds for w in k.states[n : n + 1]}))
        for n, colour in shapes.OPINIONS.items()
    } | {
        ("lost or stopped", shapes.TROUBLE): "lost or stopped",
        ("idle", shapes.IDLE): f"{len(plan.idle)} idle",
    }
    shown = {(shape.group, shape.colour) for shape in robots if not shape.is_empty}
    yield from ((words, key[1], 0) for key, words in meanings.items() if key in shown)
    forms = {shape.form for shape in robots}
    yield from ((legible(n), shapes.TEXT, i) for i, n in enumerate(plan.types) if i in forms)
