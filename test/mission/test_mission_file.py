import json
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from swarmsplit.curves import USL, Jury, Linear, Table
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Learning, Mission, Task
from swarmsplit.mission.mission_file import dump_mission, load_mission
from swarmsplit.mission.schema import MAX_TASKS
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.world import World

FULL = """\
version: 1
robots: [ada, 007, Süd 1]
epsilon: 0.0001
objective: sum
rounds: 3
seed: 9007199254740993
model: {timeout: 5000, speed: 0.2}
learning: {half_life: 4, explore: false}
tasks:
  - name: Halle Süd 2
    curve: {type: jury, p: 0.6017, rho: 0.1}
    weight: 1.5
    min_robots: 2
    max_robots: 20
    world: halved_52
    controller: iterative
    interference: true
  - name: no
    curve: {type: table, values: [1, 1.5]}
    controller: external
    position: [1.5, -2]
    area: [4, 2.5]
"""
EXPECTED = Mission(
    robots=3,
    names=("ada", "007", "Süd 1"),
    epsilon=1e-4,
    objective="sum",
    rounds=3,
    seed=2**53 + 1,
    model=RobotModel(timeout=5000, speed=0.2),
    learning=Learning(half_life=4, explore=False),
    tasks=(
        Task("Halle Süd 2", Jury(0.6017, 0.1), 1.5, 2, 20, World("halved"), "iterative", True),
        Task("no", Table([1, 1.5]), controller="external", position=(1.5, -2), area=(4, 2.5)),
    ),
)
SMALL = "robots: 5\ntasks:\n  - name: a\n    curve: {type: jury, p: 0.6}\n"


@pytest.fixture
def load(tmp_path):
    def load(text, name="m.yaml", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return load_mission(tmp_path / name, **options)

    return load


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("", ""),
        ("0.0001", "1e-4"),
        ("0.0001", "0,0001"),
        ("0.6017", "60.17%"),
        ("0.6017", "'0,6017'"),
        ("5000", "5e3"),
        ("rounds: 3", "Rounds :  03  \t"),
        ("min_robots", "Min-Robots"),
        ("type: jury", "TYPE: Jury"),
        ("interference: true", "interference: Yes"),
        ("name: no", "name: ' no '"),
        ("    weight: ", "\xa0\xa0\xa0\xa0weight:\xa0"),
        ("\n", "\r\n"),
        ("version: 1", "---\n# a comment"),
    ],
)
def test_spellings_give_the_same_mission(load, clean, typed):
    assert clean in FULL
    assert load(FULL.replace(clean, typed)) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_give_the_same_mission(load, encoding):
    assert load(FULL, encoding=encoding) == EXPECTED


def test_json_with_tabs_comments_and_trailing_commas(load):
    text = json.dumps(yaml.safe_load(dump_mission(EXPECTED)), indent="\t")
    assert load(text, "m.json") == EXPECTED
    assert load(text.replace("\n}", ', // "so"\n/* , */}'), "m.json") == EXPECTED
    with pytest.raises(InputError, match=r"m.json:3: the file has the key version twice"):
        load(text.replace('"robots"', '"version": 1, "robots"'), "m.json")
    with pytest.raises(InputError, match=r"m.json:3: not valid JSON"):
        load(text.replace("1,", "1", 1), "m.json")


def test_aliases_and_merges(load):
    mission = load(
        "robots: 5\ntasks:\n- &a {name: a, weight: 2, curve: &c {type: linear, lambda: 0.1}}\n"
        "- {<<: *a, name: b}\n- {name: c, curve: *c}"
    )
    curve = Linear(0.1)
    assert mission.tasks == (Task("a", curve, 2), Task("b", curve, 2), Task("c", curve))


