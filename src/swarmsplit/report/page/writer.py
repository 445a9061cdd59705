"""Put the sections, the styles and the player into one page, and write it with its tables."""

import os
from base64 import b64encode
from collections.abc import Mapping
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from string import Template

from swarmsplit.errors import InputError
from swarmsplit.files.durable import write_whole
from swarmsplit.records.work_done import work_done
from swarmsplit.report.page.arenas import arenas_section
from swarmsplit.report.page.curves import curves_section
from swarmsplit.report.page.exports import EXPORTS, VERSION, downloads_section
from swarmsplit.report.page.markup import Html, join, tag
from swarmsplit.report.page.opinions import opinions_section
from swarmsplit.report.page.overview import fleet_size, headline, overview
from swarmsplit.report.page.plan import plan_section
from swarmsplit.report.page.predictions import check_predictions, predictions_section
from swarmsplit.report.page.source import ReportSource
from swarmsplit.report.page.task_history import by_task
from swarmsplit.report.page.work import work_section

_PAGE = "report.html"


def write_report(run: ReportSource, out: Path) -> Path:
    """Write the page and the tables into the folder ``out``, and return the page's path."""
    _check_folder(out)
    tables = {name: _encoded(export(run.history)) for name, export in EXPORTS.items()}
    content = _encoded(document(run, tables))
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot make this folder: {error.strerror}") from None
    for name, data in {**tables, _PAGE: content}.items():
        write_whole(out / name, data)
    return out / _PAGE


def _check_folder(out: Path) -> None:
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file; a report goes into a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest}: cannot write here; name another folder with --out")
    for name in (_PAGE, *EXPORTS):
        if nearest == out and (out / name).is_dir():
            raise InputError(f"{out / name}: is a folder; move it, or name another with --out")


def _encoded(text: str) -> bytes:
    # A file name or a JSON escape can hold half a surrogate pair, which UTF-8 cannot.
    return text.encode(errors="replace")


def document(run: ReportSource, tables: Mapping[str, bytes]) -> str:
    """Return the page of ``run``, with ``tables`` to download by their file names."""
    history, tasks = run.history, by_task(run.history)
    predictions = [prediction for task in tasks for prediction in task.predictions().values()]
    overall = check_predictions(predictions) if predictions else None
    work = work_done(history)
    sections = {
        "work": work_section(work, history.plans[-1].unit) if work else None,
        "arenas": arenas_section(run.recordings, run.site),
        "plan": plan_section(tasks, history.plans) if tasks else None,
        "curves": curves_section(tasks, fleet_size(history)) if tasks else None,
        "predictions": predictions_section(tasks, overall),
        "opinions": opinions_section(tasks, run.recordings),
        "data": downloads_section(tables),
    }
    titles = {"arenas": "Site"} if run.site else {}
    links = [
        tag("a", titles.get(key, key.title()), href=f"#{key}")
        for key, shown in sections.items()
        if shown
    ]
    body = join(
        overview(run, tasks, overall, work), tag("nav", links), tag("main", sections.values())
    )
    script = asset("player.js") if sections["arenas"] else ""
    return page(f"{run.name}: {headline(history, tasks)}", body, script)


def page(title: str, body: Html, script: str, *, style: str = "", live: bool = False) -> str:
    """Return a whole page. It loads nothing, but if ``live`` may ask its own server for news."""
    script = script and asset("arena.js") + asset("site.js") + script
    return Template(asset("page.html")).substitute(
        version=VERSION,
        title=join(title),
        style=asset("page.css") + asset("charts.css") + style,
        connect="'self'" if live else "'none'",
        body=body,
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def asset(name: str, package: str = __name__.rpartition(".")[0]) -> str:
    return files(package).joinpath(name).read_text(encoding="utf-8")
