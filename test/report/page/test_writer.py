"""Where reports come from and go to, by the library and by `swarmsplit report`."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

from swarmsplit.errors import InputError
from swarmsplit.records.rounds import Outcome
from swarmsplit.report.page.source import read_run
from swarmsplit.report.page.writer import write_report

TABLES = ("outcomes.csv", "plans.csv", "curves.csv")


def swarmsplit(*arguments, without=()):
    start = f"import sys; sys.modules.update(dict.fromkeys({without})); import runpy;"
    start += "runpy.run_module('swarmsplit', run_name='__main__')"
    command = [sys.executable, "-c", start, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.slow
def test_the_bag_of_a_real_run_tells_what_its_folder_does(
    domain, write_mission, browser, lines, rows, tmp_path
):
    pytest.importorskip("rosbags")
    tasks = [{"name": "<b>Süd"}, {"name": "no", "controller": "decentralized"}]
    run, alone = tmp_path / "run", tmp_path / "alone"
    ran = swarmsplit("run", write_mission(tasks, robots=6, rounds=2), "--out", run)
    assert ran.returncode == 0, ran.stderr
    bag = (run / "bag").rename(tmp_path / "bag")
    assert swarmsplit("report", bag, "--out", alone).returncode == 0

    for name in TABLES:
        assert (alone / name).read_bytes() == (run / name).read_bytes()
    keys = ("round", "task", "team_size", "steps")
    recorded = sorted([str(line[key]) for key in keys] for line in lines(run / "outcomes.jsonl"))
    assert [[row[key] for key in keys] for row in rows(alone / "outcomes.csv")] == recorded
    shown = []
    for folder in (run, alone):
        browser.open(folder / "report.html")
        shown.append(browser.texts("main"))
        assert browser.texts("#arenas h3") == ["<b>Süd", "no"] and len(recorded) == 4
        assert not browser.texts(".note") and not browser.complaints()
    assert shown[0] == shown[1]


def test_a_bag_gives_the_same_tables_as_a_folder(records, tmp_path):
    history = records.eventful()
    write_report(read_run(records.folder(history)), tmp_path / "a")
    write_report(read_run(records.bag(history)), tmp_path / "b")
    for name in TABLES:
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_the_command_replaces_its_own_files_alone_and_repeats_itself(records):
    folder = records.folder(records.plain())
    before = contents(folder)
    (folder / "report.html").write_text("stale")
    done = swarmsplit("report", folder, "--json", without=("rclpy", "matplotlib", "numba"))
    printed, after = json.loads(done.stdout), contents(folder)
    assert (printed["report"], printed["outcomes"]) == (str(folder / "report.html"), 4)
    assert "this run has no bag" in printed["notes"][0]
    assert after.keys() - before.keys() == {"report.html", *TABLES}
    assert before.items() < after.items()
    write_report(read_run(folder), folder)
    assert contents(folder) == after


def test_without_rosbags_a_folder_says_what_is_left_out(records):
    folder = records.folder(records.plain())
    (folder / "bag").mkdir()
    done = swarmsplit("report", folder, without=("rosbags",))
    assert done.returncode == 0 and "needs rosbags" in done.stderr
    assert "needs rosbags" in (folder / "report.html").read_text(encoding="utf-8")


def test_damage_is_owned_up_to_without_naming_private_folders(records, tmp_path):
    folder, warnings = records.folder(records.plain()), []
    for file in records.bag(records.plain(), path=folder / "bag").glob("*.mcap"):
        file.write_bytes(b"rubbish")
    (folder / "mission.yaml").unlink()
    page = write_report(read_run(folder, warnings.append), folder).read_text(encoding="utf-8")
    assert "are left out" in warnings[-1] and "are left out" in page and "4 of 4" in page
    assert str(tmp_path) in warnings[-1] and str(tmp_path) not in page


def test_a_bag_may_start_late_and_hold_impossible_reports(records, tmp_path):
    history = records.eventful()
    outcomes = Outcome(2, "forage", 4, performance=float("nan")), history.outcomes[3]
    late = replace(history, plans=history.plans[1:], outcomes=outcomes, refits=())
    notes = read_run(records.bag(late)).notes
    assert notes[:2] == ("The bag ends before the mission does.", "The bag starts in round 2.")


def test_a_fleet_is_picked_by_its_namespace(records, tmp_path):
    bag = records.bag(records.plain())
    done = swarmsplit("report", bag, "--out", tmp_path / "out", "--namespace", "/other")
    assert done.returncode == 2 and "no fleet under /other" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_bag_needs_a_folder_to_write_to(tmp_path):
    done = swarmsplit("report", tmp_path)
    assert done.returncode == 2 and "--out" in done.stderr


@pytest.mark.parametrize(
    ("source", "out", "cause"),
    [
        ("missing", "out", "does not exist"),
        ("", "run.json", "is a file"),
        ("", "run.json/below", "is a file"),
        ("", "taken", "plans.csv: is a folder"),
    ],
)
def test_bad_paths_are_refused_before_anything_is_written(records, source, out, cause):
    folder = records.folder(records.plain())
    (folder / "taken/plans.csv").mkdir(parents=True)
    before = set(folder.rglob("*"))
    with pytest.raises(InputError, match=cause):
        write_report(read_run(folder / source), folder / out)
    assert set(folder.rglob("*")) == before
