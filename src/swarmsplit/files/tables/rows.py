"""Rows that a person reads differently from a program: merged cells, and totals."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from swarmsplit.files.tables.cells import Cell, Sheet, as_text
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted

_TOTAL = re.compile(
    r"(.*\s)?((sub)?totals?|sum|summe|gesamt|average|mean|overall):?", re.IGNORECASE
)


def without_totals(sheet: Sheet, notify: Notify) -> Sheet:
    """Leave out each row that is labelled as a total, unless its label names a group of rows."""
    labels = Counter(as_text(row[0]) for row in sheet.rows)
    totals = {label for label, rows in labels.items() if rows == 1 and _TOTAL.fullmatch(label[:60])}
    if not 0 < 2 * len(totals) < len(sheet.rows):
        return sheet
    for row in sheet.rows:
        if row[0] in totals:
            notify(f"{sheet.place(row.line)}: left out the row {quoted(as_text(row[0]))}")
    return replace(sheet, rows=tuple(row for row in sheet.rows if row[0] not in totals))


def filled_down(sheet: Sheet) -> Sheet:
    """Repeat a value that the first columns give only once, above a run of empty cells."""
    rows = sheet.rows
    for column in range(min(len(sheet.header) - 1, 5)):
        cells: list[Cell] = [row[column] for row in rows]
        has_runs = all("" in pair for pair in pairwise(cells))
        if not has_runs or cells[0] == "" or len(set(cells) - {""}) < 2:
            break
        for index in range(1, len(cells)):
            cells[index] = cells[index - 1] if cells[index] == "" else cells[index]
        rows = tuple(
            replace(row, cells=(*row.cells[:column], cell, *row.cells[column + 1 :]))
            for row, cell in zip(rows, cells, strict=True)
        )
    return replace(sheet, rows=rows)
