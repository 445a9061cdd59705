"""Does a column split a table's rows into curves that differ? Those must not be pooled."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_matrix
from scipy.special import fdtrc

from swarmsplit.curves.curve import Floats
from swarmsplit.measurements.cells import is_number
from swarmsplit.measurements.checked import Measurements, bins

_FAILURE = re.compile(r"time.?d?.?out|fail|error|crash|abort|dnf|invalid|cancel", re.IGNORECASE)
_SIGNIFICANT = 1e-3  # A table may have many columns, and each is a chance for a false alarm.
_NOTICEABLE, _OBVIOUS = 0.02, 0.15  # Shares of the performance.


def is_factor(labels: Sequence[str], sizes: Floats) -> bool:
    """Whether a column reads like a setting that was varied, and not like a result or a name."""
    cells = Counter(zip(labels, sizes.tolist(), strict=True))
    spans = Counter(label for label, _ in cells)
    if sum(n > 1 for n in spans.values()) < 2:
        return False
    if not all(map(is_number, spans)):
        return sum(n for n in spans.values() if n > 1) >= 0.75 * len(cells)
    # Numbers are a setting only if most values were tried with most sizes, about equally often.
    distinct, usual = len(set(sizes.tolist())), Counter(cells.values()).most_common(1)[0][1]
    is_crossed = len(cells) >= 0.6 * len(spans) * distinct and min(spans.values()) > 1
    return is_crossed and len(cells) > distinct and usual >= 0.7 * len(cells)


def failed_label(labels: Sequence[str], data: Measurements) -> str | None:
    """Return a word that marks runs whose performance was not measured, such as ``timeout``."""
    column, zero = np.array(labels), data.performance == 0
    kinds = [label for label, _ in Counter(labels).most_common(10)]
    if data.trials is not None or len(kinds) == len(labels) or len(kinds) < 2:
        return None
    for label in kinds:
        is_word = bool(label) and not is_number(label)
        marks_zeros = ((column == label) == zero).all() and not is_factor(labels, data.sizes)
        if is_word and (marks_zeros or _FAILURE.match(label)):
            return label
    return None


def curves_differ(labels: Sequence[str], data: Measurements, tests: int = 1) -> bool:
    """Whether giving each group a level, a slope and a bend explains more than chance would.

    With too few rows for that, a large difference counts. This is one of so many ``tests``.
    """
    if take_turns(labels, data.sizes):
        return False
    sizes, values, rows = data.sizes, data.performance, len(labels)
    place, group = bins(sizes, 40), np.unique(labels, return_inverse=True)[1]
    level = (np.bincount(place, values) / np.bincount(place))[place]
    x = np.log(sizes / sizes.min()) / (np.log(sizes.max() / sizes.min()) or 1)
    shared, top = np.eye(place.max() + 1)[place], level.max()
    if rows - shared.shape[1] < rows / 3:  # Few sizes repeat, so assume a smooth curve.
        shared, top = x[:, None] ** np.arange(min(5, rows // 3 + 1)), values.max()
        level = shared @ np.linalg.lstsq(shared, values, rcond=None)[0]
    scale = np.maximum(level, 0.1 * top) / top if top else np.ones(rows)
    terms = x[:, None] ** np.arange(3)
    table = np.column_stack([terms, shared / scale[:, None], values / scale / (top or 1)])
    base, rank = _residual(table[:, 3:])
    members, own = csr_matrix((np.ones(rows), (group, np.arange(rows)))), 0
    for term in table.T[:3]:  # Take each group's own multiple of this term out of all columns.
        squares, term = members @ term**2, term.copy()
        divisors = np.where(squares > 1e-18, squares, np.inf)
        shares = members @ (term[:, None] * table) / divisors[:, None]
        table -= term[:, None] * shares[group]
        (left, more), own = _residual(table[:, 3:]), own + int((squares > 1e-18).sum())
        added, spare = more + own - rank, rows - more - own
        gap = np.sqrt(max(base - left, 0) / rows) * 2
        if added >= 1 and spare >= 1 and gap >= _NOTICEABLE:
            chance = fdtrc(added, spare, (base - left) / added / max(left / spare, 1e-18))
            limit = 0.05 if spare < 8 and gap > _OBVIOUS else _SIGNIFICANT
            if chance * max(tests / 30, 1) < limit:
                return True
    return False


def take_turns(labels: Sequence[str], sizes: Floats) -> bool:
    """Whether each group has a stretch of the sizes to itself, so that none can be compared."""
    ordered = sorted(zip(labels, sizes.tolist(), strict=True))
    least, largest = dict(reversed(ordered)), dict(ordered)
    ends = sorted((least[label], largest[label]) for label in least)
    return all(first[1] <= second[0] for first, second in pairwise(ends))


def _residual(table: Floats) -> tuple[float, int]:
    """Return the squares of the last column that the others cannot explain, and their rank."""
    basis, strengths, _ = np.linalg.svd(table[:, :-1], full_matrices=False)
    basis = basis[:, strengths > 1e-7]
    return float(np.sum((table[:, -1] - basis @ (table[:, -1] @ basis)) ** 2)), basis.shape[1]
