"""Tables in and out: CSV, TSV and xlsx as people save them, and CSV that is safe to open."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.cells import Row, is_number
from swarmsplit.files.delimited import split_text
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.text import Notify, decode, ignore, read_bytes
from swarmsplit.files.workbook import read_sheet


@dataclass(frozen=True)
class Sheet:
    """The header and the rows of a table, without the title and blank rows around them."""

    path: Path
    header: tuple[str, ...]
    """A name for each column; an empty one where the file gives none."""
    rows: tuple[Row, ...]
    delimiter: str | None
    """``None`` for a workbook."""

    def title(self, column: int) -> str:
        """Return what to call ``column`` in a message or on an axis."""
        return self.header[column] or f"column {column + 1}"


def read_table(
    path: Path,
    *,
    sheet: str | None = None,
    is_heading: Callable[[str], bool] = lambda cell: False,
    notify: Notify = ignore,
) -> Sheet:
    """Read a table of numbers. Its content, not its suffix, says what kind of file it is.

    ``is_heading`` knows some headings, which helps to tell the header from a title or from units.
    """
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        rows, delimiter = read_sheet(data, path, sheet, notify), None
    elif sheet is not None:
        raise InputError(f"{path}: only an xlsx workbook has sheets; drop the sheet option")
    else:
        rows, delimiter = split_text(decode(data, path, notify), path)
    first = next((index for index, row in enumerate(rows) if row.is_data), None)
    if first is None:
        problem = "no row holds two numbers" if rows else "the file is empty"
        raise InputError(
            f"{path}: {problem}; expected a CSV, TSV or xlsx table with a row for each measurement"
        )
    head = _find_header(rows[:first], rows[first], is_heading)
    body = [row for row in rows if row.line > head.line and row.cells != head.cells]
    while body[0] is not rows[first] and not any(map(is_number, body[0].cells)):
        del body[0]
    if delimiter == " " and len(head.cells) != len(rows[first].cells):
        head = Row(head.line, ())  # Its words cannot be matched with the columns.
    if head.cells and delimiter:
        _refuse_unnamed_numbers(head, body, delimiter, path)
    width = max(len(row.cells) for row in [head, *body])
    header = tuple(" ".join(str(head[column]).lstrip("#").split()) for column in range(width))
    return Sheet(path, header, tuple(body), delimiter)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a CSV table. Text that a spreadsheet would run as a formula gets an apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _find_header(above: list[Row], first: Row, is_heading: Callable[[str], bool]) -> Row:
    """Return the row above the data that is most like a header, or else an empty row."""

    def likeness(row: Row) -> tuple[int, int, int]:
        cells = {str(cell) for cell in row.cells[: len(first.cells)]}
        # Units, such as "[1/s]" or "-", name nothing.
        names = [cell for cell in cells if cell.strip("#%-– ")[:1] not in "(["]
        return len(names), sum(map(is_heading, names)), row.line

    wordy = [row for row in above if len(row.cells) > 1 and not any(map(is_number, row.cells))]
    start = next((row for row in above if is_number(row[0])), first)
    return max(wordy, key=likeness, default=Row(start.line - 1, ()))


def _refuse_unnamed_numbers(head: Row, body: list[Row], delimiter: str, path: Path) -> None:
    """Refuse rows that are longer than the header where that may have shifted their cells."""
    rows = [row for row in body if row.is_data]
    long = [row for row in rows if any(map(is_number, row.cells[len(head.cells) :]))]
    # An unquoted decimal comma lengthens some rows; R's row names lengthen them all.
    if long and (delimiter == "," or len(long) == len(rows)):
        raise InputError(
            f"{path}:{long[0].line}: {len(long[0].cells)} cells under {len(head.cells)} headings; "
            "name every column, and if a number has a comma in it, put the number in quotes"
        )


def _inert(cell: object) -> object:
    if not isinstance(cell, str) or is_plain(cell):
        return cell
    cell = cell.replace("\r", "\n")
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) or cell[:1] == "\t" else cell