@pytest.mark.parametrize(
    "name", ["no", "null", "~", "1e3", "010", "1:30", "2026-01-02", "=1+1", "a:\xa0b", "🐝"]
)
def test_a_name_stays_as_typed(load, name):
    assert load(SMALL.replace("name: a", f"name: {name}")).tasks[0].name == name


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.text(st.characters(exclude_categories=["Cc", "Cs"], exclude_characters="\ufffd")))
def test_any_name_survives_yaml_and_json(tmp_path_factory, text):
    name = f"{text.strip() or '#'}"
    mission = Mission(1, (Task(name, USL(1e-5, 1e-7)),), names=(name,))
    path = tmp_path_factory.getbasetemp() / "names"
    for content in (dump_mission(mission), json.dumps(yaml.safe_load(dump_mission(mission)))):
        path.write_bytes(content.encode())
        assert load_mission(path) == mission


def test_a_dump_needs_no_other_file(load, tmp_path):
    (tmp_path / "in" / "floors").mkdir(parents=True)
    Image.fromarray(np.eye(5, dtype=bool)).save(tmp_path / "in" / "floors" / "x.png")
    (tmp_path / "in" / "d.csv").write_text("a;b;c\n1;9;1\n2;9;1,7\n3;9;2,4\n4;9;3,1\n5;9;3,8\n")
    mission = load(
        FULL + "  - {name: b, world: floors\\X.png, curve: {fit: d.csv, size: a, performance: c}}\n"
        "  - {name: c, world: floors/x.png,"
        " curve: {fit: d.csv, performance: 3, size: 1, curve: usl}}",
        "in/m.yaml",
    )
    assert mission.tasks[2].world.rows[0] == ".####"
    assert mission.tasks[2].curve.lam == pytest.approx(0.3)
    assert isinstance(mission.tasks[3].curve, USL)
    assert load(dump_mission(mission)) == mission


def test_overriding_the_fleet(load):
    assert load(FULL, robots=2).robot_names() == ("ada", "007")
    assert len(load(FULL, robots=4).robot_names()) == 4
    assert load(SMALL.replace("robots: 5\n", ""), robots=7).robots == 7
    with pytest.raises(InputError, match="robots is 0"):
        load(FULL, robots=0)


def test_learning_can_be_switched_off_in_a_word(load):
    assert load(SMALL + "learning: false").learning == Learning(enabled=False)


