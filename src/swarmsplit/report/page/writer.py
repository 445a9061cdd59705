"""Read a run, and write its page and tables."""

import os
from dataclasses import dataclass
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.durable import write_whole
from swarmsplit.report.page.document import document
from swarmsplit.report.page.exports import EXPORTS
from swarmsplit.report.page.source import Notify, Run, read_run

_PAGE = "report.html"


@dataclass(frozen=True)
class Report:
    """What was written, and from what."""

    page: Path
    tables: tuple[Path, ...]
    run: Run


def write_report(source: Path, out: Path, notify: Notify | None = None) -> Path:
    """Report on a run folder or a bag in the folder ``out``, and return the page's path."""
    return make_report(source, out, notify).page


def make_report(
    source: Path, out: Path, notify: Notify | None = None, *, fleet: str | None = None
) -> Report:
    """Do the same for the ``fleet`` under that namespace, and return all that was done."""
    _check_folder(out)
    run = read_run(source, fleet, notify or (lambda _: None))
    tables = {name: _encoded(export(run.history)) for name, export in EXPORTS.items()}
    page = _encoded(document(run, tables))
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot make this folder: {error.strerror}") from None
    for name, content in {**tables, _PAGE: page}.items():
        write_whole(out / name, content)
    return Report(out / _PAGE, tuple(out / name for name in tables), run)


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
