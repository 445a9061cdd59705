"""A run folder appears whole or not at all."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from swarmsplit import InputError, Jury
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.mission_file import dump_mission, load_mission
from swarmsplit.records.run_folder import RunFolder

MISSION = Mission(3, (Task("a", Jury(0.6)),))
KILLS = """
import os, signal, sys
from pathlib import Path
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.records.run_folder import RunFolder

mission, out, before = load_mission("mission.yaml"), Path(sys.argv[1]), sys.argv[2]

def kill_at(step):
    def count(event, arguments):
        nonlocal step
        if event in ("open", "os.mkdir", "os.rename", "os.remove") and (step := step - 1) == 0:
            os.kill(os.getpid(), signal.SIGKILL)
    sys.addaudithook(count)

for step in range(1, 100):
    if os.fork() == 0:
        os.mkdir(f"try_{step}"), os.chdir(f"try_{step}")
        if before != "new":
            out.mkdir(exist_ok=True)
        if before == "killed":
            for name in (".mission.pending", "mission.yaml", ".run.json.7.draft"):
                (out / name).write_text("robots: 1")
        kill_at(step)
        RunFolder.create(out, mission)
        os._exit(0)
    if (status := os.waitstatus_to_exitcode(os.wait()[1])) != -signal.SIGKILL:
        sys.exit(status)
sys.exit("it never got through")
"""


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def after_kills(tmp_path, out, before):
    """Kill a process at each of its file operations in turn, and return each one's folder."""
    (tmp_path / "mission.yaml").write_text(dump_mission(MISSION))
    subprocess.run(
        [sys.executable, "-c", KILLS, out, before], cwd=tmp_path, check=True, timeout=120
    )
    return [folder / out for folder in tmp_path.glob("try_*")]


@pytest.mark.parametrize(
    ("out", "before"), [("a/out", "new"), ("out", "empty"), (".", "empty"), ("out", "killed")]
)
def test_after_a_kill_at_any_step_it_resumes_or_starts_again(out, before, tmp_path):
    folders = after_kills(tmp_path, out, before)
    mission, whole = (
        load_mission(tmp_path / "mission.yaml"),
        list(map(RunFolder.holds_run, folders)),
    )
    assert True in whole and whole.count(False) >= 4
    for path in folders:
        if RunFolder.holds_run(path):
            assert RunFolder.resume(path, mission).mission() == mission
        else:
            assert path.exists() == (before != "new")
            assert RunFolder.create(path, replace(mission, seed=5)).mission().seed == 5
            assert names(path) == ["mission.yaml", "run.json"]


def test_a_mission_that_the_user_put_there_after_a_kill_is_kept(tmp_path):
    folders = [
        path for path in after_kills(tmp_path, ".", "empty") if not RunFolder.holds_run(path)
    ]
    assert any((path / "mission.yaml").exists() for path in folders)
    for path in folders:
        (path / "mission.yaml").write_text("mine")
        with pytest.raises(InputError, match="never overwritten"):
            RunFolder.create(path, MISSION)
        assert (path / "mission.yaml").read_text() == "mine"


def test_the_current_folder_and_a_link_stay_what_they_are(tmp_path, monkeypatch):
    for name in ("here", "there"):
        (tmp_path / name).mkdir()
    (tmp_path / "link").symlink_to("there")
    monkeypatch.chdir(tmp_path / "here")
    RunFolder.create(tmp_path / "here", MISSION)
    RunFolder.create(tmp_path / "link", MISSION)
    assert names(Path()) == names(tmp_path / "there") == ["mission.yaml", "run.json"]


@pytest.mark.parametrize("exists", [False, True])
def test_of_several_runs_that_start_at_once_one_gets_the_folder(exists, tmp_path):
    def start(seed):
        try:
            RunFolder.create(tmp_path / "out", replace(MISSION, seed=seed))
        except InputError as error:
            return "never overwritten" in str(error) and "refused"
        return "won"

    if exists:
        (tmp_path / "out").mkdir()
    with ThreadPoolExecutor(6) as pool:
        ends = list(pool.map(start, range(6)))
    assert sorted(ends) == [*["refused"] * 5, "won"] and names(tmp_path) == ["out"]
    assert RunFolder.open(tmp_path / "out").mission().seed == ends.index("won")


@pytest.mark.parametrize(
    ("out", "cause"), [("file", "never overwritten"), ("file/out", "cannot make this folder")]
)
def test_a_file_in_the_way_is_named_and_kept(out, cause, tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match=cause):
        RunFolder.create(tmp_path / out, MISSION)
    assert names(tmp_path) == ["file"] and (tmp_path / "file").read_text() == "mine"
