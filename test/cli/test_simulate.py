import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from PIL import Image

from swarmsplit.cli.simulate import command
from swarmsplit.errors import InputError
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

SWARMSPLIT = (sys.executable, "-m", "swarmsplit")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def swarmsplit(line):
    done = subprocess.run([*SWARMSPLIT, *line.split()], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


def test_a_sweep_goes_straight_into_fit(tmp_path):
    result, _ = swarmsplit(
        "simulate checkerboard_53 --sizes 1-9:2,4 --trials 2000 --floor-seed 3 --seed 5 "
        "--csv sweep.csv --plot sweep.png --json"
    )
    same = run_sweep(
        Sweep(World(fill=0.53, seed=3), "centralized", [1, 3, 4, 5, 7, 9], 2000, seed=5)
    )
    assert [(row["robots"], row["correct"]) for row in result["sizes"]] == [
        (tally.robots, tally.correct) for tally in same.tallies
    ]
    assert (result["robot_steps"], result["seconds"] > 0) == (same.robot_steps, True)
    assert (tmp_path / "sweep.csv").read_text().startswith("robots,trials,correct,timeouts,")
    assert Image.open(tmp_path / "sweep.png").width > 500
    fit, _ = swarmsplit("fit sweep.csv --curve jury --json")
    assert fit["curve"]["p"] == pytest.approx(result["individual_accuracy"], abs=0.015)


def test_a_sweep_of_time_outs_says_so(capsys, tmp_path):
    outputs = {"csv": tmp_path / "a.csv", "plot": tmp_path / "a.svg"}
    command("halved_52", sizes="2", trials=3, settings=["timeout=10"], **outputs)
    out, err = capsys.readouterr()
    assert out.splitlines()[3].split() == [
        "2",
        "0.000",
        "0.000",
        "to",
        "0.561",
        "none",
        "3",
        "none",
    ]
    assert "3 trials timed out" in err
    assert "nan" not in outputs["csv"].read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sizes": "many"}, "write it like 1-29"),
        ({"sizes": "9-3"}, "count upwards"),
        ({"sizes": "0-3"}, "from 1"),
        ({"sizes": "1-99999999999"}, "at most 10,000"),
        ({"sizes": "1,500", "interference": True}, "holds at most"),
        ({"controller": "boss"}, "choose from centralized"),
        ({"engine": "gazebo"}, "choose from batch, bullet"),
        ({"settings": ["sped=1"]}, "did you mean"),
        ({"settings": ["speed"]}, "needs a number"),
        ({"settings": ["speed=-1"]}, "speed is -1"),
        ({"workers": 2, "scheduler": "unused"}, "no effect"),
        ({"csv": "missing/a.csv"}, "cannot write"),
        ({"csv": "."}, "not a plain file"),
        ({"csv": "a.png", "plot": "a.png"}, "another output"),
        ({"plot": "a.doc"}, "ends in one of"),
    ],
)
def test_bad_input_is_refused_before_any_work(tmp_path, options, message):
    paths = {key: tmp_path / options[key] for key in ("csv", "plot") if key in options}
    with pytest.raises(InputError, match=message):
        command("checkerboard_52", trials=10**9, **options | paths)


def test_the_plot_never_replaces_the_picture_of_the_floor(tmp_path):
    Image.new("L", (20, 20), 255).save("floor.png")
    with pytest.raises(InputError, match="already the world"):
        command("floor.png", plot=tmp_path / "floor.png")


@pytest.mark.slow
def test_a_killed_sweep_carries_on(tmp_path, until):
    line = "simulate checkerboard_52 --sizes 29 --trials 8000 --interference --workers 1 --json"
    with subprocess.Popen([*SWARMSPLIT, *line.split()], stdout=subprocess.DEVNULL) as process:
        try:
            until(lambda: list(tmp_path.rglob("sweeps/*.json")), 600)
        finally:
            process.kill()
    result, notices = swarmsplit(line)
    assert "resuming" in notices
    assert result["sizes"][0]["trials"] == 8000
    assert not list(tmp_path.rglob("sweeps/*.json"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_pybullets_workers_without_a_traceback(tmp_path, until, number):
    pytest.importorskip("pybullet")
    line = "simulate checkerboard_52 --engine bullet --sizes 1,2000 --trials 2 --workers 2"
    line += " --set explore_max=9000"
    with subprocess.Popen(
        [*SWARMSPLIT, *line.split()], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            until(lambda: len(psutil.Process(process.pid).children()) >= 3)
            children = psutil.Process(process.pid).children()
            (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
            _, notices = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 130
    assert "carry on" in notices
    assert "Traceback" not in notices
    until(lambda: all(_ended(child) for child in children), 30)


def _ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
def test_trials_and_tracks_are_written(cli, tmp_path):
    (tmp_path / "=hall.yaml").write_text("pattern: checkerboard\nfill: 0.6\n")
    line = "simulate =hall.yaml --controller iterative --trials 5"
    study = "--sizes 2,6 --set radio_range=9,5"
    done = cli(f"{line} {study} --trials-csv trials.csv --tracks tracks.csv --json")
    assert "tracks.csv has the first trial of 6 robots (radio_range 9)" in done.err
    trials, tracks = (
        list(csv.DictReader((tmp_path / name).read_text().splitlines()))
        for name in ("trials.csv", "tracks.csv")
    )
    counted = sum(row["correct"] for sweep in done.json["sweeps"] for row in sweep["sizes"])
    assert len(trials) == 20 and sum(int(row["correct"]) for row in trials) == counted
    assert list(tracks[0]) == ["time", "robot", "task", "x", "y", "loaded", "opinion"]
    assert (tracks[-1]["time"], tracks[-1]["task"]) == (trials[5]["steps"], "'=hall")
    alone = cli(f"{line} --sizes 6 --set radio_range=9 --tracks alone.csv")
    assert "first trial" not in alone.err
    assert (tmp_path / "alone.csv").read_text() == (tmp_path / "tracks.csv").read_text()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--trials 40000 --trials-csv t.csv", "1,160,000 rows, and the limit is 1,000,000"),
        ("--tracks t.csv --trials-csv t.csv", "another output"),
        ("--tracks nowhere/t.csv", "cannot write"),
    ],
)
def test_outputs_are_checked_before_the_sweep(cli, flags, words):
    done = cli(f"simulate checkerboard_52 {flags}")
    assert done.status == 2 and words in done.err and "loading" not in done.err


GOSSIP = Path(__file__).parents[2] / "examples/gossip.py"


@pytest.mark.parametrize(
    "line",
    [
        "simulate checkerboard_52 --sizes 1 --trials 1",
        "plan demo",
        "size demo --target 0.5",
        pytest.param("run demo --engine batch --rounds 1 --out run", marks=pytest.mark.slow),
    ],
)
def test_a_rule_that_is_not_used_gets_a_warning(cli, line):
    done = cli(f"{line} --rule {GOSSIP} --json")
    assert done.json and "its rule was not used" in " ".join(done.err.split())


def test_a_rule_that_a_task_names_gets_none(cli, tmp_path):
    task = "{name: a, controller: {rule: gossip, patience: 9}, curve: {type: jury, p: 0.6}}"
    (tmp_path / "m.yaml").write_text(f"robots: 3\ntasks: [{task}]")
    done = cli(f"plan m.yaml --rule {GOSSIP}")
    assert done.status == 0 and "not used" not in done.err
