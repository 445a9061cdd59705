"""One result goes into the next function, and each takes what a program has at hand."""

import gc
import json
import os
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
import yaml

from swarmsplit import USL, Curve, InputError, Jury, Linear, allocate, fit, load_mission, plan, size
from swarmsplit.allocation.measured_sizes import _BY_ID

SIZES = [2, 4, 6, 8, 12]
DOCK, RACK = [20, 39, 57, 74, 105], [14, 22, 25, 24, 21]
COLUMNS = {"zone": ["dock"] * 5 + ["rack"] * 5, "robots": SIZES * 2, "throughput": DOCK + RACK}
ROWS = [list(COLUMNS), *zip(*COLUMNS.values(), strict=True)]
RECORDS = [dict(zip(COLUMNS, row, strict=True)) for row in ROWS[1:]]
CSV = "\n".join(",".join(map(str, row)) for row in ROWS)
MARKDOWN = "\n".join(f"| {' | '.join(map(str, r))} |" for r in [ROWS[0], ["---"] * 3, *ROWS[1:]])
TEAMS = {"dock": 12, "rack": 6}
JURY = {"type": "jury", "p": 0.6}
MISSION = {"robots": 8, "tasks": [{"name": "a", "curve": JURY}, {"name": "b", "curve": JURY}]}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, text):
    Path(name).write_text(text)
    return name


def test_a_fit_plans_and_sizes_as_its_table_does():
    fitted = fit(COLUMNS, by="zone")
    assert plan(fitted, 18).to_dict() == plan(COLUMNS, 18).to_dict()
    found = size(fitted, 100)
    assert found.to_dict() == size(COLUMNS, 100).to_dict()
    assert plan(fitted, found.robots - 1).performance < 100 <= found.performance
    beyond = size(fitted, 1000)
    assert not beyond.reached and "'dock' is the largest team" in beyond.warnings[-1]


@pytest.mark.slow
def test_size_takes_a_table_and_its_options_on_the_command_line():
    line = [sys.executable, "-m", "swarmsplit", "size", saved("zones.csv", CSV), "--target=70"]
    printed = subprocess.check_output([*line, "--where=zone=dock", "--json"], timeout=120)
    assert json.loads(printed) == size("zones.csv", 70, where={"zone": "dock"}).to_dict()
    assert json.loads(printed)["robots"] == 8


def test_a_dict_is_the_mission_that_its_file_is():
    tasks = [
        {"name": "007", "curve": {"fit": Path(saved("z.csv", CSV)), "where": {"zone": "rack"}}},
        {"name": "null", "curve": USL(0.1, 1e-5), "weight": np.float32(2), "max_robots": None},
        {"name": "c", "curve": {"type": "table", "values": np.array([1, 2.5])}},
    ]
    mission = {"robots": {"cart": np.int64(9), "lifter": 3}, "learning": False, "tasks": tasks}
    text = """
    robots: {cart: 9, lifter: 3}
    learning: false
    tasks:
      - {name: 007, curve: {fit: z.csv, where: {zone: rack}}}
      - {name: "null", curve: {type: usl, alpha: 0.1, beta: 1e-5}, weight: 2}
      - {name: c, curve: {type: table, values: [1, 2.5]}}
    """
    assert load_mission(mission) == load_mission(saved("m.yaml", text))
    assert plan(mission).to_dict() == plan("m.yaml").to_dict()
    assert size({"tasks": MISSION["tasks"]}, 0.4).reached


def test_a_fitted_curve_in_a_dict_keeps_its_sizes():
    task = {"name": "dock", "curve": fit(SIZES, DOCK, curve="linear").curve}
    assert "measured" in str(plan({"robots": 40, "tasks": [task]}))


def test_columns_with_a_missions_names_stay_a_table():
    assert plan({"robots": SIZES, "tasks": DOCK}, 20, performance="tasks").teams == {"table": 12}


class Mine(Curve):
    def performance(self, n):
        return n


def with_task(**keys):
    return {"robots": 8, "tasks": [MISSION["tasks"][0], {"name": "b", "curve": JURY} | keys]}


def endless():
    (mission := with_task())["tasks"].append(mission)
    return mission


@pytest.mark.parametrize(
    ("mission", "words"),
    [
        (with_task(curve={"type": "jury", "p": 60}), r"^mission: tasks\[1\].curve.p is 60"),
        (with_task(wieght=2), r"^mission: tasks\[1\] has the unknown key 'wieght'"),
        (with_task(name="a"), r"so is tasks\[0\].name, and names must differ"),
        (with_task(weight=float("nan")), r"tasks\[1\].weight is"),
        (with_task(weight=object()), r"tasks\[1\].weight is of the type object"),
        (with_task(curve=Mine()), r"tasks\[1\].curve: .* cannot hold a Mine"),
        ({"robots": 8, "task": MISSION["tasks"]}, "the dict has the unknown key 'task'"),
        ({"tasks": MISSION["tasks"]}, "the dict has no robots"),
        ({"robots": 8}, "^mission: .*tasks"),
        ({"robots": ["a"], "tasks": []}, "has 0 tasks"),
        (endless(), "nested deeper"),
    ],
)
def test_an_error_in_a_dict_names_the_key(mission, words):
    with pytest.raises(InputError, match=words):
        plan(mission)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fitted: plan(fitted), "give robots=N"),
        (lambda fitted: plan(fitted, 9, curve="usl"), "give its options to fit"),
        (lambda fitted: plan(fitted, {"cart": 9}), "no types of robot"),
        (lambda fitted: fit(fitted), "of the type FitResult"),
        (lambda fitted: plan(with_task(curve=fitted)), r"a fit's \.curve"),
    ],
)
def test_a_fit_in_the_wrong_place_is_explained(call, words):
    with pytest.raises(InputError, match=words):
        call(fit(SIZES, DOCK, curve="linear"))


