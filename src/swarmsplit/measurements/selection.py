"""Choose a table's rows: by ``--where``, and by the fleet's types of robot, which are folded."""

from collections.abc import Sequence, Set
from difflib import get_close_matches
from itertools import compress

from swarmsplit.files.numbers import is_plain
from swarmsplit.files.wording import count, fold, listed, quoted, suggestion
from swarmsplit.measurements.cells import Sheet, as_text
from swarmsplit.measurements.merged import filled_down


def matching(sheet: Sheet, column: int, wanted: Sequence[str]) -> Sheet:
    """Keep the rows that have one of the ``wanted`` values. 5.0 is 5, and Dock is dock."""
    texts, title = sheet.texts(column), sheet.names(column)
    spellings = {text: _spelling(text) for text in dict.fromkeys(texts)}
    for value in (value for value in wanted if _spelling(value) not in spellings.values()):
        raise sheet.error(
            f"no row has {quoted(value)} under {title}{suggestion(value, [*spellings][:1000])}; "
            f"it has {listed(map(quoted, spellings), 'and')}"
        )
    kept, why = set(map(_spelling, wanted)), f"another value of {title} was asked for"
    return sheet.without([spellings[text] not in kept for text in texts], why, warn=False)


def find_types(sheet: Sheet, types: Set[str], taken: set[int]) -> tuple[Sheet, list[int]]:
    """Find the column that names the most ``types``, or all but names them, and fill its gaps."""

    def named(column: int) -> tuple[int, bool]:
        is_titled = "type" in fold(sheet.header[column])  # Else a number is no type's name.
        names = {fold(text) for text in set(sheet.texts(column)) if is_titled or not is_plain(text)}
        return len(types & names), all(get_close_matches(t, names, 1, 0.8) for t in types - names)

    counts = {c: named(c) for c in range(len(sheet.header)) if types and c not in taken}
    if not any(map(any, counts.values())):
        return sheet, []
    column = max(counts, key=counts.__getitem__)
    if gaps := sheet.texts(column).count(""):
        sheet.account.note(f"took the type from the row above for {count(gaps, 'row')}")
    return filled_down(sheet, column), [column]


def of_types(sheet: Sheet, column: int, types: Set[str]) -> Sheet:
    """Keep the rows whose teams were of one of the ``types``."""
    texts = sheet.texts(column)
    are_gone = [fold(text) not in types for text in texts]
    others = dict.fromkeys(compress(texts, are_gone))
    reason = f"of {listed(map(quoted, others), 'and')}, but the fleet's types are "
    reason += listed(map(quoted, types), "and")
    if all(are_gone):
        raise sheet.error(f"these rows are {reason}")
    words: dict[bool, set[str]] = {True: set(), False: set()}
    for row, is_gone in zip(sheet.rows, are_gone, strict=True):
        words[is_gone].update(text for text in map(as_text, row.cells) if text[:1].isalpha())
    if lost := sorted(words[True] - words[False] - set(others)):
        reason += f"; that leaves no row of {listed(map(quoted, lost))}"
    return sheet.without(are_gone, f"they are {reason}")


def _spelling(text: str) -> str | float:
    return float(text) if is_plain(text) else fold(text)
