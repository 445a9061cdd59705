"""CSV and its kin: find the delimiter, and split the text into rows."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from swarmsplit.errors import InputError
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import IsData, Row, Sheet, gather

# On a tie the earlier wins: a comma or a space can be part of a number, the others cannot.
_DELIMITERS = "\t;|, "
_SWALLOWED_ROW = re.compile(rf"\n[0-9.]+[{_DELIMITERS}][0-9]")
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,3}|`)(?=\S)([^|\n]{1,1000}?)(?<=\S)\1(?![\w*])")
_PADDING = " \t\n\xa0\u202f\u200b\ufeff"


def split_text(text: str, account: Account, is_data: IsData) -> Sheet:
    """Return all rows of ``text``, with no header yet."""
    if "|" in text[:100_000]:  # Markdown's emphasis is not part of a cell.
        plain = _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", text))  # It may be nested.
        text = plain if _delimiter(plain, is_data) == "|" else text
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        text, delimiter = text[declared.end() - 1 :], declared[1]
    else:
        delimiter = _delimiter(text, is_data)
    return Sheet(account, (), gather(_lines(text, delimiter, account), account), delimiter)


def _delimiter(text: str, is_data: IsData) -> str:
    every = text[:100_000].split("\n")
    plain = [line for line in every if not line.lstrip().startswith("#")]

    def data_rows(delimiter: str, lines: list[str] = plain) -> int:
        sample = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            return sum(is_data(Row(0, tuple(map(_clean, cells)))) for cells in islice(sample, 500))
        except csv.Error:
            return 0

    if data_rows(best := max(_DELIMITERS, key=data_rows)):
        return best
    return max(_DELIMITERS, key=lambda delimiter: data_rows(delimiter, every))  # As in "#1001,..."


def _lines(text: str, delimiter: str, account: Account) -> Iterator[Row]:
    lines = text.split("\n")
    if delimiter == " ":  # Keep "12 ± 1" in one cell.
        text = re.sub(r" (±|\+/-) ", "±", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # A quote that is never closed would swallow the rows below it in silence.
            if reader.line_num > start and any(map(_SWALLOWED_ROW.search, cells)):
                raise csv.Error
            is_quoted = lines[start - 1].lstrip().startswith('"')
            yield Row(start, tuple(map(_clean, cells)), starts_quoted=is_quoted)
            start = reader.line_num + 1
    except csv.Error:
        fault = 'a cell that begins here never ends; look for a stray quote (")'
        raise InputError(f"{account.path}:{start}: {fault}") from None


def _clean(cell: str) -> str:
    """Take off padding, and the ``="..."`` that keeps a spreadsheet from changing a value."""
    cell = cell.strip(_PADDING)
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
