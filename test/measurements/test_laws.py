"""Whatever is done to one cell, the numbers that are read never change in silence."""

import random

import pytest

from swarmsplit.errors import InputError
from swarmsplit.measurements import account
from swarmsplit.measurements.data_file import TableOptions, read_measurements

SIZES = 1, 2, 4, 8, 12, 16
WORDS = "oops", "n/a", "?", "-", "Total", "All", "true", "timeout", "robots", "time", "mean", "#"
MARKS = "{}*", "**{}**", "~{}", "<{}", "({})", "{}?", "#{}", "{} x", "{}%", "{} s", "-{}", "x{}"


def tables(draw):
    def value(n, k=10):
        return f"{k * n**0.7 * draw.gauss(1, 0.02):.2f}"

    zones = ("dock", 10), ("yard", 20)
    yield [[n, value(n)] for n in SIZES]
    yield [["robots", "picks"], *([n, value(n)] for n in SIZES)]
    yield [["Hall B"], ["robots", "duration"], *([n, value(1 / n, 99)] for n in SIZES)]
    yield [["zone", "robots", "picks"], *([z, n, value(n, k)] for z, k in zones for n in SIZES)]
    merged = ([z * (n == 1), n, value(n, k)] for z, k in zones for n in SIZES)
    yield [["zone", "robots", "picks"], *merged]
    yield [["seed", "robots", "picks"], *([s, n, value(n)] for s in (1, 2) for n in SIZES)]
    yield [["robots", "run 1", "run 2", "run 3"], *([n, *map(value, [n] * 3)] for n in SIZES)]
    yield [["robots", "mean", "std", "count"], *([n, value(n), 0.1 * n, 5] for n in SIZES)]
    yield [["robots", "trials", "correct"], *([n, 50, 30 + n] for n in SIZES)]
    yield [["robots", *SIZES], ["throughput", *map(value, SIZES)]]
    yield [["zone", *SIZES], *([z, *(value(n, k) for n in SIZES)] for z, k in zones)]


def read(path, rows, delimiter):
    """Return each measurement with its spread, the columns' roles and groups, and the notes."""
    edge, notes = "|" * (delimiter == "|"), []
    path.write_text("\n".join(edge + delimiter.join(map(str, row)) + edge for row in rows))
    table = read_measurements(path, TableOptions(), notes.append, find_groups=True)
    numbers = [
        (size, value, 0 if data.spreads is None else data.spreads[row, 0])
        for data in table.groups.values()
        for row, (size, value) in enumerate(zip(data.sizes, data.performance, strict=True))
    ]
    return sorted(numbers), table, notes


@pytest.mark.parametrize("number", range(len(list(tables(random.Random())))))
def test_a_word_or_a_mark_in_one_cell_changes_nothing_in_silence(tmp_path, number):
    draw, path = random.Random(number), tmp_path / "t"
    rows, silent = list(tables(draw))[number], []
    for delimiter in ",|":
        clean, table, usual = read(path, rows, delimiter)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                for text in draw.sample([*WORDS, *(mark.format(cell) for mark in MARKS)], 4):
                    changed = [
                        *rows[:line],
                        [*row[:column], text, *row[column + 1 :]],
                        *rows[line + 1 :],
                    ]
                    try:
                        numbers, other, notes = read(path, changed, delimiter)
                    except InputError:
                        continue
                    # Another heading may be read otherwise, which the line on the columns says.
                    is_heading = str(cell).isalpha() or row[0] in ("robots", "zone", "seed")
                    is_said = set(notes) - set(usual) or (
                        is_heading and other.reading() != table.reading()
                    )
                    is_same = numbers == clean and len(other.groups) >= len(table.groups)
                    silent += [] if is_same or is_said else [(delimiter, line, column, text)]
    assert silent == []


@pytest.mark.parametrize("form", ["[{}]", "{}", '{{"results": [{}]}}'])
def test_json_beyond_the_limit_is_refused(tmp_path, monkeypatch, form):
    monkeypatch.setattr(account, "MAX_ROWS", 50)
    (tmp_path / "t").write_text(form.format(",\n".join(['{"robots": 1, "picks": 2}'] * 60)))
    with pytest.raises(InputError, match="beyond the limit of 50 rows"):
        read_measurements(tmp_path / "t", TableOptions())
