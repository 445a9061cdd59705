"""A merged cell holds its text only in the first of the places that it covers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from swarmsplit.measurements.cells import Sheet, is_number


def filled(cells: Sequence[str]) -> list[str]:
    return list(accumulate(cells, lambda before, cell: cell or before, initial=""))[1:]


def filled_down(sheet: Sheet, column: int) -> Sheet:
    rows = list(sheet.rows)
    for index, (row, text) in enumerate(zip(rows, filled(sheet.texts(column)), strict=True)):
        if row[column] == "" and len(row.cells) >= column:
            rows[index] = replace(row, cells=(*row.cells[:column], text, *row.cells[column + 1 :]))
    return replace(sheet, rows=tuple(rows))


def with_labels_filled(sheet: Sheet, columns: int) -> Sheet:
    """Fill the first columns if their values head runs of gaps. A lone word may be a total."""
    for column in range(min(columns, 5)):
        cells = sheet.texts(column)
        heads = [cell for cell, below in pairwise(cells) if cell and not below]
        lone = [cell for cell, below in pairwise([*cells, "."]) if cell and below]
        is_merged = len(set(heads)) > 1 and cells[0] and len(lone) <= len(heads) + 1
        if is_merged and not any(map(is_number, lone)):
            sheet = filled_down(sheet, column)
        elif any(cells):
            break
    return sheet
