import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmsplit.files.numbers import readings


def floats(text):
    return {mark: float(value) for mark, value in readings(text).items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.5", {".": 0.5}),
        ("0,500", {",": 0.5}),
        ("60,17 %", {",": 0.6017}),
        ("1e-4", {".": 1e-4, ",": 1e-4}),
        ("−1,5E+02", {",": -150}),
        ("1,234.5", {".": 1234.5}),
        ("1.234,5", {",": 1234.5}),
        ("1\u202f234,5", {",": 1234.5}),
        ("1’234.5", {".": 1234.5}),
        ("12,34,567", {".": 1234567}),
        ("1,234", {".": 1234, ",": 1.234}),
        ("１２", {".": 12, ",": 12}),
    ],
)
def test_readings(text, expected):
    assert floats(text) == expected


@pytest.mark.parametrize("text", ["", ".", "-", "%", "nan", "inf", "1.2.3", "1 2", "0x10", "1:30"])
def test_no_number_has_no_reading(text):
    assert readings(text) == {}


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_comes_back_exactly_under_either_mark(value):
    assert floats(repr(value))["."] == value
    assert floats(repr(value).replace(".", ","))[","] == value
