"""Pivot tables, whose headings are values such as zones or team sizes, as one row for each cell."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.measurements.reading import headings
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text, check_size, is_gap, is_number
from swarmsplit.measurements.reading.rows import filled_down, without_totals

Level = tuple[str, tuple[str, ...]]
"""A name such as ``zone``, and its value in each column. A level without a name names results."""


def read_pivot(rows: list[Row], path: Path, delimiter: str | None, notify: Notify) -> Sheet | None:
    """Return the table if it has several rows of headings as pandas writes them, one with a name.

    Below those rows stands a short one, which names the columns that label the rows.
    """
    for at, row in enumerate(rows[:20][:-1]):
        labels = len(row.cells)
        tops: list[Row] = []
        for each in reversed(rows[:at]):
            is_title = each[0] and 2 * len(each.cells) <= len(rows[at - 1].cells)
            if is_title or len(each.cells) <= labels or any(each.cells[1 : labels - 1]):
                break
            tops.insert(0, each)
        names = [as_text(each[0] or each[labels - 1]) for each in tops]  # CSV has it first.
        if len(tops) < 2 or not any(names) or any(map(is_number, (*row.cells, *names))):
            continue
        width = max(len(each.cells) for each in tops)
        texts = [tuple(as_text(each[i]) for i in range(labels, width)) for each in tops]
        texts[:-1] = map(_filled_right, texts[:-1])
        index, levels = tuple(map(as_text, row.cells)), list(zip(names, texts, strict=True))
        numbered = [name for name, cells in levels if is_number(cells[0])]
        if any(headings.size_rank(name) is not None for name in (*index, *numbered)):
            return unpivot(Sheet(path, index, tuple(rows[at + 1 :]), delimiter), levels, notify)
    return None


def _filled_right(cells: tuple[str, ...]) -> tuple[str, ...]:
    """A merged cell holds its text in its first column only."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return tuple(filled)


def unpivot(sheet: Sheet, levels: list[Level], notify: Notify) -> Sheet:
    """Give each named level a column. The header of ``sheet`` names only the rows' labels."""
    labels, named = len(sheet.header), [cells for name, cells in levels if name]
    # Where a total could be the name of a task, only its values can tell.
    is_sure = any(not cells[-1] for cells in named)
    lasts = (cells[-1] for cells in named if is_sure or is_number(cells[0]))
    totals = set(filter(headings.names_total, lasts))
    for total in sorted(totals):
        notify(f"{sheet.path}: left out the column {quoted(total)}")
    columns: dict[tuple[tuple[str, ...], int], dict[str, int]] = {}
    repeats: Counter[tuple[tuple[str, ...], str]] = Counter()
    for i in range(len(levels[0][1])):
        values = tuple(cells[i] for cells in named)
        result = " ".join(cells[i] for name, cells in levels if not name) or "value"
        repeats[values, result] += 1
        if totals.isdisjoint(values):
            columns.setdefault((values, repeats[values, result]), {})[result] = labels + i
    results = list(dict.fromkeys(result for own in columns.values() for result in own))
    header = (*sheet.header, *(name for name, _ in levels if name), *results)
    length = len(sheet.rows) * len(columns)
    check_size(length, length * len(header), sheet.path)
    rows = []
    for row in filled_down(without_totals(sheet, notify) if labels > 1 else sheet, labels).rows:
        for (values, _), own in columns.items():
            cells = [row[own[result]] if result in own else "" for result in results]
            if not row.is_comment and not all(map(is_gap, cells)):
                rows.append(Row(row.line, (*(row[i] for i in range(labels)), *values, *cells)))
    return replace(sheet, header=header, rows=tuple(rows))
