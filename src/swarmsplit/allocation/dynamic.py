"""Dynamic programming: the best choice of one entry from each menu, whatever its shape."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation.ladders import TIE
from swarmsplit.allocation.problem import Ints
from swarmsplit.curves.curve import Floats

MAX_SUMS = 2_000_000_000
"""The limit on entries times robots: a few seconds."""
MAX_CELLS = 50_000_000
"""The limit on menus times robots: 400 MB."""
_PRUNE_FROM = 1_000_000  # Fewer sums are done sooner than pruned.
_CHUNK = 1 << 16  # Sums at a time, to stay in the processor's cache.


@dataclass(frozen=True, eq=False)
class Menu:
    """What one task can be given: rising numbers of robots, and what each gains after costs."""

    task: int
    robots: Ints
    gains: Floats


class TooLargeError(Exception):
    """The problem exceeds ``MAX_SUMS`` or ``MAX_CELLS``."""


def choose(menus: list[Menu], robots: int) -> list[int]:
    """Return the robots for each menu that gain most.

    Of equal choices, it is the one with the fewest robots, and then the most for earlier menus.
    """
    if sum(menu.robots[-1] for menu in menus) <= robots:
        return [int(menu.robots[-1]) for menu in menus]
    tolerance = TIE * sum(menu.gains[-1] for menu in menus)
    if _sums(menus, robots) > _PRUNE_FROM:
        menus = _above_leftovers(_pruned(menus, robots, tolerance), robots)
    chosen = [int(menu.robots[0]) for menu in menus]
    undecided = {
        place: Menu(menu.task, menu.robots - menu.robots[0], menu.gains - menu.gains[0])
        for place, menu in enumerate(menus)
        if len(menu.robots) > 1
    }
    extra = _program(list(undecided.values()), robots - sum(chosen), tolerance)
    for place, more in zip(undecided, extra, strict=True):
        chosen[place] += more
    return chosen


def _sums(menus: list[Menu], robots: int) -> int:
    return sum(len(menu.robots) for menu in menus) * (robots + 1)


def _program(menus: list[Menu], robots: int, tolerance: float) -> list[int]:
    robots = min(robots, sum(int(menu.robots[-1]) for menu in menus))
    if _sums(menus, robots) > MAX_SUMS or len(menus) * robots > MAX_CELLS:
        raise TooLargeError
    # best[i][r] is the most that menus i, i + 1, ... gain from at most r robots.
    best = [np.zeros(robots + 1)]
    for menu in reversed(menus):
        best.append(_with_menu(best[-1], menu))
    best.reverse()

    needed = best[0][-1] - tolerance
    left = int(np.searchsorted(best[0], needed))
    chosen = []
    for menu, rest in zip(menus, best[1:], strict=True):
        sizes = menu.robots[menu.robots <= left]
        totals = menu.gains[: len(sizes)] + rest[left - sizes]
        entry = np.flatnonzero(totals >= min(needed, totals.max()))[-1]
        chosen.append(int(sizes[entry]))
        needed, left = needed - menu.gains[entry], left - chosen[-1]
    return chosen


def _with_menu(rest: Floats, menu: Menu) -> Floats:
    """Return, for each r, the largest ``gains[j] + rest[r - robots[j]]``."""
    width = len(rest)
    sizes = menu.robots[menu.robots < width]
    padded = np.concatenate([np.full(width, -np.inf), rest])
    shifted = np.lib.stride_tricks.sliding_window_view(padded, width)
    best, rows = rest.copy(), max(1, _CHUNK // width)
    for first in range(1, len(sizes), rows):
        some = slice(first, min(first + rows, len(sizes)))
        sums = shifted[width - sizes[some]]
        sums += menu.gains[some, None]
        np.maximum(best, sums.max(axis=0), out=best)
    return best


def _above_leftovers(menus: list[Menu], robots: int) -> list[Menu]:
    """Drop the entries below what each menu can have even if all others take their largest."""
    lacking = sum(int(menu.robots[-1]) for menu in menus) - robots
    trimmed = []
    for menu in menus:
        first = np.searchsorted(menu.robots[1:], menu.robots[-1] - lacking, side="right")
        trimmed.append(Menu(menu.task, menu.robots[first:], menu.gains[first:]))
    return trimmed


def _pruned(menus: list[Menu], robots: int, tolerance: float) -> list[Menu]:
    """Drop the entries that are in no best choice (Lagrangian bound).

    At any price for a robot, no choice gains more than the price of all robots plus each menu's
    best profit. An entry that falls short of its menu's best profit by more than a known choice
    falls short of that bound cannot be part of a better one.
    """
    counts = np.array([len(menu.robots) for menu in menus])
    starts = np.cumsum(counts) - counts
    sizes = np.concatenate([menu.robots for menu in menus])
    gains = np.concatenate([menu.gains for menu in menus])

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
        Menu(menu.task, menu.robots[kept], menu.gains[kept])
        for menu, kept in zip(menus, keep, strict=True)
    ]
