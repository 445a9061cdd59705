import json
import subprocess
import sys

import pytest

from swarmsplit import InputError, fit, load_run, simulate
from swarmsplit.api import simulation
from swarmsplit.cli.simulate import command

pytest.importorskip("numba")

BRIEF = {"sizes": [1, 5], "trials": 40, "seed": 3}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def test_a_study_is_its_sweeps_one_by_one():
    grid = {"controller": ["decentralized", "iterative"], "radio_range": [3, 9]}
    study = simulate("checkerboard_52", fill=0.55, **grid, **BRIEF)
    assert [sweep["sizes"] for sweep in study.to_dict()["sweeps"]] == [
        simulate("checkerboard_55", controller=rule, radio_range=reach, **BRIEF).to_dict()["sizes"]
        for rule in grid["controller"]
        for reach in grid["radio_range"]
    ]
    assert len(study.plot().axes) == 3 and "iterative, fill 0.55, radio_range 9" in repr(study)


def test_fit_reads_a_study_by_its_setting(tmp_path):
    options = {"sizes": "1-9:2", "trials": 2000, "settings": ["fill=0.51,0.55", "speed=0.1"]}
    command("checkerboard_52", csv=tmp_path / "s.csv", plot=tmp_path / "s.png", **options)
    curves = fit("s.csv", by="fill", curve="jury").curves
    for curve, world in zip(curves.values(), ("checkerboard_51", "checkerboard_55"), strict=True):
        rows = simulate(world, sizes="1-9:2", trials=2000).to_dict()["sizes"]
        right = [row["correct"] for row in rows]
        assert curve == fit(range(1, 10, 2), successes=right, trials=2000, curve="jury").curve
    with pytest.raises(InputError, match="fill"):
        fit("s.csv")


def test_an_interrupted_study_carries_on(monkeypatch, tmp_path):
    run_sweep, grid, notes = simulation.run_sweep, {"speed": [0.1, 0.2], **BRIEF}, []

    def until_the_second(sweep, **options):
        if sweep.model.speed == 0.2:
            raise KeyboardInterrupt
        return run_sweep(sweep, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(simulation, "run_sweep", until_the_second)
        simulate("halved_52", **grid)
    assert len(simulate("halved_52", notify=notes.append, **grid).to_dict()["sweeps"]) == 2
    assert notes == ["resuming: 80 of 80 trials were done before"]
    assert not list(tmp_path.glob("cache/swarmsplit/sweeps/*"))


@pytest.mark.parametrize(
    ("controller", "setting"),
    [
        ("centralized", "radio_range"),
        ("centralized", "vote_interval"),
        ("centralized", "message_loss"),
        ("iterative", "polls_per_vote"),
        ("decentralized", "body_radius"),
    ],
)
def test_a_setting_without_effect_gets_a_warning(controller, setting):
    values = [0, 0.5] if setting == "message_loss" else [1, 3]
    with pytest.warns(UserWarning, match=setting):
        study = simulate("checkerboard_52", controller=controller, **{setting: values}, **BRIEF)
    first, second = study.to_dict()["sweeps"]
    assert first["sizes"] == second["sizes"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"radio_range": range(50), "mean_run": range(1, 51)}, "2,500 combinations"),
        ({"radio_rang": 3}, "did you mean radio_range"),
        ({"interference": [False, True]}, "True or False"),
        ({"controller": []}, "controller is empty"),
        ({"sizes": [1.5]}, "whole number"),
        ({"fill": 0.5}, "fill"),
        ({"speed": "fast"}, "must be a number"),
    ],
)
def test_a_wrong_call_is_explained(options, words):
    with pytest.raises(InputError, match=words):
        simulate("checkerboard_52", **options)


def test_a_run_is_read_back(tmp_path):
    line = [sys.executable, "-m", "swarmsplit", "run", "demo", "--engine=batch", "--out=run"]
    subprocess.run(line, check=True, capture_output=True, timeout=600)
    run = load_run("run")
    stored = map(json.loads, (tmp_path / "run/outcomes.jsonl").read_text().splitlines())
    assert sorted(run.outcomes) == sorted(
        tuple(map(o.get, run.outcomes[0]._fields)) for o in stored
    )
    assert run.rounds == 3 and len(run.curves) == len(run.plot().axes[0].lines) == 4
    assert "of 3 correct" in repr(run) and run.write_report("page").exists()
