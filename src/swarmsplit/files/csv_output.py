"""CSV that is safe to open: a spreadsheet neither runs a user's text nor turns it into a number."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from swarmsplit.files.numbers import is_plain

_SHOWN_AS_TYPED = re.compile(r"-?(0|[1-9][0-9]{0,10})(\.[0-9]*[1-9])?")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a CSV table. Text that a spreadsheet would run or rewrite gets an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: object) -> object:
    if not isinstance(cell, str) or _SHOWN_AS_TYPED.fullmatch(cell):
        return cell
    cell = cell.replace("\r", "\n")
    is_formula = cell.lstrip().startswith(tuple("=+-@")) or cell[:1] == "\t"
    return f"'{cell}" if is_formula or is_plain(cell) else cell
