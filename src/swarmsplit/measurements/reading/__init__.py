"""Tables as people and their tools save them, read in three steps.

1. Find the cells: ``delimited`` (CSV and its kin), ``workbook`` (xlsx) or ``records`` (JSON).
2. Find which of the ``layouts`` they have. The result is a :class:`Sheet`.
3. Read ``columns`` as numbers. Which column is which is for the caller to say.
"""

from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, decode, ignore, read_bytes
from swarmsplit.measurements.reading.account import Account
from swarmsplit.measurements.reading.cells import Sheet
from swarmsplit.measurements.reading.delimited import split_text
from swarmsplit.measurements.reading.layouts import find_layout
from swarmsplit.measurements.reading.records import looks_like_json, read_records
from swarmsplit.measurements.reading.workbook import read_sheet


def read_table(
    path: Path, *, sheet: str | None = None, notify: Notify = ignore, text: str | None = None
) -> Sheet:
    """Read a table of numbers, whatever its suffix. Given its ``text``, ``path`` only names it."""
    data = read_bytes(path) if text is None else text.encode(errors="replace")
    account = Account(path, notify)
    if data.startswith(b"PK\x03\x04"):
        return find_layout(Sheet(account, (), read_sheet(data, sheet, account)))
    if sheet is not None:
        raise InputError(f"{path}: only an xlsx workbook has sheets; drop the sheet option")
    if looks_like_json(text := decode(data, path, notify)):
        return read_records(text, account)
    return find_layout(Sheet(account, (), *split_text(text, path)))
