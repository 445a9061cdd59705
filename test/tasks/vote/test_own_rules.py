"""A user's rule: how it is loaded, compiled, cached and refused."""

import json
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

from swarmsplit import InputError, Rule, load_mission, simulate
from swarmsplit.bringup.preparation import prepare
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.rules.loading import load_rules
from swarmsplit.tasks.vote.world import World

pytest.importorskip("numba")

EXAMPLES = Path(__file__).parents[3] / "examples"
BRIEF = {"sizes": [3], "trials": 4, "timeout": 4000}
HEAD = """import math, random, statistics, numpy as np
from swarmsplit import Rule
def half(x):
    return x / 2
class Mine(Rule):
    compiled = COMPILED
    def __init__(self):
        self.count, self.level, self.memory = 0, 0.0, [0, 0, 0]
    def tick(self):
"""


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def define(tmp_path):
    def define(tick, compiled=True):
        path = tmp_path / f"my rule {len(list(tmp_path.iterdir()))}.py"
        path.write_text(HEAD.replace("COMPILED", str(compiled)) + textwrap.indent(tick, " " * 8))
        load_rules([path])
        return "mine"

    return define


def rows(controller, **options):
    return simulate("checkerboard_55", controller=controller, **BRIEF | options).to_dict()["sizes"]


def test_compiled_plain_and_in_workers_it_gives_the_same(define):
    tick = "self.level += half(self.random() - 0.5)\nself.opinion = math.copysign(1, self.level)"
    compiled = rows(define(tick))
    assert compiled == rows(define(tick, compiled=False)) and compiled[0]["mean_steps"] > 1
    assert compiled == rows("mine", engine="bullet", workers=2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tick", "words"),
    [
        ("self.level = statistics.mean([1, 2])", r":10: mine: Numba cannot compile `self.level = "),
        ("self.later = 1", ":10: .*self.later must be set in __init__"),
        ("import os", ":10: .*`import os`"),
        ("if self.step > 3000: self.count += 0.5", ":10: .*start it as 0.0"),
        ("self.memory[0] = 0.5", ":10: .*start it as 0.0"),
        ("self.memory = [1, 2, 3]", r":10: .*`self.memory = .*set its items"),
        ("self.memory = np.ones(3) / 2", ":10: .*start it as 0.0"),
        ("self.memory = np.arange(6)[::2]", ":10: .*set its items"),
        ("if self.step > 3000: self.level = random.random()", r":10: .*with self.random\(\)"),
        ("self.count = 9 * self.count + 1", r"self.count is -?\d+ in compiled code, but \d+ in"),
    ],
)
def test_what_numba_cannot_do_is_named_and_runs_as_plain_python(define, tick, words):
    tick += "\nself.opinion = 1"
    with pytest.raises(InputError, match=f"{words}.*compiled = False"):
        rows(define(tick))
    assert rows(define(tick, compiled=False))[0]["accuracy"] == 1


@pytest.mark.parametrize(
    ("tick", "words"),
    [
        ("self.level = self.memory[self.step // 1000]", ":10: mine: IndexError"),
        ("self.level = 1 / self.step", ":10: mine: ZeroDivisionError"),
        ("self.opinion = 2", "self.opinion must be"),
        ("self.send(1)", "not as many numbers as hear takes"),
    ],
)
def test_a_failure_names_its_line_in_both_engines(define, tick, words):
    for engine in ("batch", "bullet"):
        with pytest.raises(InputError, match=words):
            rows("mine" if engine == "bullet" else define(tick), engine=engine, workers=1)


@pytest.mark.slow
def test_a_rule_that_replaces_an_array_compiles_and_does_as_plain_python():
    text = (EXAMPLES.parent / "test/cli/cases/rule_rebinds_array.py").read_text()
    Path("fused.py").write_text(f"{text}\nclass Plain(DempsterShafer):\n    compiled = False\n")
    load_rules([Path("fused.py")])
    compiled, plain = (rows(name)[0] for name in ("dempster_shafer", "plain"))
    assert {**compiled, "controller": ""} == {**plain, "controller": ""}


