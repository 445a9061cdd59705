"""Find a table among rows of cells: its headings, its blocks, and which way it runs."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count
from swarmsplit.measurements.reading import headings
from swarmsplit.measurements.reading.behaviorspace import read_behaviorspace
from swarmsplit.measurements.reading.cells import (
    Cell,
    Row,
    Sheet,
    as_text,
    check_size,
    is_gap,
    is_number,
    quantity,
)
from swarmsplit.measurements.reading.pivot import read_pivot, unpivot
from swarmsplit.measurements.reading.rows import filled_down, without_totals

BLOCK = "block"
"""The heading of the column that is added to a table in several blocks."""


@dataclass
class _Block:
    """Rows of data with nothing between them, and the lines of text above."""

    above: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    header: tuple[str, ...] = ()
    title: str = ""


def find_layout(rows: list[Row], path: Path, delimiter: str | None, notify: Notify) -> Sheet:
    """Return the largest table in ``rows``, with a row for each measurement."""
    if sheet := read_behaviorspace(rows, path, notify) or read_pivot(rows, path, delimiter, notify):
        return sheet
    found = _blocks(rows) if rows else []
    if not any(row.is_data for block in found for row in block.rows):
        problem = "no row holds two numbers" if rows else "the file is empty"
        raise InputError(
            f"{path}: {problem}; expected a CSV, xlsx or JSON table with team sizes and their "
            "performance"
        )
    tables: dict[tuple[str, ...], list[_Block]] = {}
    header: tuple[str, ...] = ()
    for block in found:
        _read_headings(block, header, delimiter)
        tables.setdefault(header := block.header, []).append(block)
    blocks = max(tables.values(), key=lambda blocks: sum(len(block.rows) for block in blocks))
    for other in (block for each in tables.values() if each is not blocks for block in each):
        if sum(row.is_data for row in other.rows) > 1:
            first, last = other.rows[0].line, other.rows[-1].line
            notify(f"{path}: left out lines {first} to {last}, which have other headings")
    sheet = Sheet(path, blocks[0].header, (), delimiter, caption=blocks[0].title)
    titles = [block.title for block in blocks]
    named = [
        (title if titles.count(title) == 1 and title else str(number), block)
        for number, (title, block) in enumerate(zip(titles[:1000], blocks, strict=False), 1)
    ]
    named += [(str(number), block) for number, block in enumerate(blocks[1000:], 1001)]
    names = {row.line: name for name, block in named for row in block.rows}
    sheet = replace(sheet, rows=tuple(row for block in blocks for row in block.rows))
    if len(sheet.rows) == 2 and not sheet.header and _are_sizes(sheet.rows[0].cells, least=4):
        labelled = (replace(row, cells=("", *row.cells)) for row in sheet.rows)
        return _turned(replace(sheet, rows=tuple(labelled)), notify)
    if len(sheet.rows) > 1 and not any(map(headings.is_known, sheet.header[1:])):
        if _heads_sizes(*sheet.rows[:2]):
            sheet = replace(sheet, header=_names(sheet.rows[0]), rows=sheet.rows[1:])
        elif _runs_across(sheet):
            return _turned(sheet, notify)
    sheet = _aligned(sheet)
    sheet = filled_down(without_totals(sheet, notify), len(sheet.header) - 1)
    if len(blocks) == 1:
        return sheet
    width = len(sheet.header)
    cells = [(*(row[i] for i in range(width)), names[row.line]) for row in sheet.rows]
    lines = tuple(replace(row, cells=each) for row, each in zip(sheet.rows, cells, strict=True))
    return replace(sheet, header=(*sheet.header, BLOCK), rows=lines, blocks=width)


def _blocks(rows: list[Row]) -> list[_Block]:
    blocks = [_Block()]
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        block = blocks[-1]
        if _is_text(row, following, bool(block.rows)):
            if block.rows:
                blocks.append(block := _Block())
            block.above.append(row)
            continue
        if block.rows and row.line > block.rows[-1].line + 1:  # A blank line
            blocks.append(block := _Block())
        block.rows.append(row)
    return [block for block in blocks if block.rows]


def _is_text(row: Row, following: Row | None, after_data: bool) -> bool:
    """Whether a row is a title, a header or a comment, and not data with a gap or a fault."""
    plain = [cell for cell in row.cells if (q := quantity(cell)) and not q.unit]
    heads_on = following is not None and not any(map(is_number, following.cells))
    if row.is_comment or not any(map(is_number, row.cells)):
        return True
    if row.is_data:  # A title such as "Hall 2, 3 shifts, 8 hours" stands above a header.
        return heads_on and not after_data and not plain and not any(map(_has_spread, row.cells))
    return not is_number(row[0]) and (heads_on or not after_data) and not _is_label(row, following)


def _has_spread(cell: Cell) -> bool:
    return bool((parts := quantity(cell)) and parts.spread)


def _is_label(row: Row, following: Row | None) -> bool:
    """Whether a row with one number looks like the row of data after it, but for a gap."""
    return bool(following and following.is_data and len(row.cells) > 1) and all(
        is_gap(mine) or is_number(mine) == is_number(theirs)
        for mine, theirs in zip(row.cells, following.cells if following else (), strict=False)
    )


def _read_headings(block: _Block, before: tuple[str, ...], delimiter: str | None) -> None:
    """Find the block's header and title. Without a header of its own, it has the one ``before``."""
    width = max(len(row.cells) for row in block.rows[:100])
    above = [_regrouped(row) if delimiter == " " else row for row in block.above[-50:]]

    def likeness(row: Row) -> tuple[int, int, int]:
        names = {str(cell) for cell in row.cells[:width]}
        names = {name for name in names if not _is_unit(name)}
        return sum(map(headings.is_known, names)) > 0, len(names), row.line

    def may_head(row: Row) -> bool:
        if len(row.cells) < 2 or any(q and not q.unit for q in map(quantity, row.cells)):
            return False
        is_known = any(headings.is_known(str(cell)) for cell in row.cells)
        if before:  # A note between two blocks is no new header.
            return _names(row) == before or (is_known and len(row.cells) == width)
        if delimiter == " ":  # Words that spaces separate must match the columns in number.
            return len(row.cells) == width or (len(row.cells) == width - 1 and not row.is_comment)
        return True

    head = max(filter(may_head, above), key=likeness, default=None)
    parts = _header_rows(above, head) if head else []
    block.header = _joined(parts) if parts else before
    if before and parts and _names(head or parts[0]) == before:
        block.header = before
    rest = [row for row in above if row not in parts]
    rest = [row for row in rest if not head or row.line < head.line or len(row.cells) == 1]
    block.title = " ".join(map(as_text, rest[-1].cells)).strip(" :") if rest else ""


