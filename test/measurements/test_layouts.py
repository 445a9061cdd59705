"""A known curve, written in many layouts, reads back; and no damage ends in a traceback."""

import io
import json
import random
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmsplit.errors import InputError
from swarmsplit.fitting.table_fit import fit_table
from swarmsplit.measurements.data_file import TableOptions, read_measurements

SIZE_HEADINGS = ["robots", "Team size", "num_agents", "nRobots", "Fleet size (AGVs)", "n"]
HEADINGS = ["throughput", "Throughput (items/h)", "avg_throughput", "Picks per hour", "score"]


def lines(rows, random):
    delimiter = random.choice(",;\t|")
    comma = delimiter == ";" and random.random() < 0.5

    def cell(value):
        return str(value).replace(".", ",") if comma and not isinstance(value, str) else str(value)

    title = random.choice(["", "Results for May\n\n", "# made by bench.py\n"])
    text = title + "\n".join(delimiter.join(map(cell, row)) for row in rows) + "\n"
    return text.replace("\n", random.choice(["\n", "\r\n"])).encode(
        random.choice(["utf-8", "utf-8-sig", "utf-16"])
    )


def long_rows(x, y, runs):
    return [(x, "seed", y), *((n, i, v) for n, own in runs.items() for i, v in enumerate(own))]


def long(x, y, runs, random):
    order = random.sample(range(3), 3)
    return lines([[row[i] for i in order] for row in long_rows(x, y, runs)], random)


def with_units(x, y, runs, random):
    unit = random.choice([" kg", "/h", " items/min"])
    return lines([(x, y), *((n, f"{v}{unit}") for n, _, v in long_rows(x, y, runs)[1:])], random)


def with_spread(x, y, runs, random):
    form = random.choice(["{} ± {:.2f}", "{}+/-{:.2f}", "{} ({:.2f})"])
    cells = ((n, form.format(np.mean(own), np.std(own))) for n, own in runs.items())
    return lines([(x, y), *cells], random)


def column_for_each_run(x, y, runs, random):
    names = [random.choice(["run {}", "seed_{}", "Trial{}"]).format] * 3
    return lines(
        [(x, *(f(i) for i, f in enumerate(names))), *((n, *v) for n, v in runs.items())], random
    )


def sizes_across(x, y, runs, random):
    rows = ((f"run {i + 1}", *(own[i] for own in runs.values())) for i in range(3))
    return lines([(x, *runs), *rows], random)


def pandas_index(x, y, runs, random):
    head, *rows = long_rows(x, y, runs)
    return lines([("", *head), *((i, *row) for i, row in enumerate(rows))], random)


def pandas_aggregate(x, y, runs, random):
    rows = ((n, float(np.mean(own)), float(np.std(own)), 3) for n, own in runs.items())
    return lines([("", y, y, y), ("", "mean", "std", "count"), (x, "", "", ""), *rows], random)


def pandas_pivot(x, y, runs, random):
    rows = ((i, *(own[i] for own in runs.values())) for i in range(3))
    return lines([("", *[y] * len(runs)), (x, *runs), ("seed",), *rows], random)


def r_table(x, y, runs, random):
    _, *rows = long_rows(x, y, runs)
    body = (f'"{i}" {n} {v}' for i, (n, _, v) in enumerate(rows, 1))
    return "\n".join([f'"{x}" "{y}"', *body]).encode()


def numpy_text(x, y, runs, random):
    file = io.BytesIO()
    header = random.choice(["", "robots throughput", "results of the second day"])
    np.savetxt(file, [(n, v) for n, _, v in long_rows(x, y, runs)[1:]], header=header)
    return file.getvalue()


def gnuplot_blocks(x, y, runs, random):
    blocks = ("".join(f"{n}\t{own[i]}\n" for n, own in runs.items()) for i in range(3))
    return "\n\n".join(f"# run {i}\n{block}" for i, block in enumerate(blocks)).encode()


def behaviorspace(x, y, runs, random):
    rows = (f'"{i}","{n}","500","{v}"' for i, (n, _, v) in enumerate(long_rows(x, y, runs)[1:], 1))
    top = '"BehaviorSpace results (NetLogo 6.4.0)"\n"m.nlogo"\n"e"\n"01/02/2026 10:00:00:000"\n'
    world = '"min-pxcor","max-pxcor","min-pycor","max-pycor"\n"-16","16","-16","16"\n'
    return "\n".join([f'{top}{world}"[run number]","{x}","[step]","{y}"', *rows]).encode()


