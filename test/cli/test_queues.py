"""Plans with queues, and their rehearsal, from the command line."""

import re
from pathlib import Path

import pytest

from swarmsplit import load_run

STEADY = """
robots: 9
objective: wait
unit: orders/hour
round_time: 1800
move_time: 60
tasks:
  - {name: dock, curve: {type: linear, lambda: 0, k: 20}, demand: 70}
  - {name: <b>$pack$, curve: {type: usl, alpha: 0.14, beta: 0.003, k: 36}, demand: 60}
"""
DAY = STEADY.replace("demand: 70", "demand: {06:00: 40, 15:00: 110, 21:00: 0}")


@pytest.fixture(autouse=True)
def missions(tmp_path):
    (tmp_path / "steady.yaml").write_text(STEADY)
    (tmp_path / "day.yaml").write_text(DAY)


def test_plan_and_size_give_waits_and_pictures(cli):
    steady, day = (cli(f"plan {n}.yaml --json --plot {n}.svg").json for n in ("steady", "day"))
    assert (steady["objective"], steady["teams"]["dock"]) == ("wait", 5)
    assert steady["waits"]["dock"] == pytest.approx(45.3, abs=0.1)  # Erlang C.
    assert "periods" not in steady and [p["from"] for p in day["periods"]][1] == "15:00"
    assert day["teams"] == day["periods"][1]["teams"]
    assert all("<svg" in Path(f"{name}.svg").read_text() for name in ("steady", "day"))
    assert cli("size steady.yaml --wait 60 --json").json["robots"] == 9
    assert cli("plan steady.yaml --robots 5 --json").json["waits"]["dock"] is None


def test_another_objective_tells_its_waits_and_takes_a_demand_of_0(cli):
    Path("m.yaml").write_text(STEADY.replace("demand: 60", "demand: 0, min_robots: 0"))
    found = cli("plan m.yaml --objective sum --json").json
    assert list(found["teams"].values()) == [4, 0] and found["waits"]["dock"] > 200
    assert "objective: wait" in cli("plan m.yaml --objective sum").out


def test_moves_from_an_earlier_plan(cli):
    Path("old.json").write_text(cli("plan steady.yaml --robots 8 --json").out)
    (move,) = cli("plan steady.yaml --from old.json --json").json["moves"]
    assert (move["from"], move["robots"]) == (None, 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("size steady.yaml", "either --target X or --wait"),
        ("size steady.yaml --wait 0", "--wait is 0"),
        ("size steady.yaml --target 9", "--wait SECONDS"),
        ("size demo --wait 9", "has no demand"),
        ("plan day.yaml --objective product", "makes every product 0"),
        ("plan steady.yaml --uncertainty", "only for the objectives product and sum"),
        ("run day.yaml --out r", "--engine batch"),
    ],
)
def test_what_cannot_be_done_is_refused(cli, line, words):
    done = cli(line)
    assert done.status == 2 and words in done.err


def test_a_rehearsal_has_the_waits_that_were_planned(cli):
    fixed = STEADY.replace("demand: 70", "demand: 70, min_robots: 5, max_robots: 5")
    Path("m.yaml").write_text(fixed + "learning: false")
    dock = cli("run m.yaml --engine batch --out r --rounds 900 --no-record --json").json["tasks"][
        "dock"
    ]
    assert dock["arrived"] == pytest.approx(70 * 450, rel=0.02)
    assert dock["arrived"] - dock["done"] - dock["waiting"] in range(6)
    assert dock["mean_wait"] == pytest.approx(45.3, rel=0.25)


def test_a_day_is_rehearsed_resumed_and_reported_from_its_bag(cli):
    assert cli("run day.yaml --engine batch --out whole --json").json["rounds"] == 48
    cli("run day.yaml --engine batch --out parts --rounds 21")
    cli("run day.yaml --engine batch --out parts --rounds 48 --resume")
    whole, parts = (Path(name, "outcomes.jsonl").read_text() for name in ("whole", "parts"))
    assert whole == parts
    page = load_run("whole/bag").write_report("again").read_text()
    title = re.search("<h1>(.*?)</h1>", page)[1]
    assert "orders done, " in title and title in Path("whole/report.html").read_text()
    assert "06:00 to 06:00" in page and "&lt;b&gt;$pack$" in page
    text = re.sub("<style>.*</style>", "", page, flags=re.DOTALL)
    assert not re.search(r"\bvote|jury|(was|been|falls) behind|far below", text)


def test_a_task_that_falls_behind_is_flagged(cli):
    Path("m.yaml").write_text(DAY.replace("21:00: 0}", "21:00: 0}, max_robots: 3"))
    done = cli("run m.yaml --engine batch --out r --rounds 28 --no-record")
    assert re.search("dock has been behind since 1[5-7]:", done.out)
    assert "falls behind" in Path("r/report.html").read_text()
    cli("run m.yaml --engine batch --out r --rounds 48 --no-record --resume")
    assert "dock was behind from" in Path("r/report.html").read_text()
