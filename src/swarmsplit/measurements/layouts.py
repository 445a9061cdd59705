"""The ways in which a table is laid out. The first recogniser in a list that fits is taken.

Each returns the table with a row for each measurement, or ``None`` if it is laid out otherwise.
"""

from collections import Counter
from dataclasses import replace
from itertools import takewhile

from swarmsplit.files.wording import count
from swarmsplit.measurements import headings
from swarmsplit.measurements.blocks import largest_table, names_of
from swarmsplit.measurements.cells import Row, Sheet, are_sizes, as_text, is_bare_number, is_number
from swarmsplit.measurements.merged import filled, with_labels_filled

_RUN = "[run number]"


def find_layout(grid: Sheet) -> Sheet:
    """Return the table in ``grid``, which has all rows of a file and no header yet."""
    for row in grid.rows:  # A comment may well have a number among words, as in "# run 3".
        numbers = sum(map(is_bare_number, row.cells))
        allowed = 1 if row.is_comment and numbers < len(row.cells) else 0
        grid.account.pending["line", row.line] = numbers > allowed
    for of_file in (_behaviorspace, _pivot):
        if sheet := of_file(grid):
            return sheet
    table, blocks = largest_table(grid)
    if len(table.rows) > 1 and not any(map(headings.is_known, table.header[1:])):
        edge = int(table.delimiter == "|" and not any(table.texts(0)))  # Markdown's first bar.
        inner = replace(table, rows=tuple(Row(r.line, r.cells[edge:]) for r in table.rows))
        for of_table in (_numbers_in_header, _on_its_side, _sizes_across):
            if sheet := of_table(table if of_table is _numbers_in_header else inner):
                return sheet
    return _rows_down(table, blocks)


def _behaviorspace(grid: Sheet) -> Sheet | None:
    """NetLogo's, with several rows or columns for a run. Its settings and last values count."""
    start = next((index for index, row in enumerate(grid.rows[:20]) if row[0] == _RUN), None)
    if start is None or not grid.rows[start + 1 :]:
        return None
    top, *rest = grid.rows[start:]
    grid.account.check_size(len(rest), len(rest) * len(top.cells))
    grid.leave_out((row.line < top.line for row in grid.rows), "NetLogo's preamble", warn=False)
    grid.account.use("line", [top.line])
    if is_number(top[1]):
        return _runs_across(grid, top, rest)
    last = {row[0]: row for row in rest}
    sheet = replace(grid, header=tuple(map(as_text, top.cells)), rows=tuple(rest))
    return sheet.without([row is not last[row[0]] for row in rest], "only a run's last step counts")


def _runs_across(grid: Sheet, top: Row, rest: list[Row]) -> Sheet:
    """BehaviorSpace's spreadsheet form: a run has a column for each value that it reports."""
    runs: dict[int, dict[str, str | float]] = {}  # By their first column.
    first_columns: dict[str | float, int] = {}
    for column, number in enumerate(top.cells[1:], start=1):
        first = first_columns.setdefault(number, column + 1)
        run, reporter = runs.setdefault(first, {_RUN: number}), ""
        for row in rest:
            label, cell = as_text(row[0]), row[column]
            if label in ("[reporter]", "[final value]", "[all run data]") or "initial &" in label:
                reporter = as_text(cell)
            elif cell != "" and reporter and label in ("", "[final]"):
                run[reporter] = cell
            elif cell != "" and not reporter:
                run.setdefault(label, cell)
    header = tuple(dict.fromkeys(key for run in runs.values() for key in run))
    grid.account.check_size(len(runs), len(runs) * len(header))
    grid.account.use("line", (row.line for row in rest))
    rows = (Row(first, tuple(run.get(key, "") for key in header)) for first, run in runs.items())
    return replace(grid, header=header, rows=tuple(rows), counted_in="column")


def _pivot(grid: Sheet) -> Sheet | None:
    """Rows of headings as pandas writes them, and a short row that names the rows' labels."""
    rows = grid.rows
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
        texts = [[as_text(each[i]) for i in range(labels, width)] for each in tops]
        levels = list(zip(names, [*map(filled, texts[:-1]), texts[-1]], strict=True))
        numbered = [name for name, cells in levels if is_number(cells[0])]
        if any(headings.size_rank(name) is not None for name in (*names_of(row), *numbered)):
            grid.account.use("line", (each.line for each in (*tops, row)))
            return _unpivot(replace(grid, header=names_of(row), rows=rows[at + 1 :]), levels)
    return None


def _numbers_in_header(table: Sheet) -> Sheet | None:
    """A first row such as ``robots, 1, 2, 3``, above a column of team sizes."""
    pairs = zip(*(row.cells for row in table.rows[:2]), strict=False)
    heads_sizes = (headings.size_rank(as_text(a)) is not None and is_number(b) for a, b in pairs)
    if len(set(table.header)) >= len(table.rows[0].cells) or not any(heads_sizes):
        return None
    if not table.rows[0].is_data:
        table.account.note(f"took line {table.rows[0].line} as the header, though it has a number")
    table.account.use("line", [table.rows[0].line])
    return _rows_down(replace(table, header=names_of(table.rows[0]), rows=table.rows[1:]), {})


def _on_its_side(table: Sheet) -> Sheet | None:
    """The sizes in one row and their results in others. Only a pair of rows needs no headings."""
    if len(table.rows) == 2 and not table.header and are_sizes(table.rows[0].cells, least=4):
        return _transposed(table, ("robots", ""), first=0)
    ranks = [headings.size_rank(name) for name in table.texts(0)]
    is_sure = 0 in ranks[:20] and 2 * sum(map(is_number, table.texts(0))) < len(ranks)
    if not (is_sure or (any(ranks) and _has_sizes_on_top(table))):
        return None
    return _transposed(table, (table.texts(0)[0] or "robots", *table.texts(0)[1:]), first=1)


