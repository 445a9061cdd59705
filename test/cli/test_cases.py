"""Kinds of file that people really have. All in `cases/` are synthetic."""

import csv
import shutil
from pathlib import Path

import pytest

TRUE = {"alpha": 0.04, "beta": 0.002, "k": 12}
ZONES = {"inbound": 8, "outbound": 10, "pallets": 3, "picking": 14, "returns": 2, "cold": 3}


@pytest.fixture(autouse=True)
def cases(tmp_path):
    shutil.copytree(Path(__file__).parent / "cases", tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("arguments", "within"),
    [
        ("unit_in_cells.csv", 0.01),
        ("mean_sd_only.csv", 0.01),
        ("num_agents.csv", 0.1),
        ("load_is_payload.csv", 0.01),
        ("summary_mean_and_success.csv --performance throughput_mean", 0.01),
        ("gnuplot_shifted.dat --size 1 --performance 2", 0.01),
        ("gnuplot_one_word_comment.dat", 0.01),
        ("netlogo_table.csv", 0.01),
        ("netlogo_spreadsheet.csv", 0.01),
        ("pandas_agg.csv", 0.01),
        ("r_write_table.txt", 0.01),
        ("sizes_across.csv", 0.01),
        ("wide_runs.csv", 0.1),
    ],
)
def test_the_true_curve_is_found(cli, arguments, within):
    fit = cli(f"fit {arguments} --json").json
    assert fit["curve"].pop("type") == "usl"
    assert fit["curve"] == pytest.approx(TRUE, rel=within)
    assert fit["peak"]["robots"] == 22


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("summary_mean_and_success.csv", ["throughput_mean", "success_rate", "--performance"]),
        ("wrong_unit_option.csv --performance 'throughput (items/h)'", ["there is no column"]),
        ("gnuplot_shifted.dat", ["--size", "--performance"]),
        ("long_close_methods.csv", ["--by method"]),
        ("zones.csv", ["--by zone"]),
        ("status_timeout_zero.csv", ["--where 'status=Success'"]),
    ],
)
def test_a_doubt_is_refused_with_the_option_that_settles_it(cli, arguments, words):
    done = cli(f"fit {arguments}")
    assert (done.status, done.out) == (2, "")
    assert all(word in done.err for word in [arguments.split()[0], *words])


def test_the_columns_are_always_named(cli):
    assert cli("fit wide_runs.csv --json").json["columns"] == {
        "size": "robots",
        "performance": ["run0", "run1", "run2"],
    }
    for command in ("fit num_agents.csv", "plan num_agents.csv --robots 9"):
        assert "team size = 'num_agents'; performance = 'throughput'" in cli(command).out


def test_a_time_is_inverted_aloud(cli):
    done = cli("fit time_two_columns.csv --json")
    assert done.json["peak"]["robots"] == 22 and "1 / value" in done.err
    told = cli("fit time_two_columns.csv --lower-is-better --json")
    assert (told.json, told.err) == ({**done.json, "warnings": []}, "")


def test_groups_have_their_own_curves(cli):
    groups = cli("fit long_close_methods.csv --by method --json").json["groups"]
    assert {name: fit["peak"]["robots"] for name, fit in groups.items()} == {
        "greedy": 18,
        "auction": 31,
    }
    one = cli("fit long_close_methods.csv --where method=Auction --json").json
    assert one["curve"] == groups["auction"]["curve"]
    assert cli("fit long_close_methods.csv --by none --json").json["peak"]["robots"] == 24


def test_hidden_rows_are_left_out_aloud(cli):
    done = cli("fit filtered_rows.xlsx --json")
    assert done.json["peak"]["robots"] == 18 and "8 hidden rows" in done.err


def test_without_its_time_outs_the_curve_has_no_peak(cli):
    assert cli("fit status_timeout_zero.csv --where status=Success --json").json["peak"] is None


