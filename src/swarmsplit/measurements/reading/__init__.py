"""Tables as people and their tools save them, read in three steps.

1. Find the cells: ``delimited`` (CSV and its kin), ``workbook`` (xlsx) or ``records`` (JSON).
2. Find the ``layout``: headings, blocks, sizes across the top. The result is a :class:`Sheet`.
3. Read ``columns`` as numbers. Which column is which is for the caller to say.
"""

from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, decode, ignore, read_bytes
from swarmsplit.measurements.reading.cells import Sheet
from swarmsplit.measurements.reading.delimited import split_text
from swarmsplit.measurements.reading.layout import find_layout
from swarmsplit.measurements.reading.records import looks_like_json, read_records
from swarmsplit.measurements.reading.workbook import read_sheet


def read_table(
    path: Path, *, sheet: str | None = None, notify: Notify = ignore, text: str | None = None
) -> Sheet:
    """Read a table of numbers. Its content, not its suffix, says what kind of file it is.

    Given the table's ``text``, ``path`` only names it.
    """
    data = read_bytes(path) if text is None else text.encode(errors="replace")
    if data.startswith(b"PK\x03\x04"):
        return find_layout(read_sheet(data, path, sheet, notify), path, None, notify)
    if sheet is not None:
        raise InputError(f"{path}: only an xlsx workbook has sheets; drop the sheet option")
    text = decode(data, path, notify)
    if looks_like_json(text):
        return read_records(text, path)
    rows, delimiter = split_text(text, path)
    return find_layout(rows, path, delimiter, notify)
