"""The rows of one sheet of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from contextlib import closing
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.files.wording import count, fold, listed, quoted, suggestion
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import IsData, Row, Sheet, as_cell, gather

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

MAX_UNPACKED_BYTES = 128 * 2**20

_HIDDEN_ROW = re.compile(rb'row [^<>]*hidden="(1|true)"')


def read_sheet(data: bytes, sheet: str | None, account: Account, is_data: IsData) -> Sheet:
    """Return the rows of ``sheet``, or else of the first visible sheet that holds a table."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise account.error(
                    f"the workbook unpacks to more than the limit of "
                    f"{MAX_UNPACKED_BYTES >> 20} MB; save the one sheet as CSV"
                )
            names = (name for name in archive.namelist() if "worksheets/" in name)
            # The quick way of reading does not tell which rows are hidden.
            quick = not any(_HIDDEN_ROW.search(archive.read(name)) for name in names)
        # openpyxl warns of styles and extensions that it drops; none of them is a value.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=quick, data_only=True)
            with closing(book):
                chosen = _candidates(book.worksheets, sheet, account)
                sheets = {each.title: _rows(each, account) for each in chosen}
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise account.error(
            f"not an xlsx workbook that can be read ({error}); save it as xlsx or CSV"
        ) from None
    tables = [title for title, (rows, _) in sheets.items() if any(map(is_data, rows))]
    if not tables:
        raise account.error(
            "no sheet has a row of data, with two numbers or an order's time; if they are "
            "formulas, open the workbook in a spreadsheet and save it, which stores their results"
        )
    rows, hidden = sheets[tables[0]]
    account.use("sheet", tables[:1])
    account.leave_out("sheet", tables[1:], f"only {quoted(tables[0])} was read; see --sheet")
    gone = [row.line for row in rows if row.line in hidden]
    why = f"{count(len(gone), 'hidden row')}; show them to have them read"
    account.leave_out("line", gone, why)
    return Sheet(account, (), tuple(row for row in rows if row.line not in hidden))


def _candidates(
    sheets: list["Worksheet"], wanted: str | None, account: Account
) -> list["Worksheet"]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if found := [sheet for sheet in sheets if fold(sheet.title) == fold(wanted)]:
        return found[:1]
    titles = [sheet.title for sheet in sheets]
    raise account.error(
        f"there is no sheet {quoted(wanted)}{suggestion(wanted, titles)}; "
        f"it has {listed(map(quoted, titles), 'and')}"
    )


def _rows(sheet: "Worksheet", account: Account) -> tuple[tuple[Row, ...], set[int]]:
    """Return all rows of a sheet, and the lines of those that are hidden."""
    sizes = {} if sheet.parent.read_only else sheet.row_dimensions
    if sheet.parent.read_only:  # Some programs declare a wrong extent, which it would trust.
        sheet.reset_dimensions()
    lines = enumerate(sheet.iter_rows(values_only=True), start=1)
    rows = gather((Row(line, tuple(map(as_cell, values))) for line, values in lines), account)
    return rows, {line for line, size in sizes.items() if size.hidden}
