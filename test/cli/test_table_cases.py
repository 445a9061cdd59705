"""Tables that were once misread, each beside relatives of its kind. All are synthetic."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

SIZES = 1, 2, 4, 8, 12, 16, 24, 32
RATES = [round(12 * n / (1 + 0.04 * (n - 1) + 0.002 * n * (n - 1)), 2) for n in SIZES]
MISSION = "robots: 20\ntasks: [{name: a, curve: {fit: t.csv}}]"


@pytest.fixture(autouse=True)
def cases(tmp_path):
    shutil.copytree(Path(__file__).parent / "cases", tmp_path, dirs_exist_ok=True)


def write(header, row, values=RATES):
    """Write t.csv, with `row(n, value)` for each size. The true curve peaks at 22 robots."""
    lines = header, *map(row, SIZES, values)
    Path("t.csv").write_text("\n".join(lines), encoding="utf-8")
    Path("m.yaml").write_text(MISSION)


def refusal(done):
    assert (done.status, done.out) == (2, "")
    return done.err


def test_emphasis_is_not_part_of_a_cell(cli):
    row, cell = (cli(f"fit {name}.md --json").json for name in ("bold_row", "bold_cell"))
    assert (row["rows"], row["peak"]["robots"], cell["peak"]["robots"]) == (6, 22, 22)
    for mark in ("*", "__", "`", "***"):
        write(
            "|**n_robots**|`throughput`|\n|--|--|",
            f"| {mark}{{}}{mark} | {mark}{{}}{mark} |".format,
        )
        fit = cli("fit t.csv --json").json
        assert (fit["rows"], fit["peak"]["robots"], fit["columns"]["size"]) == (8, 22, "n_robots")


def test_a_typo_in_the_first_row_is_an_error_with_its_line(cli):
    assert "first_row_typo.csv:2: 'picks per hour' is '3O.1'" in refusal(
        cli("fit first_row_typo.csv")
    )
    write("zone,robots,picks", lambda n, value: f"a,{n if n > 1 else 'l'},{value}")
    assert "t.csv:2: 'robots' is 'l'" in refusal(cli("fit t.csv"))


def test_the_json_accounts_for_every_row_and_column(cli):
    lines = "Hall 2", "zone,robots,seed,picks", "a,1,7,12", "a,2,7,n/a", "#a,3,7,30", "b,1,7,9"
    Path("t.csv").write_text("\n".join([*lines, "a,4,7,42", "a,8,7,69", "Total,15,,132"]))
    done = cli("fit t.csv --where zone=a --json")
    used, left_out = done.json["account"].values()
    assert used == {"lines": [[2, 3], [7, 8]], "headings": ["zone", "robots", "picks"]}
    assert {each.pop("reason"): each for each in left_out} == {
        "a title, a note or a comment": {"lines": [[1, 1]]},
        "a number is missing": {"lines": [[4, 4]]},
        "not part of the table": {"lines": [[5, 5]]},
        "another value of 'zone' was asked for": {"lines": [[6, 6]]},
        "a total": {"lines": [[9, 9]]},
        "it has no role": {"headings": ["seed"]},
    }
    assert all(f"left out line {line}:" in done.err for line in (4, 5, 9))
    (account,) = cli("plan t.csv --where zone=a --robots 5 --json").json["accounts"]
    assert account == {"tasks": ["t"], **json.loads(done.out)["account"]}
    assert "not used: 'seed'" in cli("fit t.csv --where zone=a").out


def test_columns_that_look_like_runs_are_tested(cli):
    assert "--by heading" in refusal(cli("fit versions.csv"))
    assert "--by heading" in refusal(cli("plan versions.csv --robots 30"))
    groups = cli("fit versions.csv --by heading --json").json["groups"]
    assert [fit["peak"]["robots"] for fit in groups.values()] == [8, 22]
    write("robots,V1,V2", lambda n, value: f"{n},{value},{value * 1.001:.2f}")
    assert cli("plan t.csv --robots 30 --json").json["teams"] == {"t": 22}
    write("robots,run 1,run 2", lambda n, value: f"{n},{value},{3 * n}")
    assert "differ by more than chance" in cli("fit t.csv").err
    write("id,robots,picks", lambda n, value: f"1,{n},{value}\n2,{n},{3 * n}")
    assert "--by id" in refusal(cli("fit t.csv"))


def test_more_groups_than_the_limit_are_not_pooled(cli):
    write(
        "zone,robots,picks", lambda n, v: "\n".join(f"z{z},{n},{v * (z + 9)}" for z in range(1001))
    )
    assert "1,001 groups, and the limit is 1,000" in refusal(cli("plan t.csv --robots 5000"))
    assert "--by zone" in refusal(cli("fit t.csv"))


def test_the_last_of_many_groups_is_tested_too(cli):
    def rows(n, value):
        cases = ((z, shift) for z in range(40) for shift in ("day", "night"))
        return "\n".join(f"z{z},{s},{n},{value * (1 + (z == 39) * len(s))}" for z, s in cases)

    write("zone,shift,robots,picks", rows)
    assert "--by shift" in refusal(cli("fit t.csv --by zone"))


@pytest.mark.parametrize(("name", "team"), [("steps", 20), ("uptime", 22), ("picks10", 20)])
def test_a_mission_gets_the_plan_that_it_had(cli, name, team):
    assert cli(f"plan {name}.yaml --json").json["teams"]["a"] == team


@pytest.mark.parametrize(
    "heading", ["hours worked", "picks in 60 s", "energy collected", "max load", "total"]
)
def test_values_that_rise_are_believed_against_their_heading(cli, heading):
    write(f"robots,{heading}", "{},{}".format)
    done = cli("plan m.yaml --json")
    assert done.json["teams"] == {"a": 20}
    assert ("--lower-is-better" in done.err) == (heading not in ("max load", "total"))


def test_where_the_data_cannot_tell_a_time_the_user_is_asked(cli):
    write("robots,duration", lambda n, _: f"{n},{50 + n % 3}\n{n},{58 - n % 3}")
    assert "--lower-is-better or --higher-is-better" in refusal(cli("fit t.csv"))
    write("robots,duration", "{},{}".format, [10, 8, 9, 14, 30, 50, 80, 120])
    assert cli("fit t.csv --json").json["lower_is_better"]


def test_a_mission_with_two_results_opens_with_the_plainest(cli):
    write("robots,accuracy,throughput", lambda n, value: f"{n},{1 / n},{value}")
    done = cli("plan m.yaml --json")
    assert done.json["teams"] == {"a": 20} and "--performance" in done.err
    assert "--performance" in refusal(cli("fit t.csv"))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("robot_id,picks", "{},{}"),
        ("time,picks", "6:{:02},{}"),
        ("when,picks", "6:{:02},{}"),
        ("date,picks", "202603{:02},{}"),
        ("stamp,agent,distance,duration", "{0}00,{0},{1},{0}.5"),
    ],
)
def test_a_robots_number_or_a_time_is_no_team_size(cli, header, row):
    write(header, row.format)
    assert "log of jobs" in refusal(cli("fit t.csv"))


def test_a_log_of_jobs_is_no_curve(cli):
    for command in ("fit job_log.csv", "plan job_log.csv --robots 9"):
        assert "log of jobs" in refusal(cli(command))
    write("robot,picks", "{},{}".format)
    done = cli("fit t.csv --json")
    assert done.json["peak"]["robots"] == 22 and "which robot" in done.err


def test_one_size_gives_no_curve(cli):
    assert "one size gives no curve" in refusal(cli("fit one_size.csv"))
    write("zone,robots,picks\nyard,3,20", "dock,{},{}".format)
    assert "only one team size was measured for 'yard'" in cli("fit t.csv --by zone").err
    Path("t.csv").write_text("robots,trials,correct\n1,100,70")
    assert cli("fit t.csv --json").json["curve"] == {"type": "jury", "p": pytest.approx(0.7)}


def test_plan_reads_what_fit_reads(cli):
    assert cli("plan zones.md --robots 18 --json").json["teams"] == {"dock": 12, "rack": 6}
    assert cli("plan intervals.csv --robots 7 --json").json["teams"] == {"dock": 2, "rack": 5}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("robots;picks", "{};{} [{}, {}]"),
        ("robots;picks", "{};{} ({}–{})"),
        ("robots;picks", "{};{} kg (95% CI {} to {})"),
        ("robots,picks,ci_low,ci_high", "{},{},{},{}"),
        ("robots,picks,picks 95% CI lower,picks 95% CI upper", "{},{},{},{}"),
        ("robots;picks;95% CI", "{};{};[{}, {}]"),
    ],
)
def test_an_interval_is_a_spread(tmp_path, monkeypatch, header, row):
    from swarmsplit.measurements.data_file import TableOptions, read_measurements

    monkeypatch.chdir(tmp_path)
    write(header, lambda n, v: row.format(n, v, f"{v - 0.196 * n:.4f}", f"{v + 0.196 * n:.4f}"))
    data = read_measurements(Path("t.csv"), TableOptions(), pytest.fail).groups[""]
    assert data.performance == pytest.approx(RATES)
    assert data.noise.errors == pytest.approx(0.1 * np.array(SIZES))


@pytest.mark.parametrize("command", ["plan t.csv --robots 9", "fit t.csv --where zone=dock"])
def test_no_escape_code_reaches_the_terminal(cli, command):
    write("zone,robots,picks \x1b[2J", lambda n, v: f"dock\x1b[31m,{n},{v}\nyard,{n},{3 * n}")
    said = refusal(cli(command))
    assert "\x1b" not in said and ("t.csv:2:" in said or "did you mean" in said)


def test_a_noisy_first_step_does_not_turn_a_duration_round(cli):
    write("robots,time (s)", "{},{}".format, [300, 315, 170, 100, 80, 70, 66, 64])
    assert cli("fit t.csv --json").json["lower_is_better"]
    times = [800, 890, 620, 500, 450, 440, 435, 430]  # Here the step is too large to pass over.
    write("robots,makespan", "{},{}".format, times)
    assert cli("fit t.csv --json").json["lower_is_better"]
    write("robots,time (s)", "{},{}".format, times)
    assert "--lower-is-better or --higher-is-better" in refusal(cli("fit t.csv"))
    assert cli("plan m.yaml --json").json["teams"]["a"] > 8


@pytest.mark.parametrize("heading", ["latency (ms)", "collisions", "energy (J)"])
def test_a_delay_or_a_cost_that_rises_is_not_maximised_unasked(cli, heading):
    write(f"robots,{heading}", lambda n, _: f"{n},{10 + 3 * n}")
    assert "--lower-is-better or --higher-is-better" in refusal(cli("fit t.csv"))


def test_groups_do_not_outvote_each_other_on_the_direction(cli):
    write("zone,robots,time", lambda n, v: f"a,{n},{v}\nb,{n},{2 * v}\nc,{n},{900 / v:.1f}")
    assert "--lower-is-better or --higher-is-better" in refusal(cli("fit t.csv --by zone"))


@pytest.mark.parametrize("zone", ["high bay", "upper floor", "low racks"])
def test_a_zone_is_not_taken_for_a_bound(cli, zone):
    write(f"robots,dock,{zone}", lambda n, v: f"{n},{v},{2 * v}")
    assert set(cli("plan t.csv --by heading --robots 9 --json").json["teams"]) == {"dock", zone}


def test_a_zone_with_one_row_is_not_pooled_in_silence(cli):
    write("zone,robots,picks\nyard,3,30", "dock,{},{}".format)
    assert "'zone'" in cli("fit t.csv").err


@pytest.mark.parametrize("heading", ["job_id", "run", "serial", "worker_id"])
def test_a_jobs_number_is_no_team_size(cli, heading):
    write(f"{heading},picks", "{},{}".format, [12, 9, 14, 11, 8, 13, 10, 12])
    assert "--size" in refusal(cli("fit t.csv"))


def test_fullwidth_letters_name_the_same_group(cli):
    write(
        "zone,robots,picks", lambda n, v: f"{'ｄｏｃｋ' if n == 8 else 'dock'},{n},{v}\nb,{n},{n}"
    )
    assert set(cli("plan t.csv --robots 9 --json").json["teams"]) == {"dock", "b"}