def _sizes_across(table: Sheet) -> Sheet | None:
    """The sizes in the top row. The corner names the rows, or else what was measured."""
    if not (labels := _has_sizes_on_top(table)):
        return None
    (corner, *names), top = table.texts(0), table.rows[0]
    are_runs = all(headings.says_run(name) or headings.statistic(name) for name in names)
    if labels == 1 and (are_runs or not corner):
        return _transposed(table, ("robots", *(f"{corner} {n}".strip() for n in names)), first=1)
    is_value = bool(headings.meanings(corner) & {"time", "performance"})
    header = ("row" if is_value else corner, *names_of(top)[1:labels])
    sizes = [as_text(top[i]) for i in range(labels, max(len(row.cells) for row in table.rows))]
    table.account.use("line", [top.line])
    levels = [("robots", sizes), ("", [corner * is_value] * len(sizes))]
    return _unpivot(replace(table, header=header, rows=table.rows[1:]), levels)


def _rows_down(table: Sheet, blocks: dict[int, str]) -> Sheet:
    """The usual layout. Every column gets a heading, and rows that may have shifted are refused."""
    header, rows = table.header, [row for row in table.rows if row.is_data]
    long = [row for row in rows if any(map(is_number, row.cells[len(header) :]))]
    if header and table.delimiter and _has_row_names(table, rows):
        header = ("", *header)
    elif header and table.delimiter == " " and len(long) == len(rows):
        table, header = replace(table, caption=" ".join(header)), ()
    # An unquoted decimal comma lengthens some rows.
    elif header and long and table.delimiter and (table.delimiter == "," or long == rows):
        shape = f"{count(len(long[0].cells), 'cell')} under {len(header)} headings"
        advice = "name every column, and if a number has a comma in it, put it in quotes"
        raise table.error(f"{shape}; {advice}", table.rows.index(long[0]))
    width = max(len(header), *(len(row.cells) for row in table.rows))
    table.account.check_size(len(table.rows), width * len(table.rows))
    table = with_labels_filled(replace(table, header=(*header, *[""] * width)[:width]), width - 1)
    if not blocks:
        return table
    named = (Row(r.line, (*r.first(width), blocks[r.line])) for r in table.rows)
    return replace(table, header=(*table.header, "block"), rows=tuple(named), blocks=width)


def _has_sizes_on_top(table: Sheet) -> int:
    """Return how many labels stand before the sizes in the top row; 0 if it has no sizes."""
    top, *rest = table.rows
    labels = len(list(takewhile(lambda cell: not is_number(cell), top.cells)))
    sizes = top.cells[labels : len(top.cells) - (not is_number(top.cells[-1]))]  # It may be "All".
    is_data = len(set(table.header)) >= len(top.cells) or any(row[0] == top[0] for row in rest)
    return labels * (not is_data and are_sizes(sizes, least=3))


def _transposed(table: Sheet, header: tuple[str, ...], first: int) -> Sheet:
    width = max(len(row.cells) for row in table.rows)
    table.account.check_size(width, width * len(table.rows))
    columns = (Row(i + 1, tuple(row[i] for row in table.rows)) for i in range(first, width))
    table.account.use("line", (row.line for row in table.rows))
    return replace(table, header=header, rows=tuple(columns), counted_in="column")


def _unpivot(table: Sheet, levels: list[tuple[str, list[str]]]) -> Sheet:
    """Give each named level a column. The header of ``table`` names only the rows' labels.

    A level is a name such as ``zone``, and its value in each column. Unnamed ones name results.
    """
    labels, named = len(table.header), [cells for name, cells in levels if name]
    columns: dict[tuple[tuple[str, ...], int], dict[str, int]] = {}
    repeats: Counter[tuple[tuple[str, ...], str]] = Counter()
    for i in range(len(levels[0][1])):
        values = tuple(cells[i] for cells in named)
        result = " ".join(cells[i] for name, cells in levels if not name) or "value"
        repeats[values, result] += 1
        columns.setdefault((values, repeats[values, result]), {})[result] = labels + i
    results = list(dict.fromkeys(result for own in columns.values() for result in own))
    header = (*table.header, *(name for name, _ in levels if name), *results)
    length = len(table.rows) * len(columns)
    table.account.check_size(length, length * len(header))
    table = replace(table, rows=tuple(row for row in table.rows if not row.is_comment))
    rows = []
    for row in with_labels_filled(table, labels).rows:
        for (values, _), own in columns.items():
            measured = (row[own[result]] if result in own else "" for result in results)
            rows.append(Row(row.line, (*row.first(labels), *values, *measured)))
    return replace(table, header=header, rows=tuple(rows))


def _has_row_names(table: Sheet, rows: list[Row]) -> bool:
    """Whether each row begins with a name or number that has no heading, as R and pandas write."""
    if not rows or any(len(row.cells) != len(table.header) + 1 for row in rows):
        return False
    if all(row.starts_quoted for row in rows) or not any(is_number(row[0]) for row in rows):
        return len({row[0] for row in rows}) == len(rows)
    first = 0 if rows[0][0] == "0" else 1
    is_counting = all(row[0] == str(number) for number, row in enumerate(rows, first))
    # If it counts from 1, it might be the team size, unless another column can be that.
    others = range(1, len(table.header) + 1)
    has_sizes = any(all(str(row[column]).isdigit() for row in rows) for column in others)
    return table.delimiter != "," and is_counting and (first == 0 or has_sizes)
