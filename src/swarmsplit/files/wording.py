"""Pieces of messages, and the spelling under which typed names are compared."""

import re
import unicodedata
from collections.abc import Iterable

_UNITS = (("s", 1), ("min", 60), ("h", 3600), ("days", 86_400))


def fold(name: str) -> str:
    """Return ``name`` trimmed, in lower case, and with ``_`` for each space or hyphen."""
    if name.isascii() and name.isidentifier():
        return name.lower()
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", name).casefold().strip())


def in_numeric_order(name: str) -> tuple[str, str]:
    """Return the key that sorts ``robot_2`` before ``robot_10``."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def count(number: int, noun: str) -> str:
    """Return ``1 robot`` or ``1,000 robots``."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def quoted(text: str) -> str:
    """Quote a user's text, cut short and with no character that a terminal would obey."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(words: Iterable[str], last: str = "or") -> str:
    """Return ``a, b or c``."""
    *others, final = list(words) or ["nothing"]
    if len(others) > 20:
        others, final = others[:20], f"{len(others) - 19} more"
    return f"{', '.join(others)} {last} {final}" if others else final


def suggestion(name: str, choices: Iterable[str]) -> str:
    """Return `` (did you mean x?)`` for the choice that is nearest to ``name``, if one is near."""
    from difflib import get_close_matches

    typed = fold(name)[:100]
    folded = {fold(choice): choice for choice in choices}
    near = get_close_matches(typed, folded, n=1) or [
        choice for choice in folded if len(typed) > 2 and typed in choice
    ]
    return f" (did you mean {printable(folded[near[0]])}?)" if near else ""


def printable(text: str) -> str:
    """Return text from the network without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def amount(value: float) -> str:
    """Return three significant digits, or the whole number where that reads better."""
    return (
        "<0.01" if 0 < value < 0.01 else f"{value:,.0f}" if 100 <= value < 1e13 else f"{value:.3g}"
    )


def duration(seconds: float) -> str:
    """Return ``40 s``, ``2.5 min`` or ``3.1 h``."""
    unit, length = next(each for each in _UNITS if seconds < 99.5 * each[1] or each[0] == "days")
    value = seconds / length
    return (
        f"{'<0.1' if 0 < value < 0.1 else f'{value:.2g}' if value < 10 else f'{value:,.0f}'} {unit}"
    )
