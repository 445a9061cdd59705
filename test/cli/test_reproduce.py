import csv
import json
import subprocess
import sys

import pytest
from PIL import Image

from swarmsplit.cli import reproduce
from swarmsplit.paper import campaign, folder


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def few_trials(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setattr(campaign, "QUICK", campaign.Effort((1, 5, 25, 29), 20, 4, 2, 1))


def test_every_figure_and_table_is_written(tmp_path, capsys, few_trials):
    out = tmp_path / "new" / "paper"
    reproduce.command(out, quick=True, seed=3, as_json=True)
    printed, notices = capsys.readouterr()
    summary = json.loads(printed)
    assert sorted(summary.pop("files")) == sorted(file.name for file in out.glob("[!.]*"))
    assert summary == json.loads((out / "summary.json").read_text())
    assert (summary["version"], summary["seed"], summary["quick"]) == (1, 3, True)
    assert "sweep 59 of 59" in notices and "noisy" in notices
    assert not list((tmp_path / "cache").rglob("sweeps/*"))

    assert {int(file.name[4:6]) for file in out.glob("fig_*.png")} == {3, *range(5, 12)}
    for file in out.glob("*.png"):
        with Image.open(file) as picture:
            assert len(picture.convert("L").getcolors()) > 100
    rows = list(csv.DictReader((out / "sweeps.csv").read_text().splitlines()))
    assert sum(int(row["trials"]) for row in rows) == summary["trials"]
    # Table I again, from the rows: each robot of each centralized trial forms one first opinion.
    for cell in summary["table_1"]:
        own = [
            row for row in rows if [*row.values()][:3] == [cell["world"], "centralized", "plain"]
        ]
        right = sum(int(row["robots"]) * float(row["individual_accuracy"]) for row in own)
        assert cell["p"] == pytest.approx(right / (1 + 5 + 25 + 29), abs=1e-6)


@pytest.mark.slow
def test_each_criterion_is_printed_with_its_bound(tmp_path, capsys, few_trials, monkeypatch):
    monkeypatch.setattr(folder, "FIGURES", {})
    reproduce.command(tmp_path / "out", quick=True)
    lines = capsys.readouterr().out.splitlines()
    criteria = json.loads((tmp_path / "out" / "summary.json").read_text())["criteria"]
    assert not all(criterion["met"] for criterion in criteria)  # so few trials must miss
    for criterion in criteria:
        (words,) = [line.split() for line in lines if criterion["description"] in line]
        assert words[-1] == ("met" if criterion["met"] else "missed")
        assert float(words[-2]) == (criterion["at_most"] or criterion["at_least"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--out", "summary.json"], "a file is in the way"),
        (["--out", "."], "summary.json: is not as `reproduce` wrote it"),
        (["--out", "new", "--workers", "1", "--scheduler", "nonsense"], "remove one of them"),
    ],
)
def test_bad_input_is_refused_before_any_work(tmp_path, arguments, message):
    (tmp_path / "summary.json").write_text("mine")
    command = [sys.executable, "-m", "swarmsplit", "reproduce", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr and "sweep 1" not in done.stderr
    assert (tmp_path / "summary.json").read_text() == "mine"
