"""Cells, rows of them, and the table that they make once its layout is known."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain, readings
from swarmsplit.files.wording import listed, quoted
from swarmsplit.measurements.account import Account

Cell = str | float
"""Text without the spaces around it, or a number that the file stores as a number."""

GAPS = {"", "-", "--", "–", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
FLAGS = {"true": 1.0, "false": 0.0}

_NUMBER = r"[-+−]?[0-9.,][0-9.,' ]*(?:[eE][-+]?[0-9]+)?"
_UNIT = r"(?:[^\W\d_]|[/%$€£¥×])(?:[^\W\d_]|[/%·.^²³ ]|(?<=\^)-?\d)*"
_QUANTITY = re.compile(
    rf"(?:[nN] ?= ?)?(?P<sign>[$€£¥])? ?(?P<value>{_NUMBER})(?P<unit>{_UNIT})?"
    rf"(?:(?:±|\+/?-|\() ?(?:± ?|sd ?=? ?)?(?P<spread>{_NUMBER})%?\)? ?(?P<later>{_UNIT})?\)?)?",
    re.IGNORECASE,
)
_INTERVAL = re.compile(r"(.*?) ?[(\[](?:95 ?% ?)?(?:CI:? ?)?([^()\[\]]*)[)\]](.*)", re.IGNORECASE)
_BETWEEN = " to ", "..", ";", ", ", "–", "-", ","
_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)")
_DURATION = re.compile(r"(?:(\d{1,6}) ?h ?)?(?:(\d{1,6}) ?m(?:in)? ?)?(?:(\d{1,6}(?:\.\d+)?) ?s)?")


class Quantity(NamedTuple):
    """The parts of a cell such as ``12.0 ± 1.1 kg``. A decimal mark may be a point or a comma."""

    value: Cell
    spread: str = ""
    unit: str = ""
    low: str = ""
    """Of an interval, as in ``9.0 [8.9, 9.1]``. Its upper end is the ``spread``."""


@lru_cache(maxsize=2**16)
def quantity(cell: Cell) -> Quantity | None:
    """Return the number in ``cell``, or ``None`` if it is text. h:mm:ss and m:ss are seconds."""
    if isinstance(cell, float) or is_plain(cell):
        return Quantity(cell)
    if len(cell) > 60 or not any(map(str.isdigit, cell)):
        return None
    if readings(cell):
        return Quantity(cell)
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = (float(x.replace(",", ".")) for x in clock.groups("0"))
        return Quantity(((days * 24 + hours) * 60 + minutes) * 60 + seconds, unit="s")
    if (spelt := _DURATION.fullmatch(cell)) and spelt.groups().count(None) < 2:  # 1h 5m
        hours, minutes, seconds = map(float, spelt.groups("0"))
        return Quantity((hours * 60 + minutes) * 60 + seconds, unit="s")
    return _with_spread(" ".join(cell.split())) or _with_interval(" ".join(cell.split()))


def _with_interval(cell: str) -> Quantity | None:
    if not (parts := _INTERVAL.fullmatch(cell)):
        return None
    middle = _with_spread(parts[1] + parts[3]) if parts[1] else Quantity("")
    ends = next((parts[2].split(each) for each in _BETWEEN if each in parts[2]), [])
    if not (middle and len(ends) == 2 and all(map(readings, ends))):
        return None
    low, high = (end.strip(" %") + "%" * ("%" in parts[1] + parts[2]) for end in ends)
    return middle._replace(spread=high, low=low)


def _with_spread(cell: str) -> Quantity | None:
    if not (parts := _QUANTITY.fullmatch(cell)):
        return None
    value, spread = parts["value"].strip(), (parts["spread"] or "").strip()
    unit = (parts["sign"] or "") + (parts["unit"] or parts["later"] or "").strip()
    if unit == "%" or (spread and "%" in cell[-2:]):
        if unit != "%" and unit:  # A spread relative to the value is not read.
            return None
        value, spread, unit = f"{value}%", spread and f"{spread}%", ""
    return Quantity(value, spread, unit) if readings(value) and readings(spread or "0") else None


def is_number(cell: Cell) -> bool:
    """Whether ``cell`` is a number, perhaps with a unit or a spread."""
    return quantity(cell) is not None


def is_bare_number(cell: Cell) -> bool:
    """Whether it is a number without a unit, which no title or heading is."""
    return bool((parts := quantity(cell)) and not parts.unit)


def is_value(cell: Cell) -> bool:
    return is_number(cell) or str(cell).lower() in FLAGS


def are_sizes(cells: tuple[Cell, ...], least: int) -> bool:
    """Whether they are all whole numbers, in rising order."""
    numbers = [float(q.value) for q in map(quantity, cells) if q and is_plain(as_text(q.value))]
    whole = [number for number in numbers if number % 1 == 0]
    return len(whole) == len(cells) >= least and all(a < b for a, b in pairwise(whole))


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in GAPS


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def as_cell(value: object) -> Cell:
    """Return a value from JSON or a workbook as a cell. A time comes out as h:mm:ss."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value).strip()