def _regrouped(row: Row) -> Row:
    """Join a unit in brackets to the word before it, where spaces separate the cells."""
    words: list[str] = []
    for word in map(as_text, row.cells):
        if words and word[:1] in "([" and not _is_unit(words[-1]):
            words[-1] += f" {word}"
        else:
            words.append(re.sub(r"^\d+:(?=\D)", "", word))  # gnuplot's users number their columns.
    return replace(row, cells=tuple(words))


def _is_unit(name: str) -> bool:
    return name.strip("%-–: ")[:1] in "([" and not headings.is_known(name)


def _names(row: Row) -> tuple[str, ...]:
    return tuple(" ".join(as_text(cell).split()) for cell in row.cells)


def _header_rows(above: list[Row], head: Row) -> list[Row]:
    """Return ``head`` with the rows around it that complete it, as ``mean`` does ``throughput``."""
    first = last = above.index(head)
    while (
        first and len(above[first - 1].cells) > 1 and "" in (above[first - 1][0], above[first][0])
    ):
        first -= 1
    for upper, lower in pairwise(above[last:]):
        if not ("" in (upper[0], lower[0]) or all(map(_is_unit, _names(lower)))):
            break
        last += 1
    return above[first : last + 1]


def _joined(rows: list[Row]) -> tuple[str, ...]:
    width = max(len(row.cells) for row in rows)
    levels = [[*_names(row), *[""] * (width - len(row.cells))] for row in rows]
    for upper, lower in pairwise(levels):
        for column in range(1, width):  # A merged cell holds its text in its first column only.
            if lower[column] and lower[column - 1] and not upper[column]:
                upper[column] = upper[column - 1]
    return tuple(
        " ".join(name for name in names if name.strip("-–: "))
        for names in zip(*levels, strict=True)
    )


def _heads_sizes(row: Row, following: Row) -> bool:
    """Whether a row names a column of team sizes. It is a header then, though it has numbers."""
    return any(
        headings.size_rank(as_text(name)) is not None and is_number(cell)
        for name, cell in zip(row.cells, following.cells, strict=False)
    )


