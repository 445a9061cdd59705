from pathlib import Path

import pytest

from swarmsplit.errors import InputError
from swarmsplit.files.text import LOST, MAX_BYTES, decode, read_bytes

TEXT = "name: Halle Süd 2\nrobots: 3\n"
PATH = Path("m.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_in_any_form_is_the_same_text(encoding, mark, end):
    notes = []
    assert decode((mark + TEXT.replace("\n", end)).encode(encoding), PATH, notes.append) == TEXT
    assert notes == []


def test_utf32_is_not_taken_for_utf16():
    assert decode(TEXT.encode("utf-32"), PATH) == TEXT


def test_a_western_code_page_is_read_and_the_guess_is_shown():
    notes = []
    assert decode(TEXT.encode("cp1252"), PATH, notes.append) == TEXT
    assert "m.yaml:1" in notes[0] and "'Süd'" in notes[0]


def test_one_stray_byte_does_not_spoil_the_utf8_around_it():
    assert decode(TEXT.encode() + b"# caf\xe9", PATH) == TEXT + "# café"


def test_another_script_is_marked_as_lost_rather_than_misread():
    assert decode("a: Зал".encode("cp1251"), PATH) == "a: " + 3 * LOST


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"%PDF-1.4", "PDF"), (b"a: 1\nb\0c: 2", "m.yaml:2"), (b"\xff\xfea\0b", "UTF-16")],
)
def test_what_is_not_text_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, PATH)


def test_missing_files_folders_and_huge_files_are_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    for name, cause in [("none", "no such file"), (".", "folder"), ("huge", "limit of 32 MB")]:
        with pytest.raises(InputError, match=cause):
            read_bytes(tmp_path / name)
