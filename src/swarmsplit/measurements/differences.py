"""Does a column split a table's rows into curves that differ? Those must not be pooled."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.special import fdtrc

from swarmsplit.curves.curve import Floats
from swarmsplit.measurements.checked import Measurements, bins
from swarmsplit.measurements.reading.cells import is_number

MAX_GROUPS = 1_000

_FAILURE = re.compile(r"time.?d?.?out|fail|error|crash|abort|dnf|invalid|cancel", re.IGNORECASE)
_SIGNIFICANT = 1e-3  # A table may have many columns, and each is a chance for a false alarm.
_NOTICEABLE, _OBVIOUS = 0.02, 0.15  # Shares of the performance.
_COMPARED = 30  # Of more groups than this, the largest are compared.


def is_factor(labels: Sequence[str], sizes: Floats) -> bool:
    """Whether a column reads like a setting that was varied, and not like a result or a name."""
    cells = Counter(zip(labels, sizes.tolist(), strict=True))
    spans = Counter(label for label, _ in cells)
    if not 2 <= len(spans) <= MAX_GROUPS or sum(n > 1 for n in spans.values()) < 2:
        return False
    if not all(map(is_number, spans)):
        return sum(n for n in spans.values() if n > 1) >= 0.75 * len(cells)
    # Numbers are a setting only if most values were tried with most sizes, about equally often.
    is_crossed = (
        len(cells) >= 0.6 * len(spans) * len(set(sizes.tolist())) and min(spans.values()) > 1
    )
    usual = Counter(cells.values()).most_common(1)[0][1]
    return is_crossed and len(cells) > len(set(sizes.tolist())) and usual >= 0.7 * len(cells)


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


def curves_differ(labels: Sequence[str], data: Measurements) -> bool:
    """Whether giving each group a level and a slope of its own explains more than chance would.

    With too few rows for that test, a large difference counts.
    """
    names = {name: i for i, (name, _) in enumerate(Counter(labels).most_common(_COMPARED))}
    group = np.array([names.get(label, -1) for label in labels])
    rows = np.flatnonzero(group >= 0)[:: -(-len(group) // 5000)]
    group, sizes, values = group[rows], data.sizes[rows], data.performance[rows]
    if take_turns(labels, data.sizes):
        return False

    place = bins(sizes, 40)
    level = (np.bincount(place, values) / np.bincount(place))[place]
    scale = np.maximum(level, 0.1 * level.max()) if level.any() else np.ones(len(level))
    x = np.log(sizes / sizes.min()) / (np.log(sizes.max() / sizes.min()) or 1)
    shared = np.eye(place.max() + 1)[place]
    if len(rows) - shared.shape[1] < len(rows) / 3:  # Few sizes repeat, so assume a smooth curve.
        shared = x[:, None] ** np.arange(min(5, len(rows) // 3 + 1))
        level = np.maximum(shared @ np.linalg.lstsq(shared, values, rcond=None)[0], 0)
        scale = np.maximum(level, 0.1 * values.max()) if values.any() else scale
    target, members = values / scale, np.eye(group.max() + 1)[group]
    base, rank = _residual(shared / scale[:, None], target)
    verdict = False
    for terms in (1, 2, 3):
        own = (members[:, :, None] * x[:, None, None] ** np.arange(terms)).reshape(len(rows), -1)
        left, more = _residual(np.hstack([shared / scale[:, None], own]), target)
        added, spare = more - rank, len(rows) - more
        gap = np.sqrt(max(base - left, 0) / len(rows)) * 2
        if added < 1 or spare < 1 or gap < _NOTICEABLE:
            continue
        chance = fdtrc(added, spare, (base - left) / added / max(left / spare, 1e-18))
        verdict |= chance < _SIGNIFICANT or (spare < 8 and gap > _OBVIOUS and chance < 0.05)
    return bool(verdict)


def take_turns(labels: Sequence[str], sizes: Floats) -> bool:
    """Whether each group has a stretch of the sizes to itself, so that none can be compared."""
    column = np.array(labels)
    ends = sorted((sizes[column == x].min(), sizes[column == x].max()) for x in set(labels))
    return all(first[1] <= second[0] for first, second in pairwise(ends))


def _residual(design: Floats, target: Floats) -> tuple[float, int]:
    """Return the sum of squares that least squares leaves, and the number of unknowns."""
    design = design / np.maximum(np.abs(design).max(axis=0), 1e-300)
    solution, _, rank, _ = np.linalg.lstsq(design, target, rcond=1e-9)
    return float(np.sum((target - design @ solution) ** 2)), int(rank)