def _runs_across(sheet: Sheet) -> bool:
    """Whether the team sizes stand side by side, in a row that has a label."""
    if any(headings.size_rank(str(row[0])) == 0 for row in sheet.rows[:20]):
        return True
    top, *rest = sheet.rows
    labels, has_header = _count_labels(top), len(set(sheet.header)) >= len(top.cells)
    is_labelled = labels > 0 and not has_header and all(row[0] != top[0] for row in rest)
    has_total = headings.names_total(as_text(top.cells[-1]))
    return is_labelled and _are_sizes(top.cells[labels : len(top.cells) - has_total], least=3)


def _count_labels(row: Row) -> int:
    return len(list(takewhile(lambda cell: not is_number(cell), row.cells)))


def _are_sizes(cells: tuple[Cell, ...], least: int) -> bool:
    """Whether they are all whole numbers, in rising order."""
    numbers = [float(q.value) for q in map(quantity, cells) if q and is_plain(as_text(q.value))]
    whole = [number for number in numbers if number % 1 == 0]
    return len(whole) == len(cells) >= least and all(a < b for a, b in pairwise(whole))


def _turned(sheet: Sheet, notify: Notify) -> Sheet:
    """Return a table whose first row is numbers after a label, with one row for each number."""
    top, *rest = sheet.rows
    corner, width = as_text(top[0]), max(len(row.cells) for row in sheet.rows)
    check_size(width, width * len(sheet.rows), sheet.path)
    labels = _count_labels(top)
    has_size = any(headings.size_rank(as_text(row[0])) is not None for row in sheet.rows)
    if (corner or labels > 1) and not has_size:
        names = [as_text(row[0]) for row in rest]
        if labels == 1 and all(headings.says_run(n) or headings.statistic(n) for n in names):
            # The corner says what was measured.
            named = (replace(row, cells=(f"{corner} {row[0]}", *row.cells[1:])) for row in rest)
            blank = replace(top, cells=("", *top.cells[1:]))
            return _turned(replace(sheet, rows=(blank, *named)), notify)
        # The corner names the rows, as in a pivot table, or else the values.
        is_value = headings.names_time(corner) or headings.names_performance(corner)
        header = ("row" if is_value else corner, *_names(top)[1:labels])
        sizes = tuple(as_text(top[i]) for i in range(labels, width))
        levels = [("robots", sizes), ("", (corner * is_value,) * len(sizes))]
        return unpivot(replace(sheet, header=header, rows=tuple(rest)), levels, notify)
    header = (corner or "robots", *(as_text(row[0]) for row in rest))
    rows = tuple(Row(i + 1, tuple(row[i] for row in sheet.rows)) for i in range(1, width))
    return replace(sheet, header=header, rows=rows, counted_in="column")


def _aligned(sheet: Sheet) -> Sheet:
    """Give every column a heading, or refuse rows whose cells may have shifted."""
    header, rows = sheet.header, [row for row in sheet.rows if row.is_data]
    long = [row for row in rows if any(map(is_number, row.cells[len(header) :]))]
    if header and sheet.delimiter and _has_row_names(sheet, rows):
        header = ("", *header)
    elif header and sheet.delimiter == " " and len(long) == len(rows):
        sheet, header = replace(sheet, caption=" ".join(header)), ()
    # An unquoted decimal comma lengthens some rows.
    elif header and long and sheet.delimiter and (sheet.delimiter == "," or long == rows):
        raise InputError(
            f"{sheet.path}:{long[0].line}: {count(len(long[0].cells), 'cell')} under {len(header)} "
            "headings; name every column, and if a number has a comma in it, put it in quotes"
        )
    width = max(len(header), *(len(row.cells) for row in sheet.rows))
    check_size(len(sheet.rows), width * len(sheet.rows), sheet.path)
    return replace(sheet, header=(*header, *[""] * (width - len(header))))


def _has_row_names(sheet: Sheet, rows: list[Row]) -> bool:
    """Whether each row begins with a name or number that has no heading, as R and pandas write."""
    if not rows or any(len(row.cells) != len(sheet.header) + 1 for row in rows):
        return False
    if all(row.starts_quoted for row in rows) or not any(is_number(row[0]) for row in rows):
        return len({row[0] for row in rows}) == len(rows)
    first = 0 if rows[0][0] == "0" else 1
    is_counting = all(row[0] == str(number) for number, row in enumerate(rows, first))
    # If it counts from 1, it might be the team size, unless another column can be that.
    has_sizes = any(
        all(str(row[i]).isdigit() for row in rows) for i in range(1, len(rows[0].cells))
    )
    return sheet.delimiter != "," and is_counting and (first == 0 or has_sizes)
