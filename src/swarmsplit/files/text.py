"""The one place where a user's file is opened, measured and decoded."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from swarmsplit.errors import InputError

Notify = Callable[[str], None]
"""Takes a warning, or word of progress, that is meant for the user."""

MAX_BYTES = 32 * 2**20

LOST = "\N{REPLACEMENT CHARACTER}"
"""Stands for text in a code page that cannot be told from its bytes."""

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected office document",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "rich text (RTF)",
}


def ignore(message: str) -> None:
    """The ``Notify`` of a caller who wants no news."""


def read_bytes(path: Path) -> bytes:
    """Return the content of a file or pipe of at most ``MAX_BYTES``."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder; name a file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the file is larger than the limit of {MAX_BYTES >> 20} MB")
    return data


def decode(data: bytes, path: Path, notify: Notify = ignore) -> str:
    """Return the text in ``data``, with no byte-order mark and with ``\\n`` as its line end."""
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{path}: this file is {kind}; save it as plain text")
    encoding = _unicode_form(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{path}: byte {error.start} breaks the file's {encoding.upper()} encoding; "
                "save it again as UTF-8"
            ) from None
        text = None
    # Old DOS programs end a file with Ctrl-Z, and some copies pad it with zeros.
    content = (data.decode("latin-1") if text is None else text).rstrip("\0\x1a")
    if "\0" in content:
        raise InputError(f"{path}: this file is not text; save it as plain text")
    content = content.replace("\r\n", "\n").replace("\r", "\n")
    return _as_western(content, path, notify) if text is None else content.lstrip("\ufeff")


def _unicode_form(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark, or the zeros in unmarked UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_western(latin1: str, path: Path, notify: Notify) -> str:
    """Read a legacy code page as Windows-1252, the commonest, and say so."""
    text = latin1.encode("latin-1").decode("cp1252", errors="replace")
    # Western words seldom have three accented letters in a row; Cyrillic and CJK always do.
    text = re.sub(r"[^\0-\x7f]{3,}", lambda run: LOST * len(run[0]), text)
    word = re.search(r"\w{0,30}[^\0-\x7f]+\w{0,30}", text)
    if word:
        line = text.count("\n", 0, word.start()) + 1
        notify(
            f"{path}:{line}: the file is not UTF-8, so it was read as Windows-1252; "
            f"if {word[0][:40]!r} is misspelt, save it as UTF-8"
        )
    return text
