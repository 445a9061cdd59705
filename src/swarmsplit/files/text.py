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
)
_STRAY = re.compile("[\udc80-\udcff]")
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
        # Bytes that are not UTF-8 become lone surrogates, which are dealt with last.
        text = data.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path}: byte {error.start} breaks the file's {encoding.upper()} encoding; "
            "save it again as UTF-8"
        ) from None
    # Old DOS programs end a file with Ctrl-Z, and some copies pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if (zero := text.find("\0")) >= 0:
        raise InputError(
            f"{path}:{_line(text, zero)}: text has no NUL bytes, but this file does; "
            "save it as plain text"
        )
    return _mend_legacy(text, path, notify)


def _unicode_form(data: bytes) -> str:
    """Return the encoding that a byte-order mark, or the zeros in unmarked UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _mend_legacy(text: str, path: Path, notify: Notify) -> str:
    """Read what is not UTF-8 as Windows-1252, the commonest code page, and say so."""
    first = _STRAY.search(text)
    if first is None:
        return text
    text = re.sub(r"[^\0-\x7f]+", lambda run: _as_western(run[0]), text)
    before, after = text[: first.start()][-15:], text[first.start() :][:25]
    word = re.split(r"\W", before)[-1] + after[0] + re.split(r"\W", after[1:])[0]
    notify(
        f"{path}:{_line(text, first.start())}: the file is not UTF-8, so it was read as "
        f"Windows-1252; if {word!r} is misspelt, save it as UTF-8"
    )
    return text


def _as_western(run: str) -> str:
    """Return a run of characters beyond ASCII, with each stray byte replaced by one character."""
    # Western words seldom have three accented letters in a row; Cyrillic and CJK nearly always do.
    if len(run) >= 3 and _STRAY.search(run):
        return LOST * len(run)
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), run)


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
