import json
import random
import subprocess
import sys

import pytest

from swarmsplit import InputError, Rule, fit, load_run, plan, simulate, size
from swarmsplit.api.simulation import experiment
from swarmsplit.cli.simulate import command
from swarmsplit.tasks.vote.rules.rule import DEFINED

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


def test_a_study_goes_into_fit_and_plan():
    study = simulate("checkerboard_52", sizes="1-9:2", trials=500, fill=[0.52, 0.56], speed=0.1)
    curves = fit(study, curve="jury").curves
    assert list(curves) == ["0.52", "0.56"]
    for curve, sweep in zip(curves.values(), study.to_dict()["sweeps"], strict=True):
        right = [row["correct"] for row in sweep["sizes"]]
        assert curve == fit(range(1, 10, 2), successes=right, trials=500, curve="jury").curve
    assert fit(study, where={"fill": 0.56}, curve="jury").curve == curves["0.56"]
    assert plan(study, 12, curve="jury").teams == plan(fit(study, curve="jury"), 12).teams
    alone = simulate("checkerboard_52", sizes="1-9:2", trials=500)
    assert fit(alone, curve="jury").curves == {"checkerboard_52": curves["0.52"]}
    assert size(alone, 0.7, curve="jury").reached


def test_the_rows_of_the_trials_add_up_to_the_totals():
    grid = {"controller": ["centralized", "iterative"], "timeout": 1790}
    study = simulate("checkerboard_52", **grid, **BRIEF)
    columns = study.trials()
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    for sweep in study.to_dict()["sweeps"]:
        for total in sweep["sizes"]:
            key = sweep["controller"], total["robots"]
            own = [row for row in rows if (row["controller"], row["robots"]) == key]
            assert [row["trial"] for row in own] == list(range(1, 41))
            assert sum(row["correct"] for row in own) == total["correct"]
            assert sum(row["timed_out"] for row in own) == total["timeouts"]
    assert 0 < sum(columns["timed_out"]) < len(rows)


@pytest.mark.slow
def test_tracks_are_of_the_trial_that_is_asked_for():
    grid = {"controller": "iterative", "radio_range": [3, 9]}
    study = simulate("checkerboard_52", sizes=[2, 5], trials=6, **grid)
    trials = study.trials()
    for row, (robots, trial) in enumerate(zip(trials["robots"], trials["trial"], strict=True)):
        tracks = study.tracks(robots, trial, radio_range=trials["radio_range"][row])
        assert tracks["time"][-robots:] == [trials["steps"][row]] * robots
        assert tracks["opinion"][-robots:] == [("black", "white")[trials["correct"][row]]] * robots
    for asked, words in [
        ({"robots": 5}, "as in radio_range=3"),
        ({"radio_range": 3}, "robots=2 or 5"),
        ({"robots": 4, "radio_range": 3}, "robots=2 or 5"),
        ({"robots": 5, "radio_range": 4}, "choose 3 or 9"),
        ({"robots": 5, "speed": 4}, "no sweep was given 'speed'"),
        ({"robots": 5, "radio_range": 3, "trial": 0}, "from 1 to 6"),
    ]:
        with pytest.raises(InputError, match=words):
            study.tracks(**asked)


def test_trials_that_cannot_be_repeated_are_refused(monkeypatch):
    monkeypatch.setitem(DEFINED, "fickle", None)  # To be removed afterwards.
    del DEFINED["fickle"]

    class Fickle(Rule):
        compiled = False

        def tick(self):
            self.opinion = random.choice([-1, 1]) * (random.random() < 0.1)

    result = simulate("checkerboard_52", controller=Fickle, sizes=1, trials=50)
    with pytest.raises(InputError, match="cannot be repeated"):
        result.trials()
    with pytest.raises(InputError, match="cannot be repeated"):
        for trial in range(1, 51):
            result.tracks(trial=trial)


def test_an_interrupted_study_carries_on(monkeypatch, tmp_path):
    run_sweep, grid, notes = experiment.run_sweep, {"speed": [0.1, 0.2], **BRIEF}, []

    def until_the_second(sweep, **options):
        if sweep.model.speed == 0.2:
            raise KeyboardInterrupt
        return run_sweep(sweep, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(experiment, "run_sweep", until_the_second)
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
