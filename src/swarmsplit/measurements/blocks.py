"""Find the largest table among rows of cells: its headings, and its blocks of rows."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise

from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import Row, Sheet, as_text, is_bare_number, is_gap, is_number
from swarmsplit.measurements.merged import filled


@dataclass
class _Block:
    """Rows of data with nothing between them, and the lines of text above."""

    above: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    header: tuple[str, ...] = ()
    title: str = ""
    header_lines: list[int] = field(default_factory=list)


def largest_table(grid: Sheet) -> tuple[Sheet, dict[int, str]]:
    """Return the table, and if it has several blocks, the name of each line's block."""
    found = _blocks(grid.rows)
    if not any(row.is_data for block in found for row in block.rows):
        raise grid.error(
            f"{'no row holds two numbers' if grid.rows else 'the file is empty'}; expected a table "
            "of team sizes and their performance, not a log of single jobs; a cell holds a number "
            "such as 12, 12 kg, 12 ± 1 or 12 [11, 13]"
        )
    tables: dict[tuple[str, ...], list[_Block]] = {}
    header: tuple[str, ...] = ()
    for block in found:
        _read_headings(block, header, grid.delimiter)
        tables.setdefault(header := block.header, []).append(block)
    blocks = max(tables.values(), key=lambda blocks: sum(len(block.rows) for block in blocks))
    others = (row.line for block in found if block.header != blocks[0].header for row in block.rows)
    grid.account.leave_out("line", others, "under other headings")
    grid.account.use("line", (line for block in blocks for line in block.header_lines))
    titles = Counter(block.title for block in blocks)
    names: dict[int, str] = {}
    for number, block in enumerate(blocks if len(blocks) > 1 else (), 1):
        name = block.title if block.title and titles[block.title] == 1 else str(number)
        names |= {row.line: name for row in block.rows}
    rows = tuple(row for block in blocks for row in block.rows)
    return replace(grid, header=blocks[0].header, rows=rows, caption=blocks[0].title), names


def _blocks(rows: tuple[Row, ...]) -> list[_Block]:
    blocks = [_Block()]
    for row, following in pairwise([*rows, Row(0, ())]):
        block, is_text = blocks[-1], _is_text(row, following, blocks[-1])
        if block.rows and (is_text or row.line > block.rows[-1].line + 1):  # Or a blank line.
            blocks.append(block := _Block())
        (block.above if is_text else block.rows).append(row)
    return [block for block in blocks if block.rows]


def _is_text(row: Row, following: Row, block: _Block) -> bool:
    """Whether a row is a title, a header or a comment, and not data with a gap or a fault."""
    if row.is_comment or not any(map(is_number, row.cells)):
        return True
    is_above_text = bool(following.cells) and not any(map(is_number, following.cells))
    if row.is_data:  # A title such as "Hall 2, 3 shifts, 8 hours" stands above a header.
        return is_above_text and not block.rows and not any(map(is_bare_number, row.cells))
    if is_number(row[0]) or (block.rows and not is_above_text):
        return False
    # Under a header, a number that stands above another is data. So is one beside a gap.
    pairs = zip(row.cells, following.cells, strict=False)
    is_aligned = following.is_data and any(is_bare_number(a) and is_number(b) for a, b in pairs)
    has_header = any(len(above.cells) > 1 for above in block.above)
    return not (is_aligned and (has_header or any(map(is_gap, row.cells))))


def _read_headings(block: _Block, before: tuple[str, ...], delimiter: str | None) -> None:
    """Find the block's header and title. Without a header of its own, it has the one ``before``."""
    width = max(len(row.cells) for row in block.rows[:100])
    above = [_regrouped(row) if delimiter == " " else row for row in block.above[-50:]]

    def likeness(row: Row) -> tuple[int, int, int]:
        names = {name for name in map(str, row.cells[:width]) if not _is_unit(name)}
        return any(map(headings.is_known, names)), len(names), row.line

    def may_head(row: Row) -> bool:
        if len(row.cells) < 2 or any(map(is_bare_number, row.cells)):
            return False
        is_known = any(headings.is_known(str(cell)) for cell in row.cells)
        if before:  # A note between two blocks is no new header.
            return names_of(row) == before or (is_known and len(row.cells) == width)
        if delimiter == " ":  # Words that spaces separate must match the columns in number.
            return len(row.cells) == width or (len(row.cells) == width - 1 and not row.is_comment)
        return True

    head = max(filter(may_head, above), key=likeness, default=None)
    parts = _header_rows(above, head) if head else []
    block.header = _joined(parts) if head and names_of(head) != before else before
    block.header_lines = [row.line for row in parts]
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


def names_of(row: Row) -> tuple[str, ...]:
    return tuple(" ".join(as_text(cell).split()) for cell in row.cells)


def _header_rows(above: list[Row], head: Row) -> list[Row]:
    """Return ``head`` with the rows around it that complete it, as ``mean`` does ``throughput``."""
    rows, at = [head], above.index(head)
    for upper in reversed(above[:at]):
        if len(upper.cells) < 2 or "" not in (upper[0], rows[0][0]):
            break
        rows.insert(0, upper)
    for lower in above[at + 1 :]:
        if "" not in (rows[-1][0], lower[0]) and not all(map(_is_unit, names_of(lower))):
            break
        rows.append(lower)
    return rows


def _joined(rows: list[Row]) -> tuple[str, ...]:
    width = max(len(row.cells) for row in rows)
    levels = [[*names_of(row), *[""] * (width - len(row.cells))] for row in rows]
    for upper, lower in pairwise(levels):
        # A merged heading covers only columns that have a name below it.
        upper[:] = filled([a or ("" if b else " ") for a, b in zip(upper, lower, strict=True)])
    columns = zip(*levels, strict=True)
    return tuple(" ".join(name for name in names if name.strip("-–: ")) for names in columns)
