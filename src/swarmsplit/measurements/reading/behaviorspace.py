"""NetLogo's BehaviorSpace, which writes a run as several rows or as several columns."""

from pathlib import Path

from swarmsplit.files.text import Notify
from swarmsplit.measurements.reading.cells import Cell, Row, Sheet, as_text, check_size, is_number

_RUN = "[run number]"


def read_behaviorspace(rows: list[Row], path: Path, notify: Notify) -> Sheet | None:
    """Return each run's settings and last values, or ``None`` if this is another kind of file."""
    start = next((index for index, row in enumerate(rows[:20]) if row[0] == _RUN), None)
    if start is None or not rows[start + 1 :]:
        return None
    top, *rest = rows[start:]
    check_size(len(rest), len(rest) * len(top.cells), path)
    if is_number(top[1]):
        return _from_columns(top, rest, path)
    last = {row[0]: row for row in rest}
    if len(last) < len(rest):
        notify(f"{path}: runs have a row for each step; took the last row of each")
    return Sheet(path, tuple(map(as_text, top.cells)), tuple(last.values()), ",")


def _from_columns(top: Row, rest: list[Row], path: Path) -> Sheet:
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
    check_size(len(runs), len(runs) * len(header), path)
    rows = (Row(first_columns[n], tuple(run.get(k, "") for k in header)) for n, run in runs.items())
    return Sheet(path, header, tuple(rows), ",", counted_in="column")
