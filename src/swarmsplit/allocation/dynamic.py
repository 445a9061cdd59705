"""Dynamic programming: the best choice of one entry from each task's table of gains."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation.falling_gains import TIE
from swarmsplit.curves.curve import Floats, Ints

MAX_SUMS = 2_000_000_000
"""The limit on entries times robots: a few seconds."""
MAX_CELLS = 50_000_000
"""The limit on tables times robots: 400 MB."""
_PRUNE_FROM = 1_000_000  # Fewer sums are done sooner than pruned.
_CHUNK = 1 << 16  # Sums at a time, to stay in the processor's cache.


@dataclass(frozen=True, eq=False)
class GainTable:
    """What one task can be given: rising numbers of robots, and what each gains after costs."""

    task: int
    robots: Ints
    gains: Floats


class TooLargeError(Exception):
    """The problem exceeds ``MAX_SUMS`` or ``MAX_CELLS``."""


def choose(tables: list[GainTable], robots: int) -> list[int]:
    """Return the robots for each table that gain most.

    Of equal choices, it is the one with the fewest robots, and then the most for earlier tables.
    """
    if sum(table.robots[-1] for table in tables) <= robots:
        return [int(table.robots[-1]) for table in tables]
    tolerance = TIE * sum(table.gains[-1] for table in tables)
    if _sums(tables, robots) > _PRUNE_FROM:
        tables = _above_leftovers(_pruned(tables, robots, tolerance), robots)
    chosen = [int(table.robots[0]) for table in tables]
    undecided = {
        place: GainTable(table.task, table.robots - table.robots[0], table.gains - table.gains[0])
        for place, table in enumerate(tables)
        if len(table.robots) > 1
    }
    extra = _program(list(undecided.values()), robots - sum(chosen), tolerance)
    for place, more in zip(undecided, extra, strict=True):
        chosen[place] += more
    return chosen


def _sums(tables: list[GainTable], robots: int) -> int:
    return sum(len(table.robots) for table in tables) * (robots + 1)


def _program(tables: list[GainTable], robots: int, tolerance: float) -> list[int]:
    robots = min(robots, sum(int(table.robots[-1]) for table in tables))
    if _sums(tables, robots) > MAX_SUMS or len(tables) * robots > MAX_CELLS:
        raise TooLargeError
    # best[i][r] is the most that tables i, i + 1, ... gain from at most r robots.
    best = [np.zeros(robots + 1)]
    for table in reversed(tables):
        best.append(_with_table(best[-1], table))
    best.reverse()

    needed = best[0][-1] - tolerance
    left = int(np.searchsorted(best[0], needed))
    chosen = []
    for table, rest in zip(tables, best[1:], strict=True):
        sizes = table.robots[table.robots <= left]
        totals = table.gains[: len(sizes)] + rest[left - sizes]
        entry = np.flatnonzero(totals >= min(needed, totals.max()))[-1]
        chosen.append(int(sizes[entry]))
        needed, left = needed - table.gains[entry], left - chosen[-1]
    return chosen


def _with_table(rest: Floats, table: GainTable) -> Floats:
    """Return, for each r, the largest ``gains[j] + rest[r - robots[j]]``."""
    width = len(rest)
    sizes = table.robots[table.robots < width]
    padded = np.concatenate([np.full(width, -np.inf), rest])
    shifted = np.lib.stride_tricks.sliding_window_view(padded, width)
    best, rows = rest.copy(), max(1, _CHUNK // width)
    for first in range(1, len(sizes), rows):
        some = slice(first, min(first + rows, len(sizes)))
        sums = shifted[width - sizes[some]]
        sums += table.gains[some, None]
        np.maximum(best, sums.max(axis=0), out=best)
    return best


def _above_leftovers(tables: list[GainTable], robots: int) -> list[GainTable]:
    """Drop the entries below what each table can have even if all others take their largest."""
    lacking = sum(int(table.robots[-1]) for table in tables) - robots
    trimmed = []
    for table in tables:
        first = np.searchsorted(table.robots[1:], table.robots[-1] - lacking, side="right")
        trimmed.append(GainTable(table.task, table.robots[first:], table.gains[first:]))
    return trimmed


def _pruned(tables: list[GainTable], robots: int, tolerance: float) -> list[GainTable]:
    """Drop the entries that are in no best choice (Lagrangian bound).

    At any price for a robot, no choice gains more than the price of all robots plus each table's
    best profit. An entry that falls short of its table's best profit by more than a known choice
    falls short of that bound cannot be part of a better one.
    """
    counts = np.array([len(table.robots) for table in tables])
    starts = np.cumsum(counts) - counts
    sizes = np.concatenate([table.robots for table in tables])
    gains = np.concatenate([table.gains for table in tables])

    def shortfalls(price: float) -> tuple[Floats, Ints]:
        profits = gains - price * sizes
        short = np.maximum.reduceat(profits, starts).repeat(counts) - profits
        best = np.flatnonzero(short == 0)
        return short, best[np.searchsorted(best, starts)]

    # The lowest price at which the most profitable entries fit gives the tightest bound.
    dear = 2 * gains.max()
    cheap = dear * 1e-20
    for _ in range(40):
        price = np.sqrt(cheap) * np.sqrt(dear)
        fits = sizes[shortfalls(price)[1]].sum() <= robots
        cheap, dear = (cheap, price) if fits else (price, dear)
    short, entries = shortfalls(dear)

    left = robots - sizes[entries].sum()
    gap = dear * left
    for _ in range(64):  # Spending what is left makes the known choice better.
        more, better = sizes - sizes[entries].repeat(counts), gains - gains[entries].repeat(counts)
        entry = np.where(more <= left, better, 0).argmax()
        if more[entry] > left or better[entry] <= 0:
            break
        entries[np.searchsorted(starts, entry, side="right") - 1] = entry
        left, gap = left - more[entry], gap - better[entry]
    keep = np.split(short <= gap + 4 * tolerance, starts[1:])
    return [
        GainTable(table.task, table.robots[kept], table.gains[kept])
        for table, kept in zip(tables, keep, strict=True)
    ]
