"""The rows of one sheet of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.files.cells import Cell, Row, gather
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import fold, listed, quoted, suggestion

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

MAX_UNPACKED_BYTES = 128 * 2**20


def read_sheet(data: bytes, path: Path, sheet: str | None, notify: Notify) -> list[Row]:
    """Return the rows of ``sheet``, or else of the first visible sheet that holds a table."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{path}: the workbook unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES >> 20} MB; save the one sheet as CSV"
                )
        # openpyxl warns of styles and extensions that it drops; none of them is a value.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            with closing(book):
                sheets = {
                    each.title: gather(_lines(each), path)
                    for each in _candidates(book.worksheets, sheet, path)
                }
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise InputError(
            f"{path}: not an xlsx workbook that can be read ({error}); save it as xlsx or CSV"
        ) from None
    tables = [title for title, rows in sheets.items() if any(row.is_data for row in rows)]
    if not tables:
        raise InputError(
            f"{path}: no sheet has a row with two numbers; if they are formulas, open the workbook "
            "in a spreadsheet and save it, which stores their results"
        )
    if len(tables) > 1:
        notify(
            f"{path}: read the sheet {quoted(tables[0])}; "
            f"the sheet option picks {listed(map(quoted, tables[1:]))}"
        )
    return sheets[tables[0]]


def _candidates(sheets: list["Worksheet"], wanted: str | None, path: Path) -> list["Worksheet"]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    titles = [sheet.title for sheet in sheets]
    for sheet in sheets:
        if fold(sheet.title) == fold(wanted):
            return [sheet]
    raise InputError(
        f"{path}: there is no sheet {quoted(wanted)}{suggestion(wanted, titles)}; "
        f"it has {listed(map(quoted, titles), 'and')}"
    )


def _lines(sheet: "Worksheet") -> Iterator[tuple[int, list[Cell]]]:
    # Some programs declare a wrong extent, and openpyxl would trust it.
    sheet.reset_dimensions()
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield line, [_cell(value) for value in values]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float):
        return float(value)
    return "" if value is None else str(value).strip()
