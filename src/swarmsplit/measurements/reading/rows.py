"""Rows that a person reads differently from a program: merged cells, and totals."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text
from swarmsplit.measurements.reading.headings import names_total


def without_totals(sheet: Sheet, notify: Notify) -> Sheet:
    """Leave out each row that is labelled as a total, unless its label names a group of rows."""
    labels = Counter(as_text(row[0]) for row in sheet.rows)
    merged = (row for row, below in pairwise(sheet.rows) if below.is_data and not below[0])
    labels.update(as_text(row[0]) for row in merged)
    totals = {label for label, rows in labels.items() if rows == 1 and names_total(label)}
    if not 0 < 2 * len(totals) < len(sheet.rows):
        return sheet
    for row in sheet.rows:
        if row[0] in totals:
            notify(f"{sheet.place(row.line)}: left out the row {quoted(as_text(row[0]))}")
    return replace(sheet, rows=tuple(row for row in sheet.rows if row[0] not in totals))


def filled_down(sheet: Sheet, columns: int) -> Sheet:
    """Repeat a value that the first ``columns`` give only once, above a run of empty cells."""
    for column in range(min(columns, 5)):
        cells = [row[column] for row in sheet.rows]
        has_runs = all("" in pair for pair in pairwise(cells))
        if not has_runs or cells[0] == "" or len(set(cells) - {""}) < 2:
            break
        sheet = column_filled_down(sheet, column)
    return sheet


def column_filled_down(sheet: Sheet, column: int) -> Sheet:
    """Give each empty cell of ``column`` the value above it, as merged cells mean it."""
    rows: list[Row] = []
    for row in sheet.rows:
        if rows and not as_text(row[column]) and len(row.cells) >= column:
            cells = (*row.cells[:column], rows[-1][column], *row.cells[column + 1 :])
            row = replace(row, cells=cells)
        rows.append(row)
    return replace(sheet, rows=tuple(rows))