def test_a_table_of_zones_is_a_mission(cli):
    plan = cli("plan zones.csv --robots 40 --json").json
    assert (plan["teams"], plan["objective"], plan["extrapolated"]) == (ZONES, "sum", [])
    assert "add --robots" in cli("plan zones.csv").err


def test_no_team_of_a_table_goes_beyond_its_data(cli):
    with Path("zones.csv").open() as file:
        largest = max(int(row["robots"]) for row in csv.DictReader(file))
    plan = cli("plan zones.csv --robots 1000 --json").json
    assert max(plan["teams"].values()) == largest and plan["extrapolated"] == []


def test_a_product_of_throughputs_comes_with_what_sum_would_do(cli):
    tasks = "".join(
        f"- {{name: {zone}, curve: {{fit: zones.csv, where: {{zone: {zone}}}}}}}\n"
        for zone in ZONES
    )
    Path("m.yaml").write_text(f"robots: 40\ntasks:\n{tasks}")
    plan = cli("plan m.yaml --json").json
    assert plan["with_sum"]["teams"] == ZONES != plan["teams"]
    assert plan["with_sum"]["sum_of_this_plan"] == pytest.approx(sum(plan["expected"].values()))
    assert "With 'objective: sum'" in cli("plan m.yaml").out
    Path("m.yaml").write_text(f"objective: product\nrobots: 40\ntasks:\n{tasks}")
    assert "with_sum" not in cli("plan m.yaml --json").json


def test_a_team_beyond_its_data_is_marked_everywhere(cli):
    Path("few.csv").write_text("robots,throughput\n1,10\n2,19\n3,27.3\n4,34.8\n5,41.7\n")
    Path("m.yaml").write_text(
        "robots: 30\nobjective: sum\ntasks:\n- {name: far, curve: {fit: few.csv}}\n"
        "- {name: near, curve: {fit: few.csv}, max_robots: 5}"
    )
    assert cli("plan m.yaml --json").json["extrapolated"] == ["far"]
    assert cli("size m.yaml --target 120 --json").json["extrapolated"] == ["far"]
    assert "*25" in cli("plan m.yaml --plot p.svg").out
    assert "beyond its data" in Path("p.svg").read_text()


def test_uncertainty_holds_the_plan_and_names_a_measurement(cli):
    plan = cli("plan zones.csv --robots 40 --uncertainty --json").json
    found = plan["uncertainty"]
    assert all(low <= ZONES[zone] <= high for zone, (low, high) in found["teams"].items())
    assert found["performance"][0] < plan["performance"] < found["performance"][1]
    task, robots = found["measure_next"].values()
    assert f"{task} with {robots} robot" in cli("plan zones.csv --robots 40 --uncertainty").out
    assert "no task has measurements" in cli("plan demo --uncertainty").err


@pytest.mark.parametrize("file", ["ros_map.yaml", "ros_map.pgm"])
def test_an_occupancy_map_is_not_a_floor(cli, file):
    pytest.importorskip("numba")
    said = cli(f"simulate {file} --sizes 1 --trials 2").err
    assert "occupancy map" in said and "paint" in said


def test_a_plot_shows_any_name_or_warns(cli):
    from matplotlib import font_manager

    done = cli("plan cjk_name.yaml --plot p.png")
    fonts = (font_manager.get_font(font.fname) for font in font_manager.fontManager.ttflist)
    is_drawable = any(f.get_char_index(ord("倉")) and "Last" not in f.family_name for f in fonts)
    assert done.status == 0 and ("倉庫" in done.err) != is_drawable


def test_a_name_that_looks_like_a_number_stays_text(cli):
    pytest.importorskip("numba")
    assert cli("run plus_name.yaml --engine batch --out out").status == 0
    tables = [path.read_text(encoding="utf-8-sig") for path in Path("out").rglob("*.csv")]
    names = {row["task"] for text in tables for row in csv.DictReader(text.splitlines())}
    assert names - {""} == {"'+3"}
