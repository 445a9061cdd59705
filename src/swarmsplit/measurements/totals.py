"""Leave out a table's totals, such as a pivot table's ``All``, but no task that is called so."""

import re
from collections import Counter
from collections.abc import Iterable
from statistics import fmean

import numpy as np

from swarmsplit.files.wording import quoted
from swarmsplit.measurements.cells import Sheet, is_gap, is_number
from swarmsplit.measurements.checked import Measurements

_TOTAL = re.compile(r"(.*\s)?((sub)?totals?|sum|summe|gesamt|average|mean|overall|all):?", re.I)
_ROUNDING = 0.01


def names_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label[:60]))


def without_sure_totals(sheet: Sheet) -> Sheet:
    """Leave out those that can be no task: among numbers, or as one line's first label."""
    is_first = True
    for column in range(len(sheet.header)):
        texts = set(sheet.texts(column))
        totals = set(filter(names_total, texts))
        if totals and not all(is_number(text) or is_gap(text) for text in texts - totals):
            # In a pivot table, one line may hold a whole curve.
            places = {(r[column], r.line, r[column + 1]) for r in sheet.rows if r[column] in totals}
            counts = Counter(label for label, _, _ in places)
            totals = {total for total in totals if is_first and counts[total] == 1}
        if totals and texts - totals - {""}:
            sheet = sheet.without([row[column] in totals for row in sheet.rows], "a total")
        is_first &= not any(texts)
    return sheet


def not_totals(sheet: Sheet, data: Measurements, labels: Iterable[list[str]]) -> list[int]:
    """Return the measurements to keep. A last group is a total if its name and values say so."""
    kept = np.ones(len(sheet.rows), dtype=bool)
    for column in labels:
        if len(names := list(dict.fromkeys(column))) < 3 or not names_total(names[-1]):
            continue
        means: dict[float, dict[str, list[float]]] = {}
        for index in np.flatnonzero(kept):
            own = means.setdefault(data.sizes[index], {})
            own.setdefault(column[index], []).append(data.performance[index])
        sums = [(own.pop(names[-1]), own) for own in means.values() if names[-1] in own]
        if sums and all(_sums_up(total, [*map(fmean, own.values())]) for total, own in sums):
            gone = kept & (np.array(column) == names[-1])
            sheet.leave_out(gone, f"{quoted(names[-1])} is a total; if it is a task, rename it")
            kept &= ~gone
    return np.flatnonzero(kept).tolist()


def _sums_up(total: list[float], parts: list[float]) -> bool:
    """Whether it is the sum of ``parts`` or their mean. A single value's may have any weights."""
    value = fmean(total)
    return bool(parts) and (
        (len(total) == 1 and min(parts) <= value <= max(parts))
        or any(abs(sum(parts) / n - value) <= _ROUNDING * value for n in (1, len(parts)))
    )
