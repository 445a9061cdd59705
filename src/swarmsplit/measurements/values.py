"""Read the columns that have a role as measurements, and tell whether more is better."""

from dataclasses import replace

import numpy as np

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, quoted
from swarmsplit.measurements.checked import Measurements, measure
from swarmsplit.measurements.reading import headings
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text
from swarmsplit.measurements.reading.columns import filled_rows, read_columns
from swarmsplit.measurements.roles import Roles


def read_numbers(
    sheet: Sheet, roles: Roles, decimal: str | None, notify: Notify
) -> tuple[Measurements, list[Row], list[str], str]:
    """Return the measurements, the row and the heading of each, and the unit in their cells."""
    needed = [roles.size] if roles.trials is None else [roles.size, roles.trials]
    rows = filled_rows(sheet, needed, roles.values, notify=notify)
    wanted = [*needed, *roles.values, *roles.statistics.values()]
    read = dict(zip(wanted, read_columns(sheet, rows, wanted, decimal, notify), strict=True))
    if len({read[column].unit for column in roles.values}) > 1:
        raise InputError(f"{sheet.path}: the columns of the runs have different units; use one")

    # Rows of no robots or no trials say nothing about any curve.
    is_team = np.all([np.array(read[column].values) != 0 for column in needed], axis=0)
    if not is_team.any():
        raise InputError(f"{sheet.path}: every row has no robots or no trials")
    if dropped := int((~is_team).sum()):
        notify(f"{sheet.path}: left out {count(dropped, 'row')} with no robots or no trials")
    values = np.array([read[column].values for column in roles.values]).T
    row, run = np.nonzero(is_team[:, None] & ~np.isnan(values))

    def column(number: int | None) -> np.ndarray | None:
        return None if number is None else np.array(read[number].values)[row]

    unit, results = read[roles.values[0]].unit, values[row, run]
    data = measure(
        np.array(read[roles.size].values)[row],
        None if roles.counts_successes else results,
        column(roles.trials),
        results if roles.counts_successes else None,
        place=lambda index: sheet.place(rows[row[index]].line),
    )
    stated = {kind: column(number) for kind, number in roles.statistics.items()}
    if unit == "%":  # The spread's own heading seldom repeats the sign.
        own = {kind for kind, number in roles.statistics.items() if read[number].unit == "%"}
        stated |= {
            k: v / 100 for k, v in stated.items() if v is not None and k not in {"count", *own}
        }
    in_cells = np.array([read[number].spreads for number in roles.values]).T[row, run]
    if data.trials is None:
        data = data.with_spread(**{"deviation": in_cells, **stated})
    name = sheet.header[roles.values[0]] if len(roles.values) == 1 else ""
    vertical = "success rate" if roles.counts_successes else name or "performance"
    is_rate = data.trials is not None or headings.names_rate(name) or headings.names_successes(name)
    data = replace(
        data,
        labels=(sheet.header[roles.size] or "team size", vertical),
        is_rate=is_rate and bool(data.performance.max() <= 1),
    )
    return data, [rows[i] for i in row], [sheet.title(roles.values[i]) for i in run], unit


def warn_if_swapped(sheet: Sheet, roles: Roles, data: Measurements, notify: Notify) -> None:
    """Warn if the performances look more like team sizes, whole and in order, than the sizes do."""

    def likeness(values: np.ndarray) -> int:
        signs = (values % 1 == 0).all(), values.min() >= 1, (np.diff(values) >= 0).all()
        return sum(map(bool, signs))

    other = roles.values[0]
    is_guess = not any(headings.is_known(sheet.header[c]) for c in (roles.size, other))
    if is_guess and likeness(data.performance) > likeness(data.sizes):
        notify(
            f"{sheet.path}: took {quoted(sheet.title(roles.size))} as the team size; if that is "
            f"{quoted(sheet.title(other))}, say --size {other + 1}"
        )


def is_lower_better(
    sheet: Sheet, roles: Roles, unit: str, told: bool | None, notify: Notify
) -> bool:
    """Return what the user has ``told``, or else what the heading and the cells' ``unit`` say."""
    if roles.trials is not None and told:
        raise InputError(f"{sheet.path}: --lower-is-better does not go with trials and successes")
    if told is not None or roles.trials is not None:
        return bool(told)
    heading = sheet.header[roles.values[0]]
    if headings.is_vague(heading):  # A title, or a column that is the same in all rows, may tell.
        texts = ({as_text(row[c]) for row in sheet.rows} for c in range(len(sheet.header)))
        same = [text.pop() for text in texts if len(text) == 1]
        unit = unit or next((text for text in same if text in headings.SECONDS), "")
        heading = next(filter(_is_time_or_cost, [sheet.caption, *same]), heading)
    if headings.names_time(heading) or unit.partition("/")[0].strip().lower() in headings.SECONDS:
        notify(
            f"{sheet.path}: {quoted(heading or sheet.title(roles.values[0]))} is a time, so the "
            "performance is taken as 1 / value; if longer is better, say --higher-is-better"
        )
        return True
    if headings.names_cost(heading) or unit in tuple("$€£¥"):
        raise InputError(
            f"{sheet.path}: {quoted(heading)} may be a cost, of which less is better; "
            "say --lower-is-better or --higher-is-better"
        )
    return False


def _is_time_or_cost(text: str) -> bool:
    return headings.names_time(text) or headings.names_cost(text)