@pytest.mark.parametrize(
    ("clean", "typed", "message"),
    [
        ("0.6017", "60", r"11: tasks\[0\].curve.p is 60; .*did you mean 0.6\?"),
        ("0.6017", "0,6017", r"11: .*write a decimal point"),
        ("p: 0.6017", "p:0.6017", r"11: .*space after the colon"),
        ("p: 0.6017, ", "", r"11: tasks\[0\].curve.p is missing"),
        ("type: jury", "typ: jury", r"11: .*did you mean type\?"),
        ("type: jury", "type: jurie", r"11: .*did you mean jury\?"),
        ("weight: 1.5", "wieght: 1.5", r"12: tasks\[0\] has the unknown key 'wieght' \(did you"),
        ("weight: 1.5", "weight: 0", r"12: tasks\[0\].weight is 0; it must be greater than 0"),
        ("weight: 1.5", "weight: .nan", "12: .*expected a number"),
        ("weight: 1.5", "weight: 1,500", "12: .*ambiguous: write 1.500 or 1500"),
        ("weight: 1.5", "Name: b", r"12: tasks\[0\] has the key name twice; .* line 10"),
        ("max_robots: 20", "max_robots: 1", "14: .*below min_robots"),
        ("max_robots: 20", "max_robots: 2.5", "14: .*whole number"),
        ("max_robots: 20", "max_robots: true", "14: .*whole number"),
        ("max_robots: 20", "max_robots: 1.000", "14: .*write 1 or 1000"),
        ("halved_52", "halved52", r"15: .*did you mean halved_52\?"),
        ("iterative", "centralised", r"16: .*did you mean centralized\?"),
        ("name: no", "name: Halle Su\u0308d 2", "18: .*line 10, and names must differ"),
        ("name: no", 'name: "\\e[31m"', "18: .*control characters"),
        ("name: no", "name: [red]", "18: .*in quotes"),
        ("name: no", "name: #1", "18: .*in quotes"),
        ("- name: no\n   ", "-", r"18: tasks\[1\] has no name"),
        ("controller: external", "min_robots: 3", "20: .*the curve ends at 2"),
        ("    curve: {type: table, values: [1, 1.5]}\n", "", r"18: tasks\[1\] has no curve"),
        ("{type: table, values: [1, 1.5]}", "{fit: gone.csv}", "19: .*no file .*gone.csv"),
        ("[1, 1.5]", "[0,6, 0,7]", "19: .*write decimal points"),
        ("[1.5, -2]", "[1.5]", r"21: .*\[x, y\]"),
        (" 007", " ada", r"2: robots\[1\] is 'ada'"),
        ("[ada, 007, Süd 1]", "1e13", "2: .*1 to 1,000,000,000,000"),
        ("speed: 0.2", "speed: -1", "7: model.speed is -1"),
        ("half_life: 4", "halflife: 4", r"8: .*did you mean half_life\?"),
        ("version: 1", "version: 2\nswarms: 3", "1: version is 2; .*newer swarmsplit"),
        ("    weight", "\tweight", "12: .*spaces, not tabs"),
        ("rounds: 3", "rounds: !!python/name:os.getcwd", "5: tags are not read"),
        ("rounds: 3", "rounds: &r [*r]", "5: no &r is complete"),
        ("rounds: 3", "---\nrounds: 3", "6: a second document"),
        ("rounds: 3", "rounds: " + "[" * 10**5, "5: nested deeper than the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_an_error_gives_the_line_and_the_cause(load, clean, typed, message):
    with pytest.raises(InputError, match=f"m.yaml:{message}"):
        load(FULL.replace(clean, typed))


def test_what_cannot_be_simulated_is_refused_on_request(load):
    assert load(FULL, needs_worlds=True).tasks[1].controller == "external"  # It is rehearsed.
    with pytest.raises(InputError, match=r"m.yaml:3: tasks\[0\] has no world"):
        load(SMALL, needs_worlds=True)


def test_a_name_in_an_unknown_code_page_is_refused_but_a_comment_is_not(load):
    assert load(SMALL + "# Зал", encoding="cp1251").robots == 5
    with pytest.raises(InputError, match="code page"):
        load(SMALL.replace("name: a", "name: Зал"), encoding="cp1251")


def test_limits(load):
    laughs = "a0: &a0 [x, x]\n" + "".join(
        f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(9)
    )
    with pytest.raises(InputError, match="what its aliases repeat"):
        load(laughs)
    with pytest.raises(InputError, match="nested deeper"):
        load("[" * 10**5 + "]" * 10**5, "m.json")
    with pytest.raises(InputError, match="has 50,001 tasks"):
        load("robots: 5\ntasks: [" + "a," * (MAX_TASKS + 1) + "]")


def test_no_damage_to_a_file_raises_anything_but_an_input_error(load):
    random = np.random.default_rng(0)
    pieces = ["", *"[]{}:,-#&*!|>'\"%@?\n\t 0e.", "null", "[]", "{}", "<<: ", "1e999", "\x85"]
    loaded = 0
    for _ in range(600):
        start = random.integers(len(FULL))
        text = FULL[:start] + random.choice(pieces) + FULL[start + random.integers(8) :]
        with suppress(InputError):
            mission = load(text)
            loaded += 1
            assert load(dump_mission(mission)) == mission
    assert 10 < loaded < 300


def test_a_bare_name_is_a_shipped_mission(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_mission("demo", needs_worlds=True).robots == 24
    with pytest.raises(InputError, match=r"did you mean demo\?"):
        load_mission("demos")


def test_nothing_heavy_is_loaded_before_the_whole_file_is_checked(tmp_path):
    path = tmp_path / "m.yaml"
    path.write_text(SMALL + "  - {name: b, world: halved_52}\n  - {name: c}")
    script = (
        "import sys\nfrom swarmsplit.mission.mission_file import load_mission\n"
        "try: load_mission(sys.argv[1])\nexcept ValueError as error: print(error, *sys.modules)"
    )
    words = subprocess.check_output([sys.executable, "-c", script, path], text=True).split()
    assert "tasks[2]" in words
    heavy = {"swarmsplit.mission.calibration", "numba", "PIL", "openpyxl", "scipy.optimize"}
    assert not heavy & set(words)
