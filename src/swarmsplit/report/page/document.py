"""Put the sections, the styles and the player into one page."""

from base64 import b64encode
from collections.abc import Mapping
from hashlib import sha256
from importlib.resources import files
from string import Template

from swarmsplit.report.page.arenas import arenas_section
from swarmsplit.report.page.chance import tally
from swarmsplit.report.page.curves import curves_section
from swarmsplit.report.page.downloads import downloads_section
from swarmsplit.report.page.exports import VERSION
from swarmsplit.report.page.markup import join, tag
from swarmsplit.report.page.opinions import opinions_section
from swarmsplit.report.page.overview import fleet_size, headline, overview
from swarmsplit.report.page.plan import plan_section
from swarmsplit.report.page.predictions import predictions_section
from swarmsplit.report.page.source import Run
from swarmsplit.report.page.stories import tell


def document(run: Run, tables: Mapping[str, bytes]) -> str:
    """Return the page of ``run``, with ``tables`` to download by their file names."""
    history, stories = run.history, tell(run.history)
    bets = [bet for story in stories for bet in story.bets().values()]
    overall = tally(bets) if bets else None
    sections = {
        "arenas": arenas_section(run.footage),
        "plan": plan_section(stories, history.plans) if stories else None,
        "curves": curves_section(stories, fleet_size(history)) if stories else None,
        "predictions": predictions_section(stories, overall),
        "opinions": opinions_section(stories, run.footage),
        "data": downloads_section(tables),
    }
    links = [tag("a", key.title(), href=f"#{key}") for key, shown in sections.items() if shown]
    script = _asset("arena.js") + _asset("player.js") if sections["arenas"] else ""
    return Template(_asset("page.html")).substitute(
        version=VERSION,
        title=join(f"{run.name}: {headline(history, stories)}"),
        style=_asset("page.css") + _asset("charts.css"),
        body=join(
            overview(run, stories, overall), tag("nav", links), tag("main", sections.values())
        ),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