@pytest.mark.parametrize("name", ["zones.md", "zones", "zones.yaml", "zones.json", "zones.txt"])
@pytest.mark.parametrize(
    "text",
    [
        MARKDOWN,
        f"# tasks: 2\n{CSV}",
        json.dumps({"tasks": RECORDS}),
        "\n".join(json.dumps(record | {"world": "hall"}) for record in RECORDS),
    ],
    ids=["markdown", "csv", "json", "lines"],
)
def test_what_fit_reads_plan_reads(name, text):
    assert plan(saved(name, text), 18, curve="usl").teams == TEAMS
    with pytest.raises(InputError, match="add --robots N"):
        plan(name, curve="usl")


def test_a_workbook_needs_no_suffix():
    book = pytest.importorskip("openpyxl").Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save("zones")
    assert plan("zones", 18, curve="usl").teams == TEAMS


@pytest.mark.parametrize("name", ["m.md", "m", "m.yaml", "m.json", "m.txt", "m.cfg"])
def test_a_mission_stays_one_under_any_name(name):
    text = yaml.safe_dump(MISSION)
    for form in (text, json.dumps(MISSION), f"```yaml\n{text}```", text.replace("tasks", "Tasks")):
        assert plan(saved(name, form)).teams == plan(MISSION).teams
    for broken in (
        text.replace("tasks:", "tasks"),
        text.replace("0.6", "[0.6"),
        json.dumps(MISSION).replace("tasks", "task"),
        "robots: 24\ntasks:\n  - {name: a, weight: 2}\n  - {name: b, weight: 3}",
        "robots: 24",
    ):
        with pytest.raises(InputError) as expected:
            load_mission(saved(name, broken))
        with pytest.raises(InputError) as found:
            plan(name, 9)
        assert str(found.value) == str(expected.value)


def test_a_broken_table_gets_the_tables_error():
    with pytest.raises(InputError) as found:
        plan(saved("zones.md", MARKDOWN.replace("57", "-57")), 18)
    assert "-57" in str(found.value) and "YAML" not in str(found.value)


@pytest.mark.parametrize("text", [CSV, json.dumps(MISSION)], ids=["table", "mission"])
def test_a_pipe_is_read_once(text):
    reader, writer = os.pipe()
    with open(reader), open(writer, "w") as file:  # noqa: PTH123
        file.write(text)
        file.close()
        assert plan(f"/dev/fd/{reader}", 18).teams == plan(saved("file", text), 18).teams


def test_series_are_paired_by_their_index():
    pandas = pytest.importorskip("pandas")
    sizes, values = pandas.Series(SIZES), pandas.Series(RACK)
    curve = fit(SIZES, RACK, curve="usl").curve
    assert fit(sizes, values.sort_values(), curve="usl").curve == curve
    assert fit({"robots": sizes, "rate": values[::-1]}, curve="usl").curve == curve
    counted = fit(sizes, successes=values[::-1], trials=30, curve="usl")
    assert counted.curve == fit(SIZES, successes=RACK, trials=30, curve="usl").curve
    repeated = [0, 0, 1, 1, 2]
    assert fit(sizes.set_axis(repeated), values.set_axis(repeated), curve="usl").curve == curve
    for call, words in [
        (lambda: fit(sizes, values.set_axis(SIZES)), "different labels"),
        (lambda: fit(sizes[1:], values[:-1]), "different labels"),
        (lambda: fit(sizes.set_axis(repeated), values.set_axis(repeated)[::-1]), "repeat a label"),
        (lambda: fit(sizes, successes=values[::-1], trials=[30, 40] * 2 + [50]), "has no index"),
    ]:
        with pytest.raises(InputError, match=words):
            call()


def test_allocate_warns_beyond_a_fitted_curves_data():
    curve = fit(SIZES, DOCK, curve="linear").curve
    stated = Linear(*curve.parameters)
    assert (curve, hash(curve), repr(curve)) == (stated, hash(stated), repr(stated))
    assert pickle.loads(pickle.dumps(curve)) == stated
    with pytest.warns(UserWarning, match=r"'dock' gets 40 \(measured from 2 to 12\)"):
        allocate({"dock": curve}, 40)
    with pytest.warns(UserWarning, match=r"curves\[1\] gets 1 "):
        allocate([Jury(0.6), curve], {"cart": 2})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        allocate([curve], 12)
        allocate([stated], 40)
    known = len(_BY_ID)
    del curve
    gc.collect()
    assert len(_BY_ID) < known


@pytest.mark.parametrize(
    "call",
    [
        lambda: fit("legacy.csv", by="zone"),
        lambda: plan("legacy.csv", 3),
        lambda: size(with_task(curve={"fit": "legacy.csv", "where": {"zone": "rack"}}), 1),
        lambda: allocate([fit(SIZES, DOCK, curve="linear").curve], 40),
    ],
)
def test_warnings_point_at_the_callers_line(call):
    Path("legacy.csv").write_bytes(CSV.replace("dock", "dépôt").encode("cp1252"))
    with pytest.warns(UserWarning) as caught:
        call()
    assert {(w.filename, w.lineno) for w in caught} == {(__file__, call.__code__.co_firstlineno)}


def test_a_series_without_names_is_a_curve():
    import pandas as pd

    assert fit(pd.Series(DOCK, index=SIZES)).curve == fit(SIZES, DOCK).curve


def test_a_dict_of_fits_is_told_where_it_belongs():
    with pytest.raises(InputError, match="give them to allocate"):
        plan({"dock": fit(SIZES, DOCK)}, 9)
