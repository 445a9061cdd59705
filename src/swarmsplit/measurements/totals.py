"""Tell a table's totals, such as a pivot table's ``All``, from tasks that are only called so."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.differences import MAX_GROUPS
from swarmsplit.measurements.reading.headings import names_total

_ROUNDING = 0.01


def not_totals(
    data: Measurements, columns: Iterable[list[str]], path: Path, notify: Notify
) -> list[int]:
    """Return the measurements to keep. Each of ``columns`` has a label for each measurement."""
    kept = np.ones(len(data.sizes), dtype=bool)
    for column in columns:
        names = list(dict.fromkeys(column))
        if not (2 < len(names) <= MAX_GROUPS and names_total(names[-1])):
            continue
        labels = np.array(column)
        *parts, total = (_means(data, np.flatnonzero(kept & (labels == n))) for n in names)
        is_summary = column.count(names[-1]) == len(total)  # Its runs may have any weights.
        if total and all(
            _sums_up(value, [part[size] for part in parts if size in part], is_summary)
            for size, value in total.items()
        ):
            notify(f"{path}: left out {quoted(names[-1])} as a total; if it is a task, rename it")
            kept &= labels != names[-1]
    return np.flatnonzero(kept).tolist()


def _means(data: Measurements, rows: Iterable[int]) -> dict[float, float]:
    sizes, means, _ = data.take(list(rows)).pooled
    return dict(zip(sizes.tolist(), means.tolist(), strict=True))


def _sums_up(value: float, parts: list[float], is_weighted: bool) -> bool:
    """Whether ``value`` is the sum of ``parts`` or their mean, which may be weighted."""
    if not parts:
        return False
    is_between = is_weighted and min(parts) <= value <= max(parts)
    return is_between or any(
        abs(sum(parts) / n - value) <= _ROUNDING * value for n in (1, len(parts))
    )
