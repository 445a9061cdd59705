"""What the readers of delimited text and of workbooks have in common: rows of cells."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain, readings

MAX_ROWS = 200_000
MAX_CELLS = 4_000_000

Cell = str | float
"""Text without the spaces around it, or a number that a workbook stores as a number."""


@dataclass(frozen=True, slots=True)
class Row:
    """The cells on one line of a file or sheet, up to the last that is filled."""

    line: int
    cells: tuple[Cell, ...]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def is_data(self) -> bool:
        """Whether the row holds two numbers, which a title or a header does not."""
        numbers = filter(is_number, self.cells)
        return next(numbers, None) is not None and next(numbers, None) is not None


def is_number(cell: Cell) -> bool:
    """Whether ``cell`` is a number under either decimal mark."""
    return isinstance(cell, float) or is_plain(cell) or bool(cell and readings(cell))


def gather(lines: Iterable[tuple[int, list[Cell]]], path: Path) -> list[Row]:
    """Return the rows that are neither blank nor a ``#`` comment, within the limits."""
    rows: list[Row] = []
    count = 0
    for line, cells in lines:
        count += len(cells) + 1
        if len(rows) > MAX_ROWS or count > MAX_CELLS:
            raise InputError(
                f"{path}: the table is beyond the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} "
                "cells; sum up the trials of each team size, or drop the columns not needed"
            )
        while cells and cells[-1] == "":
            cells.pop()
        row = Row(line, tuple(cells))
        # Above the data, "# robots" may be the header.
        if cells and not (str(cells[0]).startswith("#") and rows and rows[-1].is_data):
            rows.append(row)
    return rows
