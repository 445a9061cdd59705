"""NetLogo's BehaviorSpace, which writes a run as several rows or as several columns."""

from dataclasses import replace

from swarmsplit.measurements.cells import Cell, Row, Sheet, as_text, check_size, is_number

_RUN = "[run number]"


def read_behaviorspace(grid: Sheet) -> Sheet | None:
    """Return each run's settings and last values."""
    start = next((index for index, row in enumerate(grid.rows[:20]) if row[0] == _RUN), None)
    if start is None or not grid.rows[start + 1 :]:
        return None
    top, *rest = grid.rows[start:]
    check_size(len(rest), len(rest) * len(top.cells), grid.account)
    grid.leave_out((row.line < top.line for row in grid.rows), "NetLogo's preamble", warn=False)
    grid.account.use("line", [top.line])
    if is_number(top[1]):
        return _from_columns(grid, top, rest)
    last = {row[0]: row for row in rest}
    sheet = replace(grid, header=tuple(map(as_text, top.cells)), rows=tuple(rest))
    return sheet.without([row is not last[row[0]] for row in rest], "only a run's last step counts")


def _from_columns(grid: Sheet, top: Row, rest: list[Row]) -> Sheet:
    """Read the spreadsheet form: a run has a column for each value that it reports."""
    runs: dict[Cell, dict[str, Cell]] = {}
    first_columns: dict[Cell, int] = {}
    for column, number in enumerate(top.cells[1:], start=1):
        run, reporter = runs.setdefault(number, {_RUN: number}), ""
        first_columns.setdefault(number, column + 1)
        for row in rest:
            label, cell = as_text(row[0]), row[column]
            if label in ("[reporter]", "[final value]", "[all run data]") or "initial &" in label:
                reporter = as_text(cell)
            elif cell != "" and reporter and label in ("", "[final]"):
                run[reporter] = cell
            elif cell != "" and not reporter:
                run.setdefault(label, cell)
    header = tuple(dict.fromkeys(key for run in runs.values() for key in run))
    check_size(len(runs), len(runs) * len(header), grid.account)
    grid.account.use("line", (row.line for row in rest))
    rows = (Row(first_columns[n], tuple(run.get(k, "") for k in header)) for n, run in runs.items())
    return replace(grid, header=header, rows=tuple(rows), counted_in="column")