def records(x, y, runs, random):
    rows = long_rows(x, y, runs)[1:]
    nested = [{"config": {x: n, "seed": i}, "metrics": {y: v}} for n, i, v in rows]
    columns = {x: [row[0] for row in rows], y: [row[2] for row in rows]}
    forms = [
        json.dumps(nested, indent=1),
        "\n".join(map(json.dumps, nested)),
        json.dumps({"note": "May", "results": nested}),
        json.dumps(columns),
        json.dumps({name: dict(enumerate(values)) for name, values in columns.items()}),
        json.dumps(
            {"columns": [x, y], "index": [*range(len(rows))], "data": [r[::2] for r in rows]}
        ),
    ]
    return random.choice(forms).encode()


def workbook(x, y, runs, random):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("Hall 2",), (), *long_rows(x, y, runs)]:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


LAYOUTS = [
    long,
    with_units,
    with_spread,
    column_for_each_run,
    sizes_across,
    pandas_index,
    pandas_aggregate,
    pandas_pivot,
    r_table,
    numpy_text,
    gnuplot_blocks,
    behaviorspace,
    records,
    workbook,
]


def example(layout, seed):
    """Return a file's bytes, and its runs by team size."""
    draw = random.Random(seed)
    sizes = sorted(draw.sample(range(1, 60), draw.randint(5, 9)))
    alpha, beta, k = draw.uniform(0, 0.1), draw.uniform(0, 0.004), draw.uniform(1, 40)
    curve = {n: k * n / (1 + alpha * (n - 1) + beta * n * (n - 1)) for n in sizes}
    runs = {n: [round(c * draw.gauss(1, 0.03), 2) for _ in range(3)] for n, c in curve.items()}
    return layout(draw.choice(SIZE_HEADINGS), draw.choice(HEADINGS), runs, draw), runs


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_back(layout, tmp_path):
    for seed in range(40):
        content, runs = example(layout, seed)
        (tmp_path / "t").write_bytes(content)
        sizes, means, _ = read_measurements(tmp_path / "t", TableOptions()).groups[""].pooled
        assert sizes.tolist() == list(runs), content
        assert means == pytest.approx([np.mean(own) for own in runs.values()]), content


PIECES = st.sampled_from(
    [
        *',;\t "#\n{}[]:±%-.',
        "\n\n",
        "1e400",
        "nan",
        "0",
        "1:30",
        "true",
        "null",
        "robots",
        "9" * 400,
    ]
)


@pytest.mark.slow
@given(
    st.sampled_from(LAYOUTS[:-1]),
    st.integers(0, 50),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), PIECES), max_size=6),
)
@settings(max_examples=500, derandomize=True, deadline=None, database=None)
def test_a_damaged_table_gives_a_result_or_a_refusal(tmp_path_factory, layout, seed, edits):
    content = example(layout, seed)[0]
    for place, length, piece in edits:
        at = int(place * len(content))
        content = content[:at] + piece.encode() + content[at + length :]
    check(tmp_path_factory.getbasetemp() / "fuzz", content)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers(0, 9) | st.floats() | st.sampled_from(["", "a", "2"]),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(st.sampled_from(["robots", "score", "1", "", "data", "columns"]), inner)
    ),
    max_leaves=25,
)


@given(JSON.map(json.dumps) | st.lists(PIECES | st.sampled_from("123")).map("".join))
@settings(max_examples=400, derandomize=True, deadline=None, database=None)
def test_any_text_gives_a_result_or_a_refusal(tmp_path_factory, text):
    check(tmp_path_factory.getbasetemp() / "fuzz", text.encode())


@pytest.mark.parametrize("scale", [1e-320, 1e-213, 1e99])
def test_values_of_any_size_give_a_result_or_a_refusal(tmp_path, scale):
    for rows in ([[1, scale]], [[n, scale * n**0.5] for n in range(1, 7)]):
        check(tmp_path / "t", json.dumps(rows).encode())


def test_a_pivot_table_cut_off_anywhere_gives_a_result_or_a_refusal(tmp_path):
    text = b"zone,a,a\nrun,1,2\nrobots\n1,5,6\n"
    for end in range(len(text)):
        check(tmp_path / "t", text[:end])


def check(path: Path, content):
    path.write_bytes(content)
    try:
        fits = fit_table(path, TableOptions(), lambda note: None, find_groups=True).fits
    except InputError as error:
        assert str(path) in str(error)
    else:
        assert all(np.isfinite(fit.rmse) for fit in fits.values())
