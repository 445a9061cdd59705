"""Numbers as people type them: ``0.5``, ``0,5``, ``50 %``, ``1e-4``, ``1,234.5``, ``1 234,5``."""

import re
import unicodedata
from decimal import Decimal

_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?")
_LONGEST = 400


def _spelling(mark: str, grouping: str) -> re.Pattern[str]:
    # Groups of two before the last group of three are the Indian way.
    grouped = rf"[1-9][0-9]{{0,2}}(?P<by>[{grouping} '_])(?:[0-9]{{2,3}}(?P=by))*[0-9]{{3}}"
    return re.compile(
        rf"(?P<sign>[-+]?) ?(?=[{mark}]?[0-9])(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?:[eE](?P<power>[-+]?[0-9]{{1,4}}))? ?(?P<percent>%?)"
    )


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_LOOKALIKES = str.maketrans("−–’", "--'")


def readings(text: str) -> dict[str, Decimal]:
    """Return the value of ``text`` under each decimal mark, ``.`` or ``,``, that it allows.

    No number has no reading, and ``1,234`` has two that differ.
    """
    if len(text) > _LONGEST:
        return {}
    # A leading apostrophe is how a spreadsheet marks a number that is stored as text.
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).strip().lstrip("'")
    values = {}
    for mark, spelling in _SPELLINGS.items():
        if parts := spelling.fullmatch(text):
            digits = re.sub(r"\D", "", parts["whole"])
            power = int(parts["power"] or 0) - 2 * len(parts["percent"])
            values[mark] = Decimal(f"{parts['sign']}0{digits}.{parts['fraction'] or 0}e{power}")
    return values


def is_plain(text: str) -> bool:
    """Whether ``text`` is a number as a program writes it, which ``float`` reads the same way."""
    return _PLAIN.fullmatch(text) is not None
