"""`swarmsplit run`, with all its real processes."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

from swarmsplit.bringup.batch_run import simulate_team
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.records.run_folder import RunFolder

TASKS = [
    {"name": "Halle Süd 2", "interference": True},
    {"name": "no", "controller": "decentralized"},
    {"name": '[red] $(x) "y": ~', "controller": "iterative"},
]
ROBOTS = ["R2 D2", "7", "true", *(f"robot_{number}" for number in range(6))]


@pytest.fixture
def run(start):
    def run(mission, out, *flags, **options):
        command = (sys.executable, "-m", "swarmsplit", "run", mission, "--out", out)
        return start(*command, *flags, **options)

    return run


def alive(processes):
    def lives(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if lives(process)]


@pytest.mark.slow
def test_imperfect_robots_do_on_ros_what_they_do_in_one_process(run, write_mission, tmp_path):
    flaws = {"sensor_error": 0.1, "message_loss": 0.3, "faulty": 0.3, "timeout": 400}
    mission = write_mission(TASKS, robots=15, model=flaws)
    assert run(mission, tmp_path / "out", "--no-record").wait(300) == 0
    folder = RunFolder.open(tmp_path / "out")
    history, stored = folder.history(), folder.mission()
    teams = history.plans[0].teams
    assert list(history.outcomes) == [simulate_team(stored, 1, team, "bullet") for team in teams]
    assert any(outcome.decision for outcome in history.outcomes)


def test_runs_side_by_side_are_identical_and_match_one_process_without_ros(
    run, write_mission, tmp_path
):
    mission = write_mission(TASKS, robots=ROBOTS, rounds=3, seed=5)
    outs = tmp_path / "a: 'é' #1", tmp_path / "b"
    # The second run uses the executor that every ROS release has.
    runs = [
        run(mission, outs[0]),
        run(mission, outs[1], "--no-record", "--json", env={"SWARMSPLIT_EXECUTOR": "plain"}),
    ]
    assert [process.wait(300) for process in runs] == [0, 0]

    for name in ("outcomes.jsonl", "plans.jsonl", "refitted.yaml"):
        assert (outs[0] / name).read_bytes() == (outs[1] / name).read_bytes()
    folder = RunFolder.open(outs[0])
    history, stored = folder.history(), folder.mission()
    assert list(history.outcomes) == [
        simulate_team(stored, plan.round, team, "bullet")
        for plan in history.plans
        for team in plan.teams
    ]
    assert len(history.outcomes) == 9

    refitted = load_mission(outs[0] / "refitted.yaml")
    assert [task.curve for task in refitted.tasks] == [
        e.curve for e in history.refits[-1].estimates
    ]
    assert history.plans[1].teams[0].task.curve == history.refits[0].estimates[0].curve
    assert refitted.tasks[0].curve != stored.tasks[0].curve
    assert (outs[0] / "report.html").is_file() and (outs[0] / "bag/metadata.yaml").is_file()
    assert TASKS[2]["name"] in runs[0].output()
    printed = runs[1].output()
    summary = json.loads(printed[printed.index("{\n") :])
    assert summary["rounds"] == 3 and summary["seconds"] > 0
    assert summary["robot_steps"] == sum(o.team_size * o.steps for o in history.outcomes)


def test_a_bad_mission_is_refused_before_anything_starts(run, write_mission, tmp_path):
    crowded = {"name": "a", "interference": True, "curve": {"type": "linear", "lambda": 0.1}}
    cases = {
        "tasks[0].curve.p": write_mission(
            [{"name": "a", "curve": {"type": "jury", "p": 60}}], "p.json", robots=3
        ),
        "world": write_mission([{"name": "a", "world": None}], "world.json", robots=3),
        "does not fit": write_mission([crowded], "room.json", robots=40),
        "robots": write_mission([{"name": "a", "min_robots": 5}], "few.json", robots=3),
    }
    for cause, mission in cases.items():
        process = run(mission, tmp_path / "out")
        assert process.wait(120) == 2
        assert mission.name in process.output() and cause in process.output()
        assert not (tmp_path / "out").exists()


def test_an_existing_folder_is_left_alone(run, write_mission, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/notes.txt").write_text("mine")
    process = run(write_mission([{"name": "a"}], robots=3), tmp_path / "out")
    assert process.wait(120) == 2
    assert "never overwritten" in process.output()
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["notes.txt"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["ctrl-c", "sigterm", "dead node"])
def test_an_early_end_leaves_no_process_and_whole_files(
    ending, run, write_mission, tmp_path, until, lines
):
    out = tmp_path / "out"
    process = run(
        write_mission([{"name": "a"}], robots=3, rounds=10**5), out, start_new_session=True
    )
    until(lambda: lines(out / "curves.jsonl"))
    children = process.descendants()
    if ending == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    elif ending == "sigterm":
        process.terminate()
    else:
        next(child for child in children if "__node:=arena_a" in child.cmdline()).kill()

    assert process.wait(60) == (1 if ending == "dead node" else 130)
    assert len(children) >= 6 and not alive(children)
    cause = "error: node arena_a" if ending == "dead node" else "Interrupted"
    assert cause in process.output() and "Traceback" not in process.output()
    assert not list(out.rglob("*.draft")) and (out / "bag/metadata.yaml").is_file()
    assert (out / "outcomes.jsonl").read_text().endswith("\n")
    assert load_mission(out / "refitted.yaml").tasks[0].name == "a"


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_outcomes(run, write_mission, tmp_path, until, lines):
    tasks = [{"name": "a"}, {"name": "b", "controller": "iterative"}]
    mission, out = write_mission(tasks, robots=6, rounds=4), tmp_path / "out"
    killed = run(mission, out, "--seed", "9", "--real-time-factor", "10")
    until(lambda: len(lines(out / "outcomes.jsonl")) >= 3)
    children = killed.descendants()
    killed.kill()
    next(child for child in children if "__node:=monitor" in child.cmdline()).kill()
    until(lambda: not alive(children))  # The orphans notice, and go.
    before = (out / "outcomes.jsonl").read_bytes()
    assert len(before.splitlines()) < 8
    with (out / "outcomes.jsonl").open("a") as file:
        file.write('{"round": 2, "ta')

    others = run(mission, out, "--resume"), run(mission, tmp_path / "whole", "--seed", "9")
    assert [process.wait(300) for process in others] == [0, 0]
    assert (out / "outcomes.jsonl").read_bytes().startswith(before)
    for name in ("outcomes.jsonl", "refitted.yaml"):
        assert (out / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()


@pytest.mark.slow
def test_a_full_disk_is_a_clear_error(run, write_mission, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = f"mount -t tmpfs -o size=48k none '{disk}'"
    if subprocess.run(["unshare", "-m", "sh", "-c", mount], timeout=30).returncode:
        pytest.skip("making a small disk needs root")
    mission = write_mission([{"name": "a"}], robots=3, rounds=10**5)
    command = f"{sys.executable} -m swarmsplit run '{mission}' --out '{disk}/out' --no-record"
    done = subprocess.run(
        ["unshare", "-m", "sh", "-c", f"{mount} && exec {command}"],
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 1
    assert "No space left on device" in done.stderr and f"{disk}/out" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_launched_run_ends_with_all_of_its_history_in_the_bag(start, write_mission, tmp_path):
    """A short mission can be over before its recorder has found the monitor."""
    from swarmsplit.bags import read_bag

    command, out = [sys.executable, "-m", "swarmsplit"], tmp_path / "out"
    mission = write_mission([{"name": "a"}], robots=3, rounds=2)
    run = start(*command, "run", mission, "--out", out, "--engine", "batch", "--no-record")
    assert run.wait(300) == 0
    (out / "bag").mkdir()
    assert start(*command, "_finish", out).wait(120) == 0
    assert len(read_bag(out).history.outcomes) == 2
