import json
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from swarmsplit.mission.mission_file import load_mission

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(*arguments):
    command = [sys.executable, "-m", "swarmsplit", "fit", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def test_json_is_all_that_goes_to_standard_output(tmp_path):
    (tmp_path / "t.csv").write_text("n,y\n2,10\n4,17\n8,\n")
    done = run(tmp_path / "t.csv", "--json")
    result = json.loads(done.stdout)
    assert result["curve"]["type"] == "usl"
    assert result["stderr"] == {"alpha": None, "beta": None, "k": None}
    assert result["rmse"] == pytest.approx(0, abs=1e-6)
    assert "left out line 4" in done.stderr and "cannot determine" in done.stderr


def test_the_printed_curve_is_the_one_that_a_mission_fits(tmp_path):
    done = run(EXAMPLES / "voting.csv")
    assert "binomial likelihood" in done.stdout and "BIC" in done.stdout
    task = {"name": "a", "curve": {"fit": str(EXAMPLES / "voting.csv")}}
    (tmp_path / "m.json").write_text(json.dumps({"robots": 5, "tasks": [task]}))
    fitted = load_mission(tmp_path / "m.json").tasks[0].curve.to_spec()
    printed = yaml.safe_load(done.stdout.splitlines()[-1])["curve"]
    assert printed.pop("type") == fitted.pop("type") == "jury"
    assert printed == pytest.approx(fitted, rel=1e-5)


def test_the_plot_shows_headings_as_text(tmp_path):
    table = (EXAMPLES / "foraging.csv").read_text().replace("items per hour", r"$\bad$ [red]")
    (tmp_path / "t.csv").write_text(table)
    assert run(tmp_path / "t.csv", "--plot", tmp_path / "fit.svg").returncode == 0
    picture = (tmp_path / "fit.svg").read_text(encoding="utf-8")
    assert "95% band" in picture and "[red]" in picture and "best team" in picture


def test_bad_input_is_one_line_and_status_2():
    done = run(EXAMPLES / "foraging.csv", "--curve", "jury")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "foraging.csv: a jury curve does not suit" in done.stderr