@dataclass(frozen=True)
class Row:
    """The cells on one line of a file or sheet, up to the last that is filled."""

    line: int
    cells: tuple[Cell, ...]
    is_comment: bool = False
    """Whether it began with a ``#``, which is not among its cells."""
    starts_quoted: bool = False

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def first(self, count: int) -> tuple[Cell, ...]:
        return tuple(self[column] for column in range(count))

    @cached_property
    def is_data(self) -> bool:
        """Whether the row holds two values, which a title or a header does not."""
        values = filter(is_value, self.cells)
        return not self.is_comment and None not in (next(values, None), next(values, None))


IsData = Callable[[Row], bool]


@dataclass(frozen=True)
class Sheet:
    """A table with one heading for each column, and without the titles and blank rows around it."""

    account: Account
    header: tuple[str, ...]
    """A name for each column; an empty one where the file gives none."""
    rows: tuple[Row, ...]
    delimiter: str | None = None
    caption: str = ""
    """A line of words above the table that could not be matched with its columns."""
    counted_in: str = "line"
    """What a row's ``line`` counts: ``line``, ``record``, or the ``column`` of a turned table."""
    blocks: int | None = None
    """The column that was added to say which block of the file a row is in."""

    def title(self, column: int) -> str:
        """Return what to call ``column`` in a message or on an axis."""
        return self.header[column] or f"column {column + 1}"

    def names(self, *columns: int) -> str:
        """Return ``'robots' and 'picks'``, for a message."""
        return listed((quoted(self.title(column)) for column in columns), "and")

    def texts(self, column: int) -> list[str]:
        return [as_text(row[column]) for row in self.rows]

    def place(self, index: int) -> str:
        """Return where a row is, for a message."""
        unit = "" if self.counted_in == "line" else f" {self.counted_in} "
        return f"{self.account.path}:{unit}{self.rows[index].line}"

    def error(self, text: str, index: int | None = None) -> InputError:
        return InputError(f"{self.account.path if index is None else self.place(index)}: {text}")

    def wrong(self, index: int, column: int, reason: str) -> InputError:
        cell = quoted(as_text(self.rows[index][column]))
        return self.error(f"{self.names(column)} is {cell}; {reason}", index)

    def take(self, indices: Iterable[int]) -> "Sheet":
        return replace(self, rows=tuple(self.rows[index] for index in indices))

    def leave_out(self, are_gone: Iterable[object], why: str, *, warn: bool = True) -> None:
        gone = Counter(row.line for row in compress(self.rows, are_gone))
        # In a pivot table, one line gives many rows.
        partly = gone.keys() & (Counter(row.line for row in self.rows) - gone) if gone else set()
        for lines, reason in ((gone.keys() - partly, why), (partly, f"only some cells; {why}")):
            self.account.leave_out(self.counted_in, lines, reason, warn=warn)

    def without(self, are_gone: list[bool], why: str, *, warn: bool = True) -> "Sheet":
        self.leave_out(are_gone, why, warn=warn)
        return self.take(index for index, is_gone in enumerate(are_gone) if not is_gone)


def gather(lines: Iterable[Row], account: Account) -> tuple[Row, ...]:
    """Return the rows that are not blank, within the limits."""
    rows: list[Row] = []
    count = 0
    for row in lines:
        count += len(row.cells) + 1
        account.check_size(len(rows), count)
        cells, is_comment = list(row.cells), str(row[0]).startswith("#") and not is_gap(row[0])
        if is_comment:
            first = str(cells[0]).lstrip("# ")
            cells[:1] = [first] * bool(first or row.starts_quoted)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(row.line, tuple(cells), is_comment, row.starts_quoted))
    return tuple(rows)