@pytest.mark.slow
def test_an_array_of_another_length_is_refused(define):
    with pytest.raises(InputError, match="compiled = False"):
        rows(define("if self.step > 3000: self.memory = np.arange(2)"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = (", "r.py:1: cannot be loaded"),
        ("\nimport absent", "r.py:2: cannot be loaded: ModuleNotFoundError"),
        ("x = 1", "r.py: defines no rule"),
        (None, "r.py: no such file"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, text, words):
    if text:
        (tmp_path / "r.py").write_text(text)
    with pytest.raises(InputError, match=words):
        load_rules([tmp_path / "r.py"])


def test_a_cache_goes_by_the_rules_code(define):
    def key(tick):
        return repr(Sweep(World(), define(tick), [1], 1))

    assert key("self.level = half(1)") == key("self.level = half(1)") != key("self.level = half(2)")


@pytest.mark.slow
def test_edits_in_another_module_reach_compiled_code_and_workers(tmp_path, monkeypatch):
    (tmp_path / "waiting.py").write_text("WAIT = 20\ndef is_time(step):\n    return step >= WAIT\n")
    monkeypatch.syspath_prepend(tmp_path)
    import waiting

    class Waiter(Rule):
        def __init__(self):
            self.seen = np.zeros(2, dtype=bool)

        def tick(self):
            self.seen[0] = self.opinion = waiting.is_time(self.step)

    assert rows(Waiter)[0]["mean_steps"] == 21
    waiting.WAIT = 50
    assert rows(Waiter) == rows(Waiter, engine="bullet", workers=2)
    assert rows(Waiter)[0]["mean_steps"] == 51


def test_resuming_says_that_the_rule_was_edited(define, tmp_path):
    task = {"name": "a", "world": "halved_52", "curve": {"type": "jury", "p": 0.6}}
    Path("m.json").write_text(json.dumps({"robots": 1, "tasks": [{**task, "controller": "mine"}]}))
    notes = []
    for number, tick in enumerate(["self.opinion = 1", "self.opinion = 1", "self.opinion = -1"]):
        define(tick)
        prepare("m.json", tmp_path / "out", simulated=True, notify=notes.append, resume=number > 0)
        assert len(notes) == (number == 2)
    assert "mine has changed" in notes[0]


def test_a_class_and_its_settings_make_a_study():
    class Late(Rule):
        when = 100

        def tick(self):
            self.opinion = self.step >= self.when

    with pytest.warns(UserWarning, match="centralized ignores when"):
        study = simulate("halved_52", controller=[Late, "centralized"], when=[20, 50], **BRIEF)
    first, second, third, _ = study.to_dict()["sweeps"]
    assert (first["controller"], first["settings"]) == ("late", {"when": 20})
    assert [s["sizes"][0]["mean_steps"] for s in (first, second)] == [21, 51]
    assert "settings" not in third and study._rows()[1]["when"] == 50


@pytest.mark.slow
def test_an_entry_point_loads_a_rule_and_a_mission_never_does(tmp_path, monkeypatch):
    def command(*words, **variables):
        line, env = [sys.executable, "-P", "-m", "swarmsplit", *words], os.environ | variables
        return subprocess.run(line, env=env, capture_output=True, text=True, timeout=600)

    Path("gossip.py").write_text((EXAMPLES / "gossip.py").read_text() + "open('loaded', 'w')\n")
    task = {"name": "a", "world": "checkerboard_55", "curve": {"type": "jury", "p": 0.6}}
    for name, controller in (("short", "gossip"), ("long", {"rule": "gossip"})):
        mission = {"robots": 3, "tasks": [{**task, "controller": controller}]}
        Path(f"{name}.json").write_text(json.dumps(mission))
        done = command("run", f"{name}.json", "--out", "out", "--engine", "batch")
        assert done.returncode == 2 and "--rule FILE" in done.stderr
    assert not Path("loaded").exists() and not Path("out").exists()
    for words in (["plan"], ["size", "--target=0.6"]):
        assert command(*words, "short.json", "--rule", EXAMPLES / "gossip.py").returncode == 0

    (info := tmp_path / "mine-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[swarmsplit.rules]\ngossip = gossip:Gossip\n")
    assert command("plan", "short.json", PYTHONPATH=".").returncode == 0
    assert not Path("loaded").exists()
    assert command("run", "short.json", "--out=o", "--engine=batch", PYTHONPATH=".").returncode == 0


@pytest.mark.parametrize(
    ("controller", "words"),
    [
        ("{rule: bayes, prior: 0.5}", r"m.yaml:2: tasks\[0\].controller.prior is 0.5"),
        ("{rule: bayes, pior: 5}", "pior is not a setting of bayes"),
        ("{prior: 5}", "has no rule"),
        ("{rule: ../evil.py}", "choose from"),
        ("baies", "did you mean bayes"),
    ],
)
def test_a_missions_rule_is_checked(controller, words):
    Path("m.yaml").write_text(
        f"robots: 3\ntasks: [{{name: a, world: halved_52, controller: {controller}}}]"
    )
    with pytest.raises(InputError, match=words):
        load_mission("m.yaml")


@pytest.mark.slow
def test_the_tutorial_runs_and_holds_the_example_rule(tmp_path):
    nbclient = pytest.importorskip("nbclient")
    import nbformat

    notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=600)  # The kernel listens on 127.0.0.1.
    rule, study, fit, plan = (cell for cell in notebook.cells if cell.cell_type == "code")
    assert rule.source in (EXAMPLES / "gossip.py").read_text()
    assert all("image/png" in cell.outputs[-1].data for cell in (study, fit))
    assert re.search(r"<table>.*0\.52.*optimal", plan.outputs[-1].data["text/html"], re.DOTALL)
